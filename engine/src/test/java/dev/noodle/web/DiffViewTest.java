package dev.noodle.web;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.noodle.files.AtomicFiles;
import dev.noodle.git.Git;
import dev.noodle.git.Repository;
import dev.noodle.repo.Diffs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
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
        assertThat(rows(patch).subList(0, 5))
                .extracting(DiffRow::kind, DiffRow::before, DiffRow::after, DiffRow::text)
                .containsExactly(
                        tuple("same", 1, 1, "one"),
                        tuple("del", 2, null, "-- two"),
                        tuple("add", null, 2, "++ two"),
                        tuple("add", null, 3, "diff --git a/x b/x"),
                        tuple("same", 3, 4, "three"));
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
        String coder = Character.toString(0x1f469) + Character.toString(0x200d) + Character.toString(0x1f4bb);
        write(
                "a",
                "x\ry" + Character.toString(0x202e) + "z" + Character.toString(0x200b) + "\t"
                        + Character.toString(0xe0041) + coder + "\r\n");
        assertThat(shown(rows(DiffView.of(git.run("diff", before, tree()))).get(0)))
                .isEqualTo("x[U+000D]y[U+202E]z[U+200B]\t[U+E0041]" + coder);
    }

    private static List<DiffRow> rows(DiffView diff) {
        return diff.files().get(0).blocks().stream()
                .flatMap(block -> block.rows().stream())
                .toList();
    }

    private static String shown(DiffRow row) {
        return row.pieces().stream()
                .map(piece -> piece.look().isEmpty() ? piece.text() : "[" + piece.text() + "]")
                .collect(joining());
    }

    @Test
    void theWordsThatChangedAreMarkedThoughLinesShift() {
        write("a", "total = price * count\nreturn total\n");
        String before = tree();
        write("a", "# Quite new\ntotal = net price * count\nreturn rounded\n");
        assertThat(rows(DiffView.of(git.run("diff", before, tree()))))
                .extracting(DiffViewTest::shown)
                .containsExactly(
                        "total = price * count",
                        "return [total]",
                        "# Quite new",
                        "total = [net ]price * count",
                        "return [rounded]");
    }

    @Test
    void openingEveryGapGivesEachLineOnceWithItsNumbers() {
        List<String> old =
                IntStream.rangeClosed(1, 300).mapToObj(i -> "line " + i).toList();
        write("a", String.join("\n", old) + "\n");
        String before = tree();
        List<String> file = new ArrayList<>(old);
        file.add(200, "added");
        file.subList(80, 85).clear();
        write("a", String.join("\n", file) + "\n");
        List<DiffBlock> blocks = new ArrayList<>(
                DiffView.of(git.run("diff", before, tree())).files().get(0).blocks());
        boolean up = false;
        int at = 0;
        while (at < blocks.size()) {
            DiffBlock.Gap gap = blocks.get(at).gap();
            if (gap == null) {
                at++;
            } else {
                up = !up;
                blocks.remove(at);
                blocks.addAll(at, gap.open(file, up && !gap.last()));
            }
        }
        List<DiffRow> rows =
                blocks.stream().flatMap(block -> block.rows().stream()).toList();
        assertThat(rows)
                .filteredOn(row -> row.after() != null)
                .allMatch(row -> row.text().equals(file.get(row.after() - 1)))
                .extracting(DiffRow::text)
                .isEqualTo(file);
        assertThat(rows)
                .filteredOn(row -> row.before() != null)
                .allMatch(row -> row.text().equals("line " + row.before()))
                .hasSize(300);
    }

    @Test
    void generatedFilesAreFoldedAndLastUnlessTheProjectSaysOtherwise() {
        write(".gitattributes", "api/* linguist-generated\nkept.lock -linguist-generated\n");
        String before = tree();
        List.of("a/package-lock.json", "api/client.ts", "kept.lock", "z.py").forEach(name -> write(name, name));
        try (Repository repository =
                Repository.open(folder, Map.of("PATH", System.getenv("PATH"), "HOME", folder.toString()))) {
            assertThat(DiffView.of(git.run("diff", before, tree()), paths -> FoldedFiles.of(repository, paths))
                            .files())
                    .extracting(DiffView.Changed::path, DiffView.Changed::folded)
                    .containsExactly(
                            tuple("kept.lock", ""),
                            tuple("z.py", ""),
                            tuple("a/package-lock.json", "generated"),
                            tuple("api/client.ts", "generated"));
        }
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

    @Test
    void aPersonsOwnSettingsForDiffsHideNothingAndMoveNoLine() {
        write("a", "1\n2\n3\n4\n5\n6\n7\n8\n9\n");
        String before = tree();
        write("a", "1\n2\n3\n4\n6\n7\n8\n9\n");
        tree();
        git.run("update-index", "--add", "--cacheinfo", "160000," + "1".repeat(40) + ",library");
        String after = git.run("write-tree");
        git.run("config", "diff.context", "0");
        git.run("config", "diff.submodule", "log");

        try (Repository repository =
                Repository.open(folder, Map.of("PATH", System.getenv("PATH"), "HOME", folder.toString()))) {
            DiffView patch = DiffView.of(Diffs.patch(repository, before, after));

            assertThat(patch.files()).extracting(DiffView.Changed::path).containsExactly("a", "library");
            assertThat(rows(patch))
                    .extracting(DiffRow::kind, DiffRow::before, DiffRow::text)
                    .contains(tuple("del", 5, "5"));
        }
    }
}
