package dev.noodle.brain.todos;

import static java.util.Objects.requireNonNull;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.files.TextFiles;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;

/** The backlog on disk, for edits that a person asks for from the command line or the web page. */
public final class BacklogFile {
    public record Change(Backlog before, Backlog after) {}

    private final Path file;
    private final String name;

    private BacklogFile(Path file, String name) {
        this.file = file;
        this.name = name;
    }

    public static BacklogFile of(Project project, Config config) {
        return new BacklogFile(
                project.resolve(config.brain().todos()), config.brain().todos());
    }

    /** A missing file is an empty backlog. */
    public Backlog read() {
        return Backlog.parse(TextFiles.read(file).orElse(""), name);
    }

    public Optional<String> encodingDoubt() {
        return TextFiles.doubt(file, name);
    }

    /** Gives the new todo's id. Lines after the first are its details. */
    public String add(String text) {
        if (text.isBlank()) {
            throw new BadInput("A todo needs some text.");
        }
        String[] parts = text.strip().split("\\R", 2);
        AtomicReference<String> id = new AtomicReference<>("");
        edit(backlog -> {
            TodoEdits.Added added = TodoEdits.add(backlog, parts[0], parts.length == 2 ? parts[1] : "");
            id.set(added.id());
            return added.backlog();
        });
        return requireNonNull(id.get());
    }

    public void tick(String id) {
        edit(backlog -> TodoEdits.tick(backlog, backlog.require(id).id()));
    }

    /** The change is made again if someone saves the file meanwhile. */
    public Change edit(UnaryOperator<Backlog> change) {
        AtomicReference<Change> made = new AtomicReference<>();
        TextFiles.edit(file, saved -> {
            Backlog before = Backlog.parse(saved, name);
            Backlog after = change.apply(before);
            made.set(new Change(before, after));
            return after.text();
        });
        return requireNonNull(made.get());
    }
}
