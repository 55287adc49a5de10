package dev.noodle.cli;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.control.ControlClient;
import dev.noodle.control.RunLock;
import dev.noodle.files.BadInput;
import dev.noodle.files.Folders;
import dev.noodle.files.JsonRecords;
import dev.noodle.files.Threads;
import dev.noodle.git.GitFailure;
import dev.noodle.git.Repository;
import dev.noodle.status.Status;
import dev.noodle.web.PageSource;
import dev.noodle.web.WebServer;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;

/**
 * The page of a project whose loop is stopped. It starts no work. It reads the status as {@code noodle status} does, so
 * it also follows a loop that starts later.
 */
final class StoppedLoopPageSource {
    private static final Duration LOOK = Duration.ofSeconds(1);

    private final Project project;
    private volatile Config config;
    private volatile Status status;
    private String stamp = "";

    private StoppedLoopPageSource(Project project) {
        this.project = project;
        config = Config.load(project);
        status = read();
    }

    /** Serves until Ctrl-C. */
    static void serve(Terminal shell, Project project) {
        StoppedLoopPageSource page = new StoppedLoopPageSource(project);
        AtomicBoolean stopped = new AtomicBoolean();
        Signals.onStop(() -> stopped.set(true));
        Folders.createIgnored(project.runtimeDir());
        try (Repository repository =
                        Repository.open(project.root(), page.config.withoutSecrets(project.environment()));
                WebServer server =
                        WebServer.start(new PageSource(project, repository, () -> page.config, () -> page.status))) {
            shell.print(server.address().url());
            shell.warn("The loop is stopped, and this starts no work. The page is served until Ctrl-C.");
            UiCommand.open(shell, server.address());
            while (!stopped.get() && Threads.pause(LOOK)) {
                if (page.changed(repository)) {
                    server.changed();
                }
            }
        }
    }

    private boolean changed(Repository repository) {
        try {
            String now = RunLock.held(project) + " " + repository.refs("refs/heads/")
                    + Stream.of(
                                    project.runtime(Status.FILE),
                                    project.runtime(ControlClient.INBOX),
                                    project.resolve(Project.CONFIG),
                                    project.resolve(config.brain().todos()))
                            .map(file -> file.toFile().lastModified())
                            .toList();
            if (now.equals(stamp)) {
                return false;
            }
            stamp = now;
            config = Config.load(project);
            status = read();
            return true;
        } catch (BadInput | GitFailure | UncheckedIOException halfEdited) {
            // The last good state is shown until the next change.
            return false;
        }
    }

    private Status read() {
        return JsonRecords.read(StatusReader.read(project), Status.class)
                .orElseThrow(
                        () -> new BadInput(".noodle/" + Status.FILE + " can't be read. Delete it, and try again."));
    }
}
