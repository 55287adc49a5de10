package dev.noodle.git;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Trees that are edited and merged in memory must be just what git makes. */
class ThreeWayTest {
    private static final List<String> PATHS =
            List.of("a", "a.txt", "a-b", "a/b", "a/c/d", "a0", "é", "src/x", "src/y", "src/z/w", "lib/x");

    @TempDir
    Path folder;

    private final Random random = new Random(7);

    @Test
    void everyMergeEqualsGits() {
        Map<String, String> environment = Map.of("PATH", System.getenv("PATH"), "HOME", folder.toString());
        Git git = Git.in(folder, environment);
        git.run("init", "-q");
        int clean = 0;
        try (Repository repository = Repository.open(folder, environment)) {
            for (int round = 0; round < 120; round++) {
                Tree start = edit(edit(repository.emptyTree()));
                String base = repository.commitTree(start, List.of(), "base " + round);
                String ours = repository.commitTree(edit(start), List.of(base), "ours");
                String theirs = repository.commitTree(edit(start), List.of(base), "theirs");

                ThreeWay merge = ThreeWay.of(repository, ours, theirs);

                Git.Result gits = git.attempt("merge-tree", "--write-tree", ours, theirs);
                assertThat(merge.tree().id())
                        .isEqualTo(gits.out().lines().findFirst().orElseThrow());
                assertThat(merge.conflicts().isEmpty()).isEqualTo(gits.ok());
                clean += gits.ok() ? 1 : 0;
            }
        }
        assertThat(clean).as("both kinds of merge came up").isBetween(30, 110);
        git.run("fsck", "--strict", "--no-dangling");
    }

    private Tree edit(Tree start) {
        Tree tree = start;
        for (int edits = 1 + random.nextInt(2); edits > 0; edits--) {
            String path = PATHS.get(random.nextInt(PATHS.size()));
            if (random.nextInt(8) == 0
                    || (path.startsWith("a/") && tree.bytes("a").isPresent())) {
                tree = tree.with(Map.of(), List.of(path.startsWith("a/") ? "a" : path));
            } else {
                tree = tree.with(path, (random.nextInt(1000) + "\n").getBytes(UTF_8));
            }
        }
        return tree;
    }
}
