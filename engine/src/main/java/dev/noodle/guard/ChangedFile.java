package dev.noodle.guard;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.git.Tree;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A file that a change touches, by its path from the project's root. Its texts are read when they are asked for. */
record ChangedFile(String path, Tree.Change change, Tree tree) {
    boolean added() {
        return change.before() == null;
    }

    boolean deleted() {
        return change.after() == null;
    }

    String before() {
        return text(change.before());
    }

    String after() {
        return text(change.after());
    }

    private String text(Tree.@Nullable Entry entry) {
        return Optional.ofNullable(entry)
                .flatMap(tree::bytes)
                .map(bytes -> new String(bytes, UTF_8))
                .orElse("");
    }
}
