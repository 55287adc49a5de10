package dev.noodle.cli;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.control.KnownProjects;
import dev.noodle.control.LastRun;
import dev.noodle.control.RunLock;
import dev.noodle.files.BadInput;
import dev.noodle.files.Failures;
import dev.noodle.files.JsonRecords;
import dev.noodle.loop.Engine;
import dev.noodle.status.RunSummary;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Runs the loop in this process, with its log, its signals, its notices and its closing summary. */
final class ForegroundLoop {
    private static final int INTERRUPTED = 130;
    /** How long the last notices may take when somebody waits for the stop, and when nobody does. */
    private static final Duration HURRIED = Duration.ofSeconds(10);

    private static final Duration UNHURRIED = Duration.ofMinutes(5);
    private static final String STOPPED = "The loop has stopped";

    private final Terminal shell;
    private final Project project;
    private final SecretMasker masker;
    private final LoopLog file;
    private final TerminalLog log;
    private final LastRunWriter recorder;
    private final CompletableFuture<Engine> opened = new CompletableFuture<>();

    private ForegroundLoop(Terminal shell, Project project) {
        this.shell = shell;
        this.project = project;
        masker = new SecretMasker(project);
        file = new LoopLog(project, masker);
        log = new TerminalLog(shell, file);
        recorder = new LastRunWriter(project, masker, file);
    }

    /** Gives the exit code. With {@code examine}, the doctor's warnings are among the lines. */
    static int run(Terminal shell, Project project, Engine.Until until, boolean examine) {
        return new ForegroundLoop(shell, project).run(until, examine);
    }

    private int run(Engine.Until until, boolean examine) {
        StopSignals signals = new StopSignals(project, this::stop, this::leave);
        recordCrashes();
        RunSummary summary;
        WebServerHost page = new WebServerHost(shell, project, log);
        StartWarnings warnings = new StartWarnings(project, log);
        LazyNotifier notices = new LazyNotifier(project, () -> opened.join().config(), masker, log::onWarning);
        try (Engine engine = Engine.open(
                        project, until, List.of(log, page, warnings, notices), Clock.system(ZoneId.systemDefault()));
                page;
                warnings) {
            opened.complete(engine);
            KnownProjects.add(project);
            recorder.begin().filter(LastRun.Stop::sudden).ifPresent(last -> {
                String news = last.describe(Instant.now()) + " A new one has started, and takes up its work.";
                log.say(news);
                notices.stopped("The last loop ended suddenly", news);
            });
            page.serve(engine);
            if (examine) {
                warnings.check(engine);
            }
            String base = engine.config().git().base();
            log.say("Noodle works on " + project.root() + " in "
                    + engine.config().mode().word() + " mode, and "
                    + (base == null ? "lands on " + engine.target() : "opens pull requests to " + base) + ".");
            summary = runThrough(engine, signals, notices);
        } finally {
            log.finish();
        }
        shell.print(totals(summary));
        StatusText.orders(shell, StatusReader.noteUnattended(project, JsonRecords.tree(summary.status())));
        boolean bad = summary.failed() > 0 || summary.broken();
        return bad && signals.reason().isEmpty() ? Cli.FAILED : 0;
    }

    private RunSummary runThrough(Engine engine, StopSignals signals, LazyNotifier notices) {
        try {
            RunSummary summary = engine.run();
            Optional<String> signal = signals.reason();
            String why = signal.orElse(
                    summary.broken() ? "It could not go on." : "Nothing was left that it could do by itself.");
            file.add(totals(summary));
            // Whoever pressed Ctrl-C is watching, and a run from cron that found nothing to do is no news.
            boolean watched = shell.terminal() && why.equals(StopSignals.INTERRUPT);
            if (!watched && (signal.isPresent() || summary.landed() + summary.failed() > 0 || log.sawSession())) {
                notices.stopped(STOPPED, why + " " + totals(summary) + "\nTo start it again, type: noodle start");
            }
            recorder.end(why, false);
            return summary;
        } catch (RuntimeException e) {
            recorder.end(crash(e), false);
            notices.stopped(STOPPED, crash(e) + "\nTo start it again, type: noodle start");
            throw e;
        } finally {
            notices.finish(signals.reason().isPresent() ? HURRIED : UNHURRIED);
        }
    }

    private static String totals(RunSummary summary) {
        return summary.landed() + " landed, " + summary.failed() + " failed. Spent in this run: "
                + TerminalLog.spending(summary.spent()) + ".";
    }

    private void stop() {
        log.say("Stopping: ending the sessions and saving their work. Ctrl-C again leaves at once.");
        opened.join().stop();
    }

    private void leave() {
        try {
            recorder.end("It was told twice to stop, and left at once.", false);
        } finally {
            Runtime.getRuntime().halt(INTERRUPTED);
        }
    }

    private void recordCrashes() {
        Thread.UncaughtExceptionHandler last = Thread.getDefaultUncaughtExceptionHandler();
        if (last != null) {
            Thread.setDefaultUncaughtExceptionHandler((thread, failure) -> {
                try {
                    recorder.end(crash(failure), true);
                } finally {
                    last.uncaughtException(thread, failure);
                }
            });
        }
    }

    private static String crash(Throwable failure) {
        return "It crashed: " + Failures.firstLine(failure);
    }

    /** Nobody sees that a service's start was refused, so it is told like a stop, though only once for each cause. */
    static void refused(Terminal shell, Project project, BadInput refusal) {
        ForegroundLoop loop = new ForegroundLoop(shell, project);
        String why = loop.masker.mask("It could not start: " + Failures.describe(refusal));
        try (RunLock unused = RunLock.acquire(project)) {
            boolean known = loop.recorder
                    .begin()
                    .filter(last -> last.reason().equals(why))
                    .isPresent();
            loop.recorder.end(why, false);
            Config config = Config.load(project);
            LazyNotifier notices = new LazyNotifier(project, () -> config, loop.masker, loop.log::onWarning);
            if (!known) {
                notices.stopped(STOPPED, why + "\nWhen that is mended, type: noodle service install");
            }
            notices.finish(UNHURRIED);
        } catch (BadInput | UncheckedIOException ignored) {
            // Another loop runs, or the configuration that says whom to tell is what is wrong.
        } finally {
            loop.log.finish();
        }
    }
}
