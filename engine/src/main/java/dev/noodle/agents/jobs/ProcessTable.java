package dev.noodle.agents.jobs;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The machine's live processes: from /proc where there is one, else from {@code ps}. */
final class ProcessTable {
    private static final Path PROC = Path.of("/proc");

    private final boolean hasProc;
    private final Map<String, String> environment;

    ProcessTable(Map<String, String> environment) {
        this(Files.exists(PROC.resolve("self/environ")), environment);
    }

    ProcessTable(boolean hasProc, Map<String, String> environment) {
        this.hasProc = hasProc;
        this.environment = environment;
    }

    record Row(long pid, long parent, long group) {}

    /** All processes but zombies. */
    List<Row> all() {
        return hasProc ? fromProc(1) : fromPs();
    }

    /** At least those that started with or after {@code pid}, which itself must have started moments ago. */
    List<Row> since(long pid) {
        String load = hasProc ? JobRecords.read(PROC.resolve("loadavg")).strip() : "";
        long newest = number(load.substring(load.lastIndexOf(' ') + 1));
        return newest >= pid ? fromProc(pid) : all();
    }

    /** Unlike {@link ProcessHandle#isAlive}, false for an orphan that died and that init has not collected. */
    boolean running(ProcessHandle process) {
        return process.isAlive() && (!hasProc || row(process.pid()).isPresent());
    }

    /** Whether the process was started with the token's mark. Without /proc that can't be seen. */
    boolean marked(long pid, LaunchToken token) {
        return hasProc
                && ("\0" + JobRecords.read(PROC.resolve(pid + "/environ")))
                        .contains("\0" + LaunchToken.VARIABLE + "=" + token.id() + "\0");
    }

    /** The token's wrapper, if it lives. A later process with the same id has no mark, and started too late. */
    Optional<ProcessHandle> wrapper(LaunchToken token) {
        Instant latest = token.startedAt().orElse(Instant.EPOCH).plusSeconds(2);
        return token.pid()
                .flatMap(ProcessHandle::of)
                .filter(process -> hasProc
                        ? marked(process.pid(), token)
                        : process.info().startInstant().orElse(Instant.MAX).isBefore(latest));
    }

    private static List<Row> fromProc(long first) {
        return Stream.of(requireNonNullElse(PROC.toFile().list(), new String[0]))
                .map(ProcessTable::number)
                .filter(pid -> pid >= first)
                .flatMap(pid -> row(pid).stream())
                .toList();
    }

    private static Optional<Row> row(long pid) {
        String stat = JobRecords.read(PROC.resolve(pid + "/stat"));
        // The program's name comes before the fields, in brackets, and may hold anything.
        return row(pid, stat.substring(stat.lastIndexOf(')') + 1).strip().split(" ", 4));
    }

    private List<Row> fromPs() {
        return HelperProgramRun.run(
                        List.of("ps", "-A", "-o", "stat=", "-o", "ppid=", "-o", "pgid=", "-o", "pid="), environment)
                .output()
                .lines()
                .map(line -> line.strip().split(" +", 4))
                .flatMap(fields -> row(number(fields[fields.length - 1]), fields).stream())
                .toList();
    }

    private static Optional<Row> row(long pid, String[] fields) {
        return fields.length < 4 || fields[0].startsWith("Z") || fields[0].startsWith("X")
                ? Optional.empty()
                : Optional.of(new Row(pid, number(fields[1]), number(fields[2])));
    }

    private static long number(String text) {
        return !text.isEmpty() && text.length() < 19 && text.chars().allMatch(Character::isDigit)
                ? Long.parseLong(text)
                : -1;
    }
}
