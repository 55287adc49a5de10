package dev.noodle.agents.jobs;

import java.io.IOException;
import java.nio.file.Files;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One batch job. Its own files say when it started and how it ended; the queue is only needed for why it waits,
 * and to tell a failure of the job from one of the cluster.
 */
final class SlurmJob implements JobHandle {
    /** How long a stopped job may take to vanish, after which its node or the controller is taken to be deaf. */
    private static final Duration STOP_LIMIT = ProcessTree.GRACE.multipliedBy(2);

    /** How long the guard in the job's script takes to see a stop request, and to end the job by force. */
    private static final Duration GUARD_TIME = ProcessTree.GRACE.plusSeconds(2);

    /** How late the controller's word on a job that has exited may come. */
    private static final Duration LAG = Duration.ofSeconds(30);

    /** How late a file from another machine may appear. By default, NFS remembers for up to 60 s that one is missing. */
    private static final Duration FILE_LAG = Duration.ofSeconds(90);

    /** In the job's folder: the clusters that it was sent to, which a later engine's settings may no longer name. */
    static final String CLUSTERS = "clusters";

    private final LaunchToken token;
    private final Runnable wake;
    private final Runnable hurry;
    private final Supplier<Stopwatch> stopwatches;
    private final String clusters;

    /** Null once the controller has the job. Only the runtime's thread changes it. */
    private volatile @Nullable Supplier<HelperProgramRun> submit;

    private volatile String reason = "it is being submitted to Slurm";
    private volatile SlurmClient.@Nullable Row row;
    private volatile @Nullable JobState refusal;
    private volatile @Nullable Stopwatch sinceStop;
    private volatile @Nullable Stopwatch sinceSettling;
    private volatile boolean gone;
    private volatile boolean started;
    private volatile boolean cancelled;
    private volatile boolean forgotten;
    private @Nullable JobState outcome;
    private @Nullable Stopwatch sinceDoubt;

    SlurmJob(
            LaunchToken token,
            @Nullable Supplier<HelperProgramRun> submit,
            Runnable wake,
            Runnable hurry,
            Supplier<Stopwatch> stopwatches) {
        this.stopwatches = stopwatches;
        clusters = JobRecords.read(token.folder().resolve(CLUSTERS));
        this.token = token;
        this.submit = submit;
        this.wake = wake;
        this.hurry = hurry;
    }

    String clusters() {
        return clusters;
    }

    /** Called by the runtime's thread, with a listing that was taken after its last call. */
    void advance(SlurmClient.Listing listing, SlurmClient client) {
        String failure = listing.failure();
        SlurmClient.Row listed = listing.rows().get(SlurmClient.name(token));
        Supplier<HelperProgramRun> pending = submit;
        if (failure != null) {
            reason = "Slurm's controller does not answer: " + failure;
        } else if (listed == null && pending != null && token.startedAt().isEmpty()) {
            // The listing shows that no earlier try got through unanswered.
            if (sinceStop != null) {
                cancelled = true;
            } else if (!forgotten) {
                submitted(pending.get());
            }
        } else {
            accepted();
            row = listed;
            gone = listed == null || listed.over();
            reason = "Slurm has it queued"
                    + (listed == null || listed.reason().equals("None") ? "" : ": " + listed.reason());
            if (sinceStop != null && !cancelled) {
                cancelled = gone || client.cancel(token, clusters);
            }
        }
        wake.run();
    }

    /** Gives the job up. Should a node have it, the stop request that {@link #poll} leaves ends it there. */
    void fail(String why) {
        refusal = JobState.of(
                JobState.Phase.KILLED, "Noodle could not run it through Slurm: " + why.replaceFirst("\\.$", ""));
        wake.run();
    }

    private void submitted(HelperProgramRun call) {
        if (call.ok()) {
            accepted();
            reason = "Slurm has it queued";
        } else if (SlurmClient.passing(call)) {
            reason = "Slurm has not taken it yet: " + call.errors();
        } else {
            submit = null;
            refusal = JobState.of(JobState.Phase.REFUSED, "Slurm refused it; check [runtime.slurm]. " + call.errors());
        }
    }

    /** Keeps a later engine from voiding the token, which would cost the job its place in the queue. */
    private void accepted() {
        if (submit != null) {
            submit = null;
            try {
                Files.createFile(token.path().resolve("submitted"));
            } catch (IOException e) {
                // A later engine then cancels the job and submits another.
            }
        }
    }

