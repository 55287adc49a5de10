package dev.noodle.git;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What {@code git status} says of a worktree.
 *
 * @param head the commit that is checked out; empty before the first one
 * @param branch null where HEAD is detached
 */
public record WorkingState(String head, @Nullable String branch, List<Item> items) {
    public enum Kind {
        CHANGED,
        UNMERGED,
        UNTRACKED,
        IGNORED,
        /** A submodule with uncommitted files inside, which no commit out here can save. */
        DIRTY_SUBMODULE
    }

    public record Item(Kind kind, String path) {}

    /** Reads the state without taking a lock. {@code more} are further options and pathspecs. */
    public static WorkingState read(Git git, List<String> more) {
        List<String> arguments = new ArrayList<>(List.of(
                "status",
                "--porcelain=v2",
                "-z",
                "--branch",
                "--no-ahead-behind",
                "--no-renames",
                "--untracked-files=all",
                "--ignore-submodules=none"));
        arguments.addAll(more);
        String head = "";
        String branch = null;
        List<Item> items = new ArrayList<>();
        for (String line : git.run(arguments.toArray(String[]::new)).split("\0", -1)) {
            if (line.startsWith("# branch.oid ") && !line.endsWith("(initial)")) {
                head = field(line, 2);
            } else if (line.startsWith("# branch.head ") && !line.endsWith("(detached)")) {
                branch = field(line, 2);
            } else if (line.startsWith("1 ")) {
                boolean dirtyInside = field(line, 2).matches("(?s)S.(M.|.U) .*");
                items.add(new Item(dirtyInside ? Kind.DIRTY_SUBMODULE : Kind.CHANGED, field(line, 8)));
            } else if (line.startsWith("u ")) {
                items.add(new Item(Kind.UNMERGED, field(line, 10)));
            } else if (line.startsWith("? ") || line.startsWith("! ")) {
                items.add(new Item(line.startsWith("?") ? Kind.UNTRACKED : Kind.IGNORED, field(line, 1)));
            }
        }
        return new WorkingState(head, branch, List.copyOf(items));
    }

    /** The line from its nth field on. */
    private static String field(String line, int index) {
        return line.split(" ", index + 1)[index];
    }

    /** Whether there is nothing to commit. */
    public boolean clean() {
        return items.stream().allMatch(item -> item.kind() == Kind.IGNORED);
    }

    public List<String> paths() {
        return items.stream().map(Item::path).distinct().toList();
    }

    public List<String> paths(Kind kind) {
        return items.stream()
                .filter(item -> item.kind() == kind)
                .map(Item::path)
                .toList();
    }
}
