package dev.noodle.orders;

import dev.noodle.files.FailureText;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * What the orders have found out about the target's own gates.
 *
 * @param fingerprint the {@link TransitionFacts#gateFingerprint} of the target as it is now; empty if that is not known
 * @param failures by the id of the order that met each
 */
public record TargetHealth(String fingerprint, Map<String, InheritedFailure> failures) {
    public static final TargetHealth UNKNOWN = new TargetHealth("", Map.of());
    private static final int SHOWN_LINES = 8;

    public static TargetHealth of(String fingerprint, Collection<Order> orders) {
        Map<String, InheritedFailure> failures = new TreeMap<>();
        orders.stream()
                .filter(order -> order.ending() == null || order.ending().kind() == Ending.Kind.FAILED)
                .forEach(order ->
                        Optional.ofNullable(order.inherited()).ifPresent(failure -> failures.put(order.id(), failure)));
        return new TargetHealth(fingerprint, failures);
    }

    /** The run that shows the target to be red, if it is. */
    public Optional<History.GateRun> red() {
        return failures.values().stream()
                .filter(failure -> failure.red() && failure.fingerprint().equals(fingerprint))
                .map(InheritedFailure::onBase)
                .findFirst();
    }

    /** Names the gate and its first failing lines. */
    public static String describe(String target, History.GateRun run) {
        return (target + " is red: the gate " + run.name()
                        + (run.programMissing() ? " can't find its program." : " fails on " + target + " itself.")
                        + "\n" + String.join("\n", FailureText.firstFailing(run.output(), SHOWN_LINES)))
                .strip();
    }

    boolean metByAnother(String order, InheritedFailure failure) {
        return failures.entrySet().stream()
                .anyMatch(other ->
                        !other.getKey().equals(order) && other.getValue().sameAs(failure));
    }

    /** Whether this very commit is known to be red already. */
    boolean knownRed(InheritedFailure failure) {
        return failures.values().stream()
                .anyMatch(other -> other.red() && other.fingerprint().equals(failure.fingerprint()));
    }
}