    /** Whether the runtime has nothing left to do for it. */
    boolean done() {
        return refusal != null || (forgotten && (sinceStop == null || cancelled));
    }

    boolean awaitsNews() {
        return !forgotten && (sinceStop != null || sinceSettling != null || (row == null && !started));
    }

    @Override
    public void stop() {
        if (sinceStop == null) {
            sinceStop = stopwatches.get();
            hurry.run();
        }
    }

    @Override
    public void forget() {
        forgotten = true;
    }

    @Override
    public JobState poll() {
        JobState state = outcome != null ? outcome : state();
        if (!state.ended()) {
            return state;
        }
        if (outcome == null) {
            outcome = state;
            boolean inDoubt = started && sinceStop == null && token.exit().isEmpty();
            sinceDoubt = inDoubt ? stopwatches.get() : null;
            if (state.exit() == null) {
                // A node that the controller has lost may still be running it, in the folder that a rerun will use.
                StopRequest.make(token.folder(), "");
            }
            forget();
        }
        return sinceDoubt != null && !sinceDoubt.past(GUARD_TIME) ? JobState.ENDING : state;
    }

    private JobState state() {
        JobState refused = refusal;
        if (refused != null) {
            return refused;
        }
        boolean over = gone;
        SlurmClient.Row listed = row;
        if (over) {
            token.refresh();
        }
        started = started || token.startedAt().isPresent();
        Optional<JobState.Exit> exit = token.exit();
        if (exit.isPresent() && exit.get().code() == 0 && !exit.get().interrupted()) {
            return JobState.exited(exit.get());
        }
        String word = over && listed != null ? listed.state() : "";
        Stopwatch stopped = sinceStop;
        if (stopped != null) {
            if (!over && (started || !cancelled) && !stopped.past(STOP_LIMIT)) {
                return JobState.ENDING;
            }
            return told(word)
                    .filter(state -> state.phase() == JobState.Phase.LOST)
                    .or(() -> exit.map(JobState::exited))
                    .orElse(JobState.of(JobState.Phase.KILLED, "it was cancelled"));
        }
        if (exit.isEmpty() && !over) {
            return started ? JobState.RUNNING : JobState.of(JobState.Phase.QUEUED, reason);
        }
        return settle(word, over, exit);
    }

    /** The job has exited or left the queue. Pre-emption looks like any other signal until the controller tells. */
    private JobState settle(String word, boolean over, Optional<JobState.Exit> exit) {
        Stopwatch since = sinceSettling;
        if (since == null) {
            since = stopwatches.get();
            sinceSettling = since;
            hurry.run();
        }
        Optional<JobState> told = told(word);
        if (told.isPresent()) {
            return told.get();
        }
        if (exit.isPresent() && (over || since.past(LAG))) {
            return exit.get().interrupted() && word.isEmpty()
                    ? JobState.of(JobState.Phase.LOST, "Slurm ended it, and no longer says why")
                    : JobState.exited(exit.get());
        }
        if (since.past(FILE_LAG) || (!started && word.equals("FAILED") && since.past(STOP_LIMIT))) {
            return JobState.of(
                    JobState.Phase.LOST,
                    started
                            ? "its Slurm job ended, and left no exit code"
                            : "its Slurm job left no trace in " + token.folder() + "; can the nodes write there?");
        }
        return JobState.RUNNING;
    }

    private static Optional<JobState> told(String word) {
        return Optional.ofNullable(
                switch (word) {
                    case "PREEMPTED" -> JobState.of(JobState.Phase.LOST, "Slurm pre-empted it");
                    case "NODE_FAIL", "BOOT_FAIL" -> JobState.of(JobState.Phase.LOST, "its Slurm node was lost");
                    case "CANCELLED" -> JobState.of(JobState.Phase.KILLED, "somebody cancelled its Slurm job");
                    case "TIMEOUT", "DEADLINE" ->
                        JobState.of(JobState.Phase.KILLED, "it timed out at Slurm's time limit");
                    case "OUT_OF_MEMORY" ->
                        JobState.of(JobState.Phase.KILLED, "it ran out of memory; raise memory under [runtime.slurm]");
                    default -> null;
                });
    }
}
