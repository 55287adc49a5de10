package dev.noodle.loop.input;

import dev.noodle.files.DiagnosticLog;
import dev.noodle.files.Threads;
import io.methvin.watcher.DirectoryChangeEvent;
import io.methvin.watcher.DirectoryChangeListener;
import io.methvin.watcher.DirectoryWatcher;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Says when a file in one of some folders may have changed. An event is only a hint to read again. */
final class FileWatcher implements AutoCloseable {
    private final Consumer<Path> changed;
    private final Runnable unsure;
    private final DiagnosticLog diagnostics;
    private Set<Path> folders = Set.of();
    private @Nullable DirectoryWatcher watcher;

    /** {@code unsure} is called when events may have been missed. */
    FileWatcher(Consumer<Path> changed, Runnable unsure, DiagnosticLog diagnostics) {
        this.diagnostics = diagnostics;
        this.changed = changed;
        this.unsure = unsure;
    }

    /** Watches these folders, without what is below them. Says why if it can't; the timed rescan then has to do. */
    synchronized Optional<String> watch(Set<Path> wanted) {
        if (wanted.equals(folders)) {
            return Optional.empty();
        }
        close();
        folders = wanted;
        try {
            DirectoryWatcher fresh = DirectoryWatcher.builder()
                    .paths(List.copyOf(wanted))
                    .fileHashing(false)
                    .fileTreeVisitor((path, onFolder, onFile) -> {
                        if (wanted.contains(path)) {
                            onFolder.call(path);
                        }
                    })
                    .listener(new Hints())
                    .build();
            watcher = fresh;
            if (fresh.watchAsync(task -> Threads.start("watcher", task)).isCompletedExceptionally()) {
                throw new IOException("the system's limit on watches may be reached");
            }
            unsure.run();
            return Optional.empty();
        } catch (IOException | RuntimeException e) {
            return Optional.of(
                    "Files can't be watched, so a save takes a few seconds to be seen: " + diagnostics.record(e));
        }
    }

    @Override
    public synchronized void close() {
        try {
            if (watcher != null) {
                watcher.close();
            }
        } catch (IOException e) {
            // It is being dropped anyway.
        }
        watcher = null;
    }

    private synchronized void forget() {
        folders = Set.of();
    }

    private final class Hints implements DirectoryChangeListener {
        @Override
        public void onEvent(DirectoryChangeEvent event) {
            // A folder that is deleted and made again has lost its watch.
            if (event.isDirectory() && event.eventType() == DirectoryChangeEvent.EventType.DELETE) {
                forget();
            }
            if (event.path() == null) {
                unsure.run();
            } else {
                changed.accept(event.path());
            }
        }

        @Override
        public void onException(Exception e) {
            diagnostics.record(e);
            unsure.run();
        }
    }
}
