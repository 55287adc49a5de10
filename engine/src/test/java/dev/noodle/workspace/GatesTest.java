package dev.noodle.workspace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.noodle.files.BadInput;
import dev.noodle.git.GitFailure;
import dev.noodle.orders.Event;
import dev.noodle.orders.Finding;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import java.util.List;
import org.junit.jupiter.api.Test;

/** A gate's pass is one that a fresh clone would see. */
class GatesTest extends WorkspaceFixture {
    private Event.GatesEnded gate(Workspaces workspaces, Order order) {
        return (Event.GatesEnded) workspaces.gate(order, trials);
    }

    @Test
    void aGateSeesNothingThatASessionLeftAndTheAgentIsToldWhat() {
        p.write(".gitignore", "lib/\ndeps/\n")
                .set("worktree.setup", "'mkdir deps; touch deps/installed'")
                .gate("test", "test -e deps/installed && ! test -e deps/unsaved && cat $PWD/src/lib/util.sh")
                .commit();
        Workspaces workspaces = start();
        Order one = worked(workspaces, "one", "mkdir -p src/lib; touch src/lib/util.sh deps/unsaved one.txt");

        Event.GatesEnded ended = gate(workspaces, one);

        assertThat(ended.runs())
                .singleElement()
                .extracting(History.GateRun::output)
                .asString()
                .startsWith("cat: src/lib/util.sh: No such file");
        assertThat(ended.findings())
                .extracting(Finding::kind, Finding::path)
                .containsExactly(
                        tuple(Finding.Kind.IGNORED_FILES, "deps/unsaved"),
                        tuple(Finding.Kind.IGNORED_FILES, "src/lib/util.sh"));
        session(workspaces, one, "git add -f src/lib/util.sh");
        assertThat(gate(workspaces, one).runs()).singleElement().matches(History.GateRun::passed);
    }

    @Test
    void norAnEditThatGitWasToldToOverlook() {
        p.gate("test", "grep -q mended README.md").commit();
        Workspaces workspaces = start();
        Order one = worked(
                workspaces,
                "one",
                "git update-index --assume-unchanged README.md; echo mended >>README.md; touch one.txt");

        assertThat(gate(workspaces, one).runs()).singleElement().matches(run -> !run.passed());
    }

    @Test
    void whatAGateRewritesIsPutBackAndItsNewFilesLastOnlyForTheLaterGates() {
        p.gate("format", "! test -e built && echo tidy >one.txt && rm README.md && touch built")
                .gate("stamp", "echo 2 >one.txt; git add -A; git commit -qm stamp")
                .gate("test", "grep -qx 1 one.txt && test -e README.md -a -e built")
                .commit();
        Workspaces workspaces = start();
        Order one = worked(workspaces, "one", "echo 1 >one.txt");

        for (Event.GatesEnded ended : List.of(gate(workspaces, one), gate(workspaces, one))) {
            assertThat(ended.runs()).hasSize(3).allMatch(History.GateRun::passed);
            assertThat(ended.findings())
                    .allMatch(finding -> finding.kind() == Finding.Kind.GATE_EDITS)
                    .map(finding -> finding.path() + " " + finding.text().split(" ", -1)[2])
                    .containsExactly("README.md format", "one.txt format", "one.txt stamp");
        }
        assertThat(p.git("log", "--all", "--format=", "--name-only")).doesNotContain("built");
    }

    @Test
    void workThatBreaksTheSetupFailsAsAGateDoesAndItsAgentGetsASession() {
        p.set("worktree.setup", "'! cat bad.lock'")
                .set("worktree.setup_inputs", "['*.lock']")
                .gate("test", "true")
                .commit();
        Workspaces workspaces = start();
        Order one = worked(workspaces, "one", "echo out-of-sync >bad.lock");

        assertThat(gate(workspaces, one).runs())
                .extracting(History.GateRun::name, History.GateRun::exitCode, History.GateRun::output)
                .containsExactly(tuple("worktree.setup", 1, "out-of-sync"));
        assertThat(workspaces.prepare(one, 0).setupFailure()).isEqualTo("out-of-sync");
    }

    @Test
    void aSetupThatFailsOnTheBaseTooIsNotTheOrdersFault() {
        p.set("worktree.setup", "'! cat $CTL/outage'").gate("test", "true").commit();
        Workspaces workspaces = start();
        Order one = worked(workspaces, "one", "touch one.txt");
        p.signal("outage");

        assertThatThrownBy(() -> workspaces.gate(one, trials))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining("setup failed");
    }

    @Test
    void setupAndGatesGetTheBaseAndAPortOfTheirOwnAndLoadNoCodeFromTheCheckout() {
        String note = "echo $NOODLE_BASE_COMMIT $NOODLE_PORT ${PYTHONPATH#$PWD/} >>$CTL/seen";
        p.set("worktree.setup", "'" + note + "'").gate("test", note).commit();
        p.environment.put("PYTHONPATH", p.directory + "/src:/opt/lib");
        Workspaces workspaces = start();

        gate(workspaces, worked(workspaces, "one", "touch one.txt"));

        List<String> seen = noted("seen");
        assertThat(seen).hasSize(3).allMatch(line -> line.matches(p.git("rev-parse", "main") + " \\d{5} src:/opt/lib"));
        assertThat(seen.get(1)).isEqualTo(seen.get(2)).isNotEqualTo(seen.get(0));
    }

    @Test
    void aWorktreeThatCannotBeFilledLeavesNothingBehind() {
        p.write(".gitattributes", "README.md filter=broken\n")
                .set("worktree.dir", "'~/trees'")
                .gate("test", "true")
                .commit();
        Workspaces workspaces = start();
        Order one = worked(workspaces, "one", "touch one.txt");
        p.sh(
                "git config filter.broken.required true; git config filter.broken.clean cat; git config filter.broken.smudge false");

        assertThatThrownBy(() -> workspaces.gate(one, trials)).isInstanceOf(GitFailure.class);

        assertThat(p.git("worktree", "list").lines()).hasSize(2);
        assertThat(p.sh("ls -A .worktrees")).isEqualTo(".gitignore\none\n");
    }

    @Test
    void aSubmoduleCommitThatOnlyTheOrderHasIsGated() {
        p.sh(
                "git init -q ../lib; git -C ../lib commit -q --allow-empty -m first; git -c protocol.file.allow=always submodule -q add ../lib lib");
        p.gate("test", "test -e lib/new.txt").commit();
        Workspaces workspaces = start();
        Order one = worked(workspaces, "one", "cd lib; touch new.txt; git add -A; git commit -qm new");

        assertThat(gate(workspaces, one).runs()).singleElement().matches(History.GateRun::passed);
    }

    @Test
    void aFailureFarFromTheEndOfALongOutputIsKeptWithoutItsColour() {
        p.gate("test", "sh test.sh")
                .write("test.sh", "seq 30000; printf '\\033[31mFAILED adds tax\\033[0m\\n'; seq 30000; exit 1")
                .commit();
        Workspaces workspaces = start();
        assertThat(gate(workspaces, worked(workspaces, "one", "touch one.txt"))
                        .runs()
                        .get(0)
                        .output())
                .contains("\nFAILED adds tax\n")
                .endsWith("30000\n")
                .hasSizeLessThan(4500);
    }
}
