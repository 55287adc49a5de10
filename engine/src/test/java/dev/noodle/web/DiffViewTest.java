package dev.noodle.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.noodle.files.AtomicFiles;
import dev.noodle.git.Git;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DiffViewTest {
    @TempDir
    Path folder;

    private Git git;

    @BeforeEach
    void init() {
        git = Git.in(folder, Map.of("PATH", System.getenv("PATH"), "HOME", folder.toString()));
        git.run("init", "-q");
    }

    private String tree() {
        git.run("add", "-A");
        return git.run("write-tree");
    }

    private void write(String name, String text) {
        AtomicFiles.write(folder.resolve(name), text);
    }

    @Test
    void linesHaveTheirNumbersWhateverTheyLookLike() {
        write("a", "one\n-- two\nthree");
        String before = tree();
        write("a", "one\n++ two\ndiff --git a/x b/x\nthree");

        DiffView patch = DiffView.of(git.run("diff", before, tree()));

        assertThat(patch.files()).hasSize(1);
        assertThat(patch.files().get(0).blocks().get(0).subList(1, 6))
                .containsExactly(
                        new DiffView.Row("same", 1, 1, "one"),
                        new DiffView.Row("del", 2, null, "-- two"),
                        new DiffView.Row("add", null, 2, "++ two"),
                        new DiffView.Row("add", null, 3, "diff --git a/x b/x"),
                        new DiffView.Row("same", 3, 4, "three"));
        assertThat(List.of(patch.added(), patch.removed())).containsExactly(2, 1);
    }

    @Test
    void eachKindOfChangeIsNamed() throws IOException {
        write("gone", "bye\n");
        write("old name", "a text that moves\n");
        write("run.sh", "true\n");
        String before = tree();
        Files.delete(folder.resolve("gone"));
        Files.move(folder.resolve("old name"), folder.resolve("new name"));
        Files.setPosixFilePermissions(folder.resolve("run.sh"), PosixFilePermissions.fromString("rwxr-xr-x"));
        Files.createSymbolicLink(folder.resolve("link"), Path.of("run.sh"));
        write("blob", "\0\1");
        write("empty", "");
        write("a \"b\"", "quoted\n");
        write("with space", "spaced\n");

        assertThat(DiffView.of(git.run("diff", "-M", before, tree())).files())
                .extracting(DiffView.Changed::path, DiffView.Changed::remark)
                .containsExactlyInAnyOrder(
                        tuple("a \"b\"", "new"),
                        tuple("with space", "new"),
                        tuple("blob", "new · binary"),
                        tuple("empty", "new"),
                        tuple("gone", "deleted"),
                        tuple("link", "new · mode 120000"),
                        tuple("new name", "from old name"),
                        tuple("run.sh", "mode 100755"));
    }

    @Test
    void charactersThatWouldDisguiseCodeAreMarked() {
        String before = tree();
        write("a", "x\ry" + Character.toString(0x202e) + "z\r\n");

        assertThat(DiffView.of(git.run("diff", before, tree()))
                        .files()
                        .get(0)
                        .blocks()
                        .get(0)
                        .get(1)
                        .text())
                .isEqualTo("x\ufffdy\ufffdz");
    }

    @Test
    void aHugeFileIsLeftOutAloneAndSaysSo() {
        String before = tree();
        write("a.lock", "x\n".repeat(40_000));
        write("b", "small\n");

        assertThat(DiffView.of(git.run("diff", before, tree())).files())
                .extracting(DiffView.Changed::added, DiffView.Changed::omitted)
                .containsExactly(tuple(40_000, true), tuple(1, false));
    }
}
