package dev.noodle.e2e;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.Tools;
import dev.noodle.files.Json;
import dev.noodle.protocol.ProtocolFileWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A project that real Prettier, ESLint, markdownlint and npm found clean stays so with Noodle's files in it. */
class ProjectToolsIT extends ProjectFixture {
    private static final String CHECKS = "prettier --check . && markdownlint --dot .";
    private static final String ODD_TITLE = "Say *why* _it_ <fails> at https://example.org/a_b & in [x] | `y`, "
            + "in words that go on well past the end of any line";

    private TestProject nodeProject(String todos, String agent) {
        TestProject p = project(todos, agent)
                .write("package.json", "{\n  \"name\": \"shop\",\n  \"version\": \"1.0.0\"\n}\n")
                .write("eslint.config.mjs", "export default [{ rules: { \"no-undef\": \"error\" } }];\n")
                .write("README.md", "# Shop\n")
                .write(".gitignore", "node_modules\n");
        List.of("eslint", "markdownlint").forEach(name -> Tools.npm(".bin/" + name));
        p.environment.merge("PATH", ":" + Tools.npm(".bin/prettier").getParent(), String::concat);
        p.environment.put("npm_config_update_notifier", "false");
        p.sh("mkdir -p node_modules/eslint; cp '" + Tools.npm("eslint/package.json") + "' node_modules/eslint");
        return p;
    }

    private static List<String> packed(TestProject p, String folder) {
        return Json.parse(p.sh("cd " + folder + " && npm pack --dry-run --offline --json"))
                .orElseThrow()
                .at("/0/files")
                .findValuesAsText("path");
    }

    /** The brain is the person's own here, so nothing excuses it. */
    @Test
    void whatLandsPassesTheGatesTheCheckoutAndAFreshClone() {
        String todos = "# Todos\n\n<!-- markdownlint-disable-file -->\n\n1. [ ] " + ODD_TITLE
                + "\n2. [ ] Leave it *unformatted* for as long as it takes for this line to be too long\n"
                        .replace('*', '_')
                + "3. [ ] Follow [[plans/two]]\n";
        TestProject p = nodeProject(todos.replace("*why*", "**why**"), """
                        case $ID in
                          todo-1) echo 'export const a = 1;' >a.js;;
                          todo-2) echo 'export   const b = 1' >b.js;;
                          todo-3) work three.txt;;
                        esac
                        printf '*  A   note\\n#Odd\\n' >>$NOODLE_PROTOCOL_DIR/handoff.md
                        printf 'Done \\t *here*:\\n\\n\\n```js\\nx  =  1\\n```\\n'""")
                .write("brain/plans/two.md", "# Two\n\n## Phase 1: One\n\nDo it.\n")
                .write("brain/plans/index.md", "# Plans\n")
                .set("limits.attempts", "1")
                .gate("format", CHECKS)
                .commit();
        p.noodle("plan", "approve", "two");
        List.of("Later #hold\nwith details", "Last #hold").forEach(todo -> p.noodle("todo", "add", todo));
        p.write("brain/tickets/7.seen", "closed\n");

        p.drain(1);

        assertThat(p.landings())
                .as(p.read(".protocols/todo-3/verification.md"))
                .containsExactlyInAnyOrder("todo-1", "todo-3");
        assertThat(p.read(".protocols/todo-2/verification.md"))
                .as("the gate still sees the project's own files, and no others")
                .contains("[warn] b.js")
                .containsOnlyOnce("[warn] Code style issues found in the above file.");
        assertThat(p.files("main"))
                .contains("brain/archive/plans/two.md")
                .anyMatch(file -> file.startsWith("brain/bugs/"));
        assertThat(p.git("check-attr", "linguist-generated", ".protocols/todo-1/plan.md"))
                .endsWith(": set");
        p.sh("echo 'undefinedName();' | tee .worktrees/todo-2/wip.js >.noodle/probe.js; eslint --max-warnings 0 .");
        p.sh("git worktree remove --force .worktrees/todo-2; { " + CHECKS + "; } >&2");
        p.sh("git clone -q . ../fresh; cd ../fresh; { " + CHECKS + " && eslint .; } >&2");
        for (String folder : List.of(".", "../fresh")) {
            assertThat(packed(p, folder))
                    .contains("a.js")
                    .noneMatch(file -> file.matches("\\.(protocols|noodle|worktrees)/.*"));
        }
    }

    @Test
    void unfinishedWorkAndEvidenceOffendNobodyOnceWorktreesAreElsewhere() {
        TestProject p = nodeProject(
                        TestProject.todos(1), "echo 'undefinedName(  )' | tee wip.js >$NOODLE_EVIDENCE_DIR/probe.js")
                .set("worktree.dir", "\"~/trees\"")
                .gate("where", "pwd -P; ls $NOODLE_EVIDENCE_DIR/*; false")
                .set("limits.attempts", "1")
                .commit();

        p.drain(1);

        assertThat(p.read(".worktrees/todo-1/wip.js")).contains("undefinedName");
        p.sh("prettier --check . >&2 && eslint . >&2");
        assertThat(p.sh("cat .protocols/todo-1/* brain/bugs/*"))
                .contains("pwd -P")
                .doesNotContain("trees", p.top.toString());
    }

    @Test
    void whatInitAndSkillsAddWriteIsCleanAndUnpublished() {
        TestProject p = nodeProject("", "");
        p.sh("rm -r brain .noodle.toml");

        TestProject.Result init = p.noodle("init");
        p.noodle("todo", "add", ODD_TITLE + "\n*  details");
        p.sh("mkdir .agents; cp -R '" + Tools.root().resolve("skills") + "' .agents/skills");

        p.sh("{ " + CHECKS + "; } >&2 && rm -r .agents");
        assertThat(packed(p, "."))
                .containsExactlyInAnyOrder(".noodle.toml", "README.md", "eslint.config.mjs", "package.json");
        assertThat(init.out() + init.err()).contains("npm would publish .noodle.toml");
    }

    @Test
    void theRecordOfASmallOrderIsSmallAndAnIgnoreFileIsThePersonsToChange() {
        TestProject p = project(1, "[ $SKILL = verify ] && echo 'VERDICT: PASS' || { signal started; await go; work; }")
                .set("pipeline.stages", "[\"execute\", \"verify\"]")
                .gate("test", "true")
                .commit();
        Process loop = p.start("start", "--until-idle");
        p.signalled("started");
        p.write(".protocols/.gitattributes", "* -diff\n").commit().signal("go");
        p.until("the loop ends", () -> !loop.isAlive());

        assertThat(p.landings()).containsExactly("todo-1");
        assertThat(p.read(".protocols/.gitattributes")).isEqualTo("* -diff\n");
        assertThat(p.read(".protocols/todo-1/handoff.md"))
                .contains("todo-1.txt")
                .doesNotContain("prettierrc");
        assertThat(ProtocolFileWriter.FILES.stream()
                        .map(name -> p.read(".protocols/todo-1/" + name))
                        .collect(joining()))
                .hasSizeLessThan(2000);
    }
}
