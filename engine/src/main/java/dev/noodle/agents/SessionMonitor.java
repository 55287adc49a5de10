package dev.noodle.agents;

import dev.noodle.agents.SessionFolder.Launch;
import dev.noodle.agents.SessionFolder.Outcome;
import dev.noodle.agents.jobs.Job;
import dev.noodle.files.AtomicFiles;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Polls one session on the shared threads. Its listener is told of exactly one end, whatever goes wrong. */
final class SessionMonitor {
    private static final long PROGRESS_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final SessionFolder folder;
    private final SessionListener listener;
    private final SessionLauncher launcher;
    private final ScheduledExecutorService threads;
    private final Consumer<SessionMonitor> onEnd;
    private final SessionEvents events;
    private volatile boolean stopAsked;
    private @Nullable Session session;
    private @Nullable Future<?> next;
    private SessionProgress told = new SessionProgress("", 0, null);
    private long toldAt = System.nanoTime() - PROGRESS_NANOS;
    private boolean over;

    SessionMonitor(
            SessionFolder folder,
            SessionListener listener,
            SessionLauncher launcher,
            ScheduledExecutorService threads,
            Consumer<SessionMonitor> onEnd) {
        this.folder = folder;
        this.listener = listener;
        this.launcher = launcher;
        this.threads = threads;
        this.onEnd = onEnd;
        this.events = new SessionEvents(folder, event -> tell(() -> listener.event(event)));
    }

    synchronized void start(SessionRequest request) {
        try {
            Optional<SessionEnd> obstacle = folder.stopReason().or(() -> launcher.obstacle(request));
            if (obstacle.isPresent()) {
                end(Outcome.of(obstacle.get()));
                return;
            }
            AtomicFiles.write(folder.prompt(), request.prompt());
            Launch launch = launcher.plan(request);
            follow(launch, launcher.launch(folder, launch, this::wake));
            schedule(Duration.ofMillis(250));
        } catch (RuntimeException | OutOfMemoryError e) {
            end(Outcome.of(SessionEnd.failed("The session could not start: " + launcher.record(e))));
        }
    }

    /** False if the session was never launched. */
    synchronized boolean adopt() {
        Optional<Outcome> outcome = folder.outcome();
        if (outcome.isPresent()) {
            threads.execute(() -> retell(outcome.get()));
            return true;
        }
        Optional<Job> job = launcher.adopt(folder, this::wake);
        job.ifPresent(found -> folder.launch()
                .ifPresentOrElse(
                        launch -> {
                            follow(launch, found);
                            schedule(Duration.ZERO);
                        },
                        () -> writeOff(found)));
        return job.isPresent();
    }

    /** A job whose record is unreadable, as after a power cut, can't be judged. */
    private void writeOff(Job job) {
        job.stop("");
        job.poll();
        job.forget();
        SessionEnd lost = new SessionEnd(SessionResult.Kind.LOST, "The session was lost: its record is damaged.");
        threads.execute(() -> retell(Outcome.of(lost)));
    }

    private void follow(Launch launch, Job job) {
        session = new Session(folder, launch, job, launcher, events, this::wake);
    }

    /** Takes no lock, so it never waits for a step. */
    void stop() {
        stopAsked = true;
        wake();
    }

    synchronized void forget() {
        over = true;
        if (session != null) {
            session.forget();
        }
    }

    private void wake() {
        try {
            threads.execute(this::step);
        } catch (RejectedExecutionException e) {
            // Closed: the next engine takes over.
        }
    }

    private void schedule(Duration pause) {
        if (next != null) {
            next.cancel(false);
        }
        try {
            next = threads.schedule(this::step, pause.toMillis(), TimeUnit.MILLISECONDS);
        } catch (RejectedExecutionException e) {
            // As above.
        }
    }

    private synchronized void step() {
        Session live = session;
        if (over || live == null) {
            return;
        }
        try {
            if (stopAsked) {
                live.stop(SessionEnd.STOPPED);
            }
            Duration pause = live.step();
            if (live.outcome().isPresent()) {
                end(live.outcome().get());
            } else {
                report(live);
                schedule(pause);
            }
        } catch (RuntimeException | OutOfMemoryError e) {
            abandon(live, SessionEnd.failed("The session could not go on: " + launcher.record(e)));
        }
    }

    /** The first failure ends the job in good order. If even that fails, the listener must not wait for ever. */
    private void abandon(Session live, SessionEnd failure) {
        if (live.stopping()) {
            live.forget();
            end(Outcome.of(failure));
        } else {
            live.stop(failure);
            schedule(Duration.ZERO);
        }
    }

    private void report(Session live) {
        if (System.nanoTime() - toldAt >= PROGRESS_NANOS) {
            SessionProgress progress = live.progress();
            if (!progress.equals(told)) {
                told = progress;
                toldAt = System.nanoTime();
                tell(() -> listener.progress(progress));
            }
        }
    }

    private synchronized void retell(Outcome outcome) {
        try {
            events.read(true);
        } finally {
            deliver(outcome);
        }
    }

    private void end(Outcome outcome) {
        try {
            folder.write(outcome);
            if (session != null) {
                session.tidy();
            }
        } catch (UncheckedIOException e) {
            launcher.record(e); // A later engine works the same outcome out from the logs.
        }
        deliver(outcome);
    }

    private void deliver(Outcome outcome) {
        if (!over) {
            over = true;
            onEnd.accept(this);
            tell(() -> listener.ended(outcome.result(events.latest())));
        }
    }

    /** A fault in the listener is reported like any other bug, and is no fault of the session's. */
    private static void tell(Runnable call) {
        try {
            call.run();
        } catch (RuntimeException e) {
            Thread thread = Thread.currentThread();
            thread.getUncaughtExceptionHandler().uncaughtException(thread, e);
        }
    }
}
