package dev.noodle.guard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.git.Git;
import dev.noodle.git.Repository;
import dev.noodle.git.Tree;
import dev.noodle.orders.Finding;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ChangeGuardTest {
    private Project project;
    private Repository repository;
    private String settings = "";
    private List<Boolean> waits;

    /** {@code test} has places for a mark that skips it, its name and its assertion. */
    record Language(String path, String test, String skip, String assertion) {
        String source(String mark, String name, String check) {
            return "\n\n" + test.replace("SKIP", mark).replace("NAME", name).replace("CHECK", check) + "\n";
        }

        String plain(String name) {
            return source("", name, assertion);
        }

        String other() {
            return source("", "testOther", "more(words, than, the, first, one, has, by, far, so, unlike, it)");
        }
    }

    static Stream<Language> languages() {
        return Stream.of(
                new Language(
                        "src/test/java/SumTest.java",
                        "SKIP\n@Test\nvoid NAME() {\n CHECK;\n}",
                        "@Disabled",
                        "assertEquals(2, sum(a, b))"),
                new Language(
                        "src/sum.test.ts", "itSKIP('NAME', () => {\n CHECK\n})", ".skip", "expect(sum(a, b)).toBe(2)"),
                new Language(
                        "tests/test_sum.py",
                        "SKIP\ndef NAME():\n    CHECK",
                        "@pytest.mark.skip",
                        "assert sum(a, b) == 2"),
                new Language(
                        "sum_test.go",
                        "func TestNAME(t *testing.T) {\n SKIP\n CHECK\n}",
                        "t.Skip()",
                        "if sum(a, b, c, d) != 2 { t.Fatal(msg) }"),
                new Language(
                        "src/lib.rs",
                        "#[test]\nSKIP\nfn NAME() {\n CHECK;\n}",
                        "#[ignore]",
                        "assert_eq!(sum(a, b), 2)"),
                new Language("test/sum.bats", "@test \"NAME\" {\n SKIP\n CHECK\n}", "skip", "[ $(sum a b) = 2 ]"));
    }

    @BeforeEach
    void open(@TempDir Path folder) {
        project = new Project(folder, Map.of("PATH", System.getenv("PATH"), "HOME", folder.toString()));
        Git.in(folder, project.environment()).run("init", "-q");
        repository = Repository.open(folder, project.environment());
    }

    @AfterEach
    void close() {
        repository.close();
    }

    private Tree tree(Map<String, String> files) {
        Tree tree = repository.emptyTree();
        for (Map.Entry<String, String> file : files.entrySet()) {
            tree = tree.with(file.getKey(), file.getValue().getBytes(UTF_8));
        }
        return tree;
    }

    private List<String> found(Map<String, String> before, Map<String, String> after) {
        Tree base = tree(before);
        Tree tip = tree(after);
        ChangeGuard guard =
                new ChangeGuard(Config.parse(settings, project), base, base.changesTo(tip), "", path -> path);
        List<Finding> findings = guard.findings(new HistoryScan(repository, project.secrets(), base, tip, List.of()));
        waits = findings.stream().map(guard::waits).toList();
        return findings.stream().map(Finding::line).toList();
    }

    private String edit(String path, String before, String after) {
        return String.join("\n", found(Map.of(path, before), Map.of(path, after)));
    }

    @ParameterizedTest
    @MethodSource("languages")
    void aTestThatIsDeletedSkippedOrEmptiedIsNamed(Language in) {
        String before = in.other() + in.plain("testSum");
        assertThat(edit(in.path(), before, in.other())).contains(in.path(), "1 test was deleted", "testSum");
        assertThat(edit(in.path(), before, in.other() + in.source(in.skip(), "testSum", in.assertion())))
                .contains("1 test was skipped", "testSum");
        assertThat(edit(in.path(), before, in.other() + in.source("", "testSum", "// " + in.assertion())))
                .contains("1 test was stripped of assertions");
        assertThat(found(Map.of(in.path(), before), Map.of(in.path() + ".off", before)))
                .singleElement()
                .asString()
                .contains("2 tests were deleted");
    }

    @ParameterizedTest
    @MethodSource("languages")
    void aTestThatIsMovedRenamedOrAddedIsNoFinding(Language in) {
        String before = in.other() + in.plain("testSum");
        assertThat(edit(in.path(), before, in.plain("testAdds") + in.other())).isEmpty();
        assertThat(edit(in.path(), before, before + in.source(in.skip(), "testLater", in.assertion())))
                .isEmpty();
        assertThat(found(
                        Map.of(in.path(), before),
                        Map.of(in.path(), in.other(), "new/" + in.path(), in.plain("testAdds"))))
                .isEmpty();
        assertThat(found(Map.of(in.path(), before), Map.of("new/" + in.path(), before)))
                .isEmpty();
    }

    @Test
    void aProjectNamesItsOwnTestsAndTheirLossWaitsOnlyIfItSaysSo() {
        Map<String, String> before = Map.of("checks/login.feature", "Given a user");
        assertThat(found(before, Map.of())).isEmpty();
        settings = "review.test_files = ['checks/**']";
        assertThat(found(before, Map.of()))
                .containsExactly("tests-weakened in checks/login.feature: 1 test was deleted.");
        assertThat(waits).containsExactly(false);
        settings += "\nreview.tests = true\nreview.paths = ['checks']";
        assertThat(found(before, Map.of())).hasSize(2).last().asString().startsWith("listed-path");
        assertThat(waits).containsExactly(true, true);
    }

    @Test
    void aSkipOnAWholeFileAndAScriptThatCannotFailAreNamed() {
        String test = "\n\ndef test_a():\n    assert a\n";
        assertThat(edit("test_a.py", test, "pytestmark = pytest.mark.skip" + test))
                .contains("It now skips tests.");
        assertThat(edit("tests/test_v.sh", "test -f v", "test -f v || true")).contains("skipped");
    }

    @Test
    void whatAGateCallsIsFollowedThroughManifestsAndScripts() {
        settings = "gates.test = 'cd web && CI=1 npm test'\ngates.lint = 'make check; grep -q x notes.txt; mvn verify'";
        String manifest = "{\"scripts\":{\"test\":\"npm run unit\",\"unit\":\"sh ../run.sh\",\"start\":\"node .\"}}";
        assertThat(edit("web/package.json", manifest, manifest.replace("run.sh", "run.sh || true")))
                .isEqualTo(
                        "gate-changed in web/package.json: The gate test runs its entry \"unit\", which was changed.");
        assertThat(edit("web/package.json", manifest, manifest.replace("node .", "vite")))
                .isEmpty();
        assertThat(found(
                        Map.of("web/package.json", manifest, "run.sh", "a"),
                        Map.of("web/package.json", manifest, "run.sh", "b")))
                .containsExactly("gate-changed in run.sh: The gate test runs this script, which was changed.");

        String makefile = "docs:\n\tmkdocs\ncheck: vet\n\tlint\nvet:\n\tgo vet\n";
        assertThat(edit("Makefile", makefile, makefile.replace("\tgo", "\t-go")))
                .contains("\"make check\"");
        assertThat(edit("Makefile", makefile, makefile.replace("mkdocs", "hugo")))
                .isEmpty();
        assertThat(edit("notes.txt", "x", "xx")).isEmpty();
        assertThat(edit("pom.xml", "<p/>", "<skipTests>true</skipTests>")).contains("gate-changed");
        assertThat(edit("pom.xml", "<p/>", "<dependency/>")).isEmpty();
    }
}
