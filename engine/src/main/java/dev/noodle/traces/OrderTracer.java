package dev.noodle.traces;

import dev.noodle.agents.SessionRequest;
import dev.noodle.agents.SessionResult;
import dev.noodle.agents.SessionSummary;
import dev.noodle.agents.ShellResult;
import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Json;
import dev.noodle.files.JsonRecords;
import dev.noodle.files.Secrets;
import dev.noodle.markdown.Verdict;
import dev.noodle.orders.Ending;
import dev.noodle.orders.Order;
import dev.noodle.orders.Spend;
import io.opentelemetry.api.common.Attributes;
import io.opentelemetry.api.common.AttributesBuilder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes spans of what becomes of orders. A span is written when it ends, so those that are still open are kept in a file
 * for the next loop. No call waits, and only {@link #command} may come from another thread than the loop's.
 */
public final class OrderTracer {
    private static final String OPEN = "traces-open.json";
    private static final String LANDING = "landing";
    private static final String IN_LINE = "wait turn";
    private static final Duration SHORTEST_TURN = Duration.ofSeconds(1);
    private static final Map<String, String> GEN_AI_PROVIDERS =
            Map.of("claude", "anthropic", "codex", "openai", "gemini", "gcp.gemini");

    private final Project project;
    private final SpanWriter writer;
    private final Map<String, Open> open = new ConcurrentHashMap<>();

    /**
     * An order's open spans.
     *
     * @param parent the order's first span, if a retry has begun another
     * @param phase the name of the wait or landing that it has been in since {@code phaseStart}, or empty
     * @param earlierRuns how many of its sessions the spans of earlier tries have counted
     */
    private record Open(
            SpanId id, @Nullable SpanId parent, Instant start, String phase, Instant phaseStart, int earlierRuns) {
        SpanId phaseId() {
            return id.named(phase + phaseStart);
        }
    }

    public OrderTracer(Project project, Supplier<Secrets> secrets, Consumer<String> warn) {
        this.project = project;
        writer = new SpanWriter(project, secrets, warn);
        Json.parseFile(project.runtime(OPEN))
                .ifPresent(saved -> saved.forEachEntry((order, json) ->
                        JsonRecords.read(json, Open.class).ifPresent(spans -> open.put(order, spans))));
    }

    public void changed(Order before, Order after, Instant now) {
        SpanId root = SpanId.of(project, after);
        Open old = open.get(after.id());
        Open spans = old != null && old.id().trace().equals(root.trace()) ? old : null;
        boolean over = after.step() == Order.Step.CLOSED || after.step() == Order.Step.GONE;
        if (spans == null && (over || after.step() == Order.Step.RELEASING)) {
            return;
        }
        if (spans == null) {
            spans = before.step() == Order.Step.CLOSED
                    ? new Open(
                            root.named("retry" + now),
                            root,
                            now,
                            "",
                            now,
                            before.history().runs().size())
                    : new Open(root, null, after.assignment().created(), "", now, 0);
        }
        String phase = over ? "" : phase(after);
        if (!phase.equals(spans.phase())) {
            endPhase(spans, before, after, now);
            spans = new Open(spans.id(), spans.parent(), spans.start(), phase, now, spans.earlierRuns());
        }
        if (over) {
            endOrder(spans, after, now);
            open.remove(after.id());
        } else {
            open.put(after.id(), spans);
        }
        if (over || !spans.equals(old)) {
            Map<String, Open> all = Map.copyOf(open);
            writer.run(() -> AtomicFiles.write(project.runtime(OPEN), JsonRecords.write(all)));
        }
    }

    private static String phase(Order order) {
        if (order.hold() != null) {
            return "wait " + word(order.hold().kind());
        }
        if (order.step() == Order.Step.LANDING) {
            return LANDING;
        }
        return order.running().isEmpty() && !order.startable().isEmpty() ? IN_LINE : "";
    }

    private void endPhase(Open spans, Order before, Order after, Instant now) {
        if (spans.phase().isEmpty()
                || (spans.phase().equals(IN_LINE)
                        && spans.phaseStart().plus(SHORTEST_TURN).isAfter(now))) {
            return;
        }
        String goesOn = !spans.phase().equals(LANDING) ? "continued" : after.hold() == null ? "returned" : "waiting";
        String outcome = after.ending() == null ? goesOn : after.state();
        String reason = before.hold() == null ? null : before.hold().reason();
        writer.write(() -> new EndedSpan(
                spans.phaseId(),
                spans.id(),
                spans.phase(),
                spans.phaseStart(),
                now,
                about(after.id(), outcome).put("noodle.reason", reason),
                null));
    }

    private void endOrder(Open spans, Order order, Instant now) {
        Ending ending = order.ending();
        Spend spent = order.history().spentAfter(spans.earlierRuns());
        writer.write(() -> new EndedSpan(
                spans.id(),
                spans.parent(),
                "order " + order.id(),
                spans.start(),
                now,
                spending(about(order.id(), order.state()), spent.usd(), spent)
                        .put("noodle.order.title", order.assignment().title())
                        .put("noodle.order.kind", word(order.assignment().kind()))
                        .put("noodle.order.attempts", order.counts().attempts())
                        .put("noodle.reason", ending == null ? null : ending.reason()),
                ending != null && ending.fruitless() ? ending.reason() : null));
    }

    /** A session of no order, such as the scheduling agent's, is a trace by itself. */
    public void sessionEnded(String session, @Nullable String order, SessionResult result) {
        Open spans = order == null ? null : open.get(order);
        SpanId id = spans == null ? SpanId.root(session) : spans.id().named(session);
        writer.run(() -> SessionSummary.read(project, session).ifPresent(summary -> {
            SessionRequest request = summary.request();
            String skill = request.variables().getOrDefault("NOODLE_SKILL", "");
            AttributesBuilder attributes = spending(about(order, word(result.kind())), result.usd(), result.spend())
                    .put("noodle.session.id", session)
                    .put("noodle.provider", request.provider())
                    .put("noodle.phase", request.variables().get("NOODLE_PHASE"))
                    .put("noodle.lens", request.variables().get("NOODLE_LENS"))
                    .put(
                            "noodle.verdict",
                            Verdict.last(result.message()).map(Verdict::name).orElse(null));
            if (request.run() == null) {
                genAi(attributes.put("gen_ai.agent.name", skill), summary);
            }
            boolean failed =
                    result.kind() != SessionResult.Kind.SUCCEEDED && result.kind() != SessionResult.Kind.STOPPED;
            writer.writeNow(new EndedSpan(
                    id,
                    spans == null ? null : spans.id(),
                    ("session " + skill).strip(),
                    summary.launched(),
                    summary.launched().plus(result.duration()),
                    attributes.put("error.type", failed ? word(result.kind()) : null),
                    failed ? word(result.kind()) : null));
        }));
    }

    private static void genAi(AttributesBuilder attributes, SessionSummary summary) {
        String provider = summary.request().provider();
        attributes
                .put("gen_ai.operation.name", "invoke_agent")
                .put("gen_ai.provider.name", GEN_AI_PROVIDERS.getOrDefault(provider, provider))
                .put("gen_ai.request.model", summary.request().model())
                .put(
                        "gen_ai.response.model",
                        summary.answeredBy().isEmpty() ? null : String.join(",", summary.answeredBy()));
        if (summary.input() + summary.output() > 0) {
            attributes
                    .put("gen_ai.usage.input_tokens", summary.input())
                    .put("gen_ai.usage.cache_read.input_tokens", summary.cacheRead())
                    .put("gen_ai.usage.cache_creation.input_tokens", summary.cacheWrite())
                    .put("gen_ai.usage.output_tokens", summary.output());
        }
    }

    /** Runs a gate or another of the project's commands in a span, which {@code run} is given as its variables. */
    public ShellResult command(
            String name, Map<String, String> variables, Clock clock, Function<Map<String, String>, ShellResult> run) {
        String order = variables.get("NOODLE_ORDER_ID");
        Open spans = order == null ? null : open.get(order);
        SpanId parent = spans == null ? null : spans.phase().equals(LANDING) ? spans.phaseId() : spans.id();
        String unique = UUID.randomUUID().toString();
        SpanId id = parent == null ? SpanId.root(unique) : parent.named(unique);
        Map<String, String> traced = new HashMap<>(variables);
        traced.put(SpanId.VARIABLE, id.traceparent());
        Instant start = clock.instant();
        ShellResult result = run.apply(traced);
        Instant end = clock.instant();
        String outcome = result.succeeded()
                ? "passed"
                : result.stopped() ? "stopped" : result.lost() ? "lost" : result.timedOut() ? "timed_out" : "failed";
        writer.write(() -> new EndedSpan(
                id,
                parent,
                name,
                start,
                end,
                about(order, outcome).put("process.exit.code", result.exitCode()),
                result.succeeded() || result.stopped() ? null : outcome));
        return result;
    }

    private static AttributesBuilder about(@Nullable String order, String outcome) {
        return Attributes.builder().put("noodle.order.id", order).put("noodle.outcome", outcome);
    }

    private static AttributesBuilder spending(AttributesBuilder attributes, @Nullable Double usd, Spend spent) {
        attributes.put("noodle.tokens", spent.tokens());
        return usd == null
                ? attributes
                : attributes.put("noodle.cost.usd", usd).put("noodle.cost.estimated", spent.estimated());
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT);
    }

    /** Writes what is left, and gives the collector a moment to take it. */
    public void close() {
        writer.close();
    }
}
