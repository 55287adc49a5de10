package dev.noodle.orders;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Everything that happened to an order, oldest first. The protocol files are written from it. */
public record History(
        List<Run> runs, List<GateRun> gates, List<PhaseRun> phases, List<Note> notes, List<Finding> findings) {
    static final History EMPTY = new History(List.of(), List.of(), List.of(), List.of(), List.of());

    /**
     * One session.
     *
     * @param verdict as given, or {@code missing} where one was required; empty where it plays no part
     * @param usd null where its cost is not known
     * @param estimated whether that was worked out from its tokens
     */
    public record Run(
            String session,
            String skill,
            String label,
            boolean wrote,
            String provider,
            @Nullable String model,
            Instant started,
            Duration duration,
            StageReport.Outcome outcome,
            String verdict,
            String message,
            @Nullable Double usd,
            boolean estimated,
            long tokens) {

        public Spend spend() {
            return new Spend(usd == null ? 0 : usd, tokens, estimated);
        }
    }

    /**
     * One gate on one commit.
     *
     * @param code the fingerprint of the tested tree
     * @param merged whether that tree was the order merged onto the target
     * @param output the end of what a failing gate printed
     */
    public record GateRun(
            String name,
            String command,
            int exitCode,
            String commit,
            String code,
            boolean merged,
            String output,
            Instant started,
            Duration duration) {

        public boolean passed() {
            return exitCode == 0;
        }

        /** The failure that these runs ended in. One before the last has been made good by a run after it. */
        public static Optional<GateRun> failure(List<GateRun> runs) {
            return runs.stream().reduce((earlier, later) -> later).filter(run -> !run.passed());
        }

        /** Without a full stop. */
        public String headline() {
            return "The gate " + name + " failed with exit code " + exitCode;
        }

        /** Going by the exit code that a shell gives for that. */
        boolean programMissing() {
            return exitCode == 127;
        }
    }

    /**
     * The check of a plan's phase.
     *
     * @param outside changed files that the phase did not declare; only a strict plan has any
     */
    public record PhaseRun(
            String number,
            List<String> files,
            List<String> outside,
            @Nullable String command,
            int exitCode,
            String output) {

        public boolean passed() {
            return outside.isEmpty() && exitCode == 0;
        }
    }

    /**
     * Something that a person said, or that the engine has to point out.
     *
     * @param question what the order was waiting on, if this is the answer
     * @param setback whether it says why the work went back
     */
    public record Note(Instant at, boolean fromPerson, String text, String question, boolean setback) {
        /** Whether it is a person's message or answer. */
        public boolean exchange() {
            return fromPerson || !question.isEmpty();
        }

        /** For a session, to which an answer such as "the second" means nothing by itself. */
        public String withQuestion() {
            return question.isEmpty() ? text : question + "\n\nThe answer: " + text;
        }
    }

    /** Whether a note starts with these words. */
    public boolean mentions(String start) {
        return notes.stream().anyMatch(note -> note.text().startsWith(start));
    }

    public Spend spent() {
        return spentAfter(0);
    }

    /** What all but the first so many sessions have spent. */
    public Spend spentAfter(int earlier) {
        return runs.stream().skip(earlier).map(Run::spend).reduce(Spend.NONE, Spend::plus);
    }

    /** Whether this gate failed and then passed with nothing changed. */
    public boolean flaky(GateRun run) {
        return run.passed()
                && gates.stream()
                        .takeWhile(earlier -> !earlier.equals(run))
                        .anyMatch(earlier -> !earlier.passed()
                                && earlier.command().equals(run.command())
                                && earlier.code().equals(run.code()));
    }

    /** The last session that could change the work and did not fail. */
    public Optional<Run> lastWriter() {
        return runs.stream()
                .filter(run -> run.wrote() && run.outcome() == StageReport.Outcome.SUCCEEDED)
                .reduce((earlier, later) -> later);
    }

    History plus(Run run) {
        return new History(append(runs, List.of(run)), gates, phases, notes, findings);
    }

    History plus(PhaseRun phase) {
        return new History(runs, gates, append(phases, List.of(phase)), notes, findings);
    }

    History plus(Note note) {
        return new History(runs, gates, phases, append(notes, List.of(note)), findings);
    }

    History plus(List<GateRun> more) {
        return new History(runs, append(gates, more), phases, notes, findings);
    }

    /** With those of the findings that are new. */
    History found(List<Finding> more) {
        return new History(
                runs,
                gates,
                phases,
                notes,
                append(findings, more).stream().distinct().toList());
    }

    History without(Set<Finding.Kind> kinds) {
        return new History(
                runs,
                gates,
                phases,
                notes,
                findings.stream()
                        .filter(finding -> !kinds.contains(finding.kind()))
                        .toList());
    }

    private static <T> List<T> append(List<T> list, List<T> more) {
        return Stream.concat(list.stream(), more.stream()).toList();
    }
}
