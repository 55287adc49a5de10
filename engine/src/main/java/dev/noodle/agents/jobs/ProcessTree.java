package dev.noodle.agents.jobs;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Ends all that a job started on this machine: TERM, then KILL after a grace. Agents give their shell commands
 * process groups of their own and daemons leave their parents, so a member is whatever is in the wrapper's group,
 * carries the token's mark, or descends from a member.
 */
final class ProcessTree {
    static final Duration GRACE = Duration.ofSeconds(5);

    /** A process that even KILL does not end is stuck in the kernel, and waiting for it helps nobody. */
    private static final Duration GIVE_UP = GRACE.multipliedBy(2);

    /** Process ids don't come full circle in this time, so a younger job's members all have higher ones. */
    private static final Duration YOUNG = Duration.ofSeconds(5);

    private final ProcessTable table;
    private final LaunchToken token;
    private final @Nullable ProcessHandle wrapper;
    private final Instant launched;
    private final Map<Long, ProcessHandle> known = new HashMap<>();
    private @Nullable Stopwatch sinceWarning;

    /** Without a wrapper, which died unwatched, its group's id may by now be somebody else's. */
    ProcessTree(ProcessTable table, LaunchToken token, @Nullable ProcessHandle wrapper, Instant launched) {
        this.table = table;
        this.token = token;
        this.wrapper = wrapper;
        this.launched = launched;
    }

    /** Takes the next step, and tells whether the tree is gone. */
    boolean end() {
        List<ProcessHandle> members = members();
        if (sinceWarning == null) {
            // Once only: what a TERM handler starts in order to tidy up should get its time.
            sinceWarning = Stopwatch.start();
            if (wrapper != null && members.contains(wrapper)) {
                wrapper.destroy(); // First, so that it knows why its child ends.
            }
            members.forEach(ProcessHandle::destroy);
        }
        Duration waited = sinceWarning.elapsed();
        if (waited.compareTo(GRACE) > 0) {
            // The wrapper goes last, so that it can record the exit.
            boolean all = waited.compareTo(GRACE.plusSeconds(1)) > 0;
            members.stream().filter(member -> all || !member.equals(wrapper)).forEach(ProcessHandle::destroyForcibly);
        }
        return members.isEmpty() || waited.compareTo(GIVE_UP) > 0;
    }

    private List<ProcessHandle> members() {
        boolean young = Instant.now().isBefore(launched.plus(YOUNG));
        List<ProcessTable.Row> rows = young && wrapper != null ? table.since(wrapper.pid()) : table.all();
        known.values().removeIf(process -> !process.isAlive());
        Set<Long> members = new LinkedHashSet<>();
        for (ProcessTable.Row row : rows) {
            if (known.containsKey(row.pid()) || inGroup(row) || table.marked(row.pid(), token)) {
                members.add(row.pid());
            }
        }
        boolean grew = !members.isEmpty();
        while (grew) {
            grew = false;
            for (ProcessTable.Row row : rows) {
                grew |= members.contains(row.parent()) && members.add(row.pid());
            }
        }
        members.remove(ProcessHandle.current().pid());
        List<ProcessHandle> handles =
                members.stream().flatMap(pid -> ProcessHandle.of(pid).stream()).toList();
        handles.forEach(process -> known.put(process.pid(), process));
        return handles;
    }

    private boolean inGroup(ProcessTable.Row row) {
        return wrapper != null && (row.group() == wrapper.pid() || (row.pid() == wrapper.pid() && wrapper.isAlive()));
    }
}
