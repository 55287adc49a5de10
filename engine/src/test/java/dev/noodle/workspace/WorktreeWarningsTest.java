package dev.noodle.workspace;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.files.AtomicFiles;
import dev.noodle.repo.ProjectRepo;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class WorktreeWarningsTest extends WorkspaceFixture {
    private List<String> warnings() {
        ProjectRepo repo = open();
        return WorktreeWarnings.of(repo.project(), repo.config(), repo.repository());
    }

    @Test
    void packagesAboveTheWorktrees() {
        p.commit().write("node_modules/left-pad/index.js", "");
        assertThat(warnings()).singleElement().asString().contains("node_modules", "Set dir");

        p.set("worktree.dir", "'~/trees'");
        assertThat(warnings()).isEmpty();
    }

    @Test
    void anEditableInstallOrAnActiveEnvironment() {
        Path site = p.top.resolve("home/.local/lib/python3.11/site-packages");
        p.commit();
        AtomicFiles.write(site.resolve("other.pth"), p.directory + "-two/src\n");
        assertThat(warnings()).isEmpty();

        AtomicFiles.write(
                site.resolve("__editable___shop_finder.py"), "MAPPING = {'shop': '" + p.directory + "/shop'}\n");
        assertThat(warnings())
                .singleElement()
                .asString()
                .contains("shop_finder.py makes Python import from your checkout");

        p.environment.put("VIRTUAL_ENV", p.directory + "/.venv");
        assertThat(warnings()).singleElement().asString().contains(".venv is active");
    }

    @Test
    void aSetupThatLeavesAProcessOrWhoseInputsAreNotThere() {
        p.write("app/package.json", "{}")
                .set("worktree.setup", "\"a 2>&1 && b &>log 'x&y'\"")
                .set("worktree.setup_inputs", "['**/package.json']")
                .commit();
        assertThat(warnings()).isEmpty();

        p.set("worktree.setup", "'redis-server &'").set("worktree.setup_inputs", "['yarn.lock']");
        assertThat(warnings())
                .satisfiesExactly(
                        first -> assertThat(first).contains("ended as soon as setup is"),
                        second -> assertThat(second).contains("yarn.lock, which is not committed"));
    }

    @Test
    void theWorktreesOfAProjectThatIsGone() {
        p.set("worktree.dir", "'~/trees'").commit();
        Path left = start().prepare(order("one"), 0).worktree().path();
        assertThat(warnings()).isEmpty();

        p.sh("rm -rf .git .worktrees; git init -qb main");
        assertThat(warnings()).singleElement().asString().contains("deleted or moved: " + left.getFileName());
    }
}
