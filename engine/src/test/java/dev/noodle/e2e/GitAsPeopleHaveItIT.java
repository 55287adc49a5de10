package dev.noodle.e2e;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.Tools;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Each oddity works, or is named before an agent is paid for. */
class GitAsPeopleHaveItIT extends ProjectFixture {
    private static void refused(TestProject p, String cause) {
        assertThat(p.drain(2).err()).contains(cause);
        assertThat(p.calls()).isEmpty();
    }

    @Test
    void noCommitNoIdentityAnotherBranchNameAndAPlainLocale() {
        TestProject p = project(1, "work 'café.txt'").write("../home/.gitconfig", "[user]\nuseConfigOnly = true\n");
        p.git("checkout", "-qb", "trunk");
        p.environment.remove("LANG");
        String settings = p.read(".git/config");

        p.drain();

        assertThat(p.landings()).containsExactly("todo-1");
        assertThat(p.files("trunk")).contains("café.txt").doesNotContain("README.md");
        assertThat(p.git("log", "--format=%an").lines()).containsOnly("Noodle");
        assertThat(p.read(".git/config")).isEqualTo(settings);
        assertThat(p.seen("todo-1", "execute", 1, "env")).doesNotContain("LC_ALL");
    }

    @Test
    void aProjectInASubfolder() {
        TestProject p = project(1, "work; echo x >../top.txt").gate("here", "test -f todo-1.txt");
        p.sh("mkdir app; mv brain .noodle.toml app");
        p.commit().directory = p.directory.resolve("app");

        p.drain();

        assertThat(p.git("ls-tree", "-r", "--full-tree", "--name-only", "main").lines())
                .contains("app/todo-1.txt", "top.txt", "app/.protocols/todo-1/plan.md");
        assertThat(p.read("brain/todos.md")).contains("1. [x]");
    }

    @Test
    void signedCommits() {
        Tools.program("ssh-keygen");
        TestProject p = project(0, "echo x >left.txt").commit();
        p.sh(
                "ssh-keygen -qt ed25519 -N '' -f ../key; git config gpg.format ssh; git config user.signingkey \"$PWD/../key\"; git config commit.gpgsign true");

        p.write("brain/todos.md", TestProject.todos(1)).drain();

        List<String> commits =
                p.git("rev-list", "--min-parents=1", "main").lines().toList();
        assertThat(commits)
                .hasSize(4)
                .allMatch(commit -> p.git("cat-file", "commit", commit).contains("BEGIN SSH SIGNATURE"));
    }

    @Test
    void largeFileStorageWorksAndItsAbsenceIsNamed() {
        Tools.program("git-lfs");
        TestProject p = project(1, "grep -q weights old.bin && echo more-weights >new.bin")
                .write(".gitattributes", "*.bin filter=lfs -text\n");
        p.environment.put("GIT_CONFIG_NOSYSTEM", "1");
        refused(p, "git lfs install");
        p.sh("git lfs install; echo weights >old.bin");

        p.commit().drain();

        assertThat(p.git("show", "main:new.bin")).startsWith("version https://git-lfs");
        assertThat(p.read("new.bin")).isEqualTo("more-weights\n");
    }

    @Test
    void submodulesAreThereAndACommitInsideOneWaitsForAPersonAndIsNeverDeleted() {
        TestProject p = project(
                2,
                "grep -q library lib/file || exit 1; if [ $ID = todo-1 ]; then work; else cd lib; work; git rev-parse HEAD >$CTL/inner; fi");
        p.sh(
                "git init -q ../lib; (cd ../lib; echo library >file; git add -A; git commit -qm lib); git -c protocol.file.allow=always submodule -q add ../lib lib");
        p.commit().drain();
        assertThat(p.landings()).containsExactly("todo-1");
        assertThat(p.directory.resolve(".worktrees/todo-1")).doesNotExist();
        assertThat(p.order("todo-2").path("reason").asText()).contains("lib");

        p.noodle("review", "accept", "todo-2");

        assertThat(p.drain().err()).contains("commits that exist nowhere else");
        p.sh("git -C .worktrees/todo-2/lib cat-file -e $(cat " + p.control.resolve("inner") + ")");
    }

    @Test
    void whatCannotWorkIsNamedUpFront() {
        TestProject p = project(1, "work").commit();
        p.git("branch", "noodle");
        refused(p, "git branch -m noodle");
        p.sh("git branch -qD noodle; git checkout -q --detach");
        refused(p, "HEAD is detached");
        p.sh("git checkout -q main; git config commit.gpgsign true; git config gpg.program false");
        refused(p, "commit.gpgsign");
        p.sh("git config commit.gpgsign false; git rm -rq --cached brain; echo brain >.gitignore");
        refused(p, "brain/todos.md is ignored");
        p.sh("rm .gitignore; mv brain ../vault; ln -s ../vault brain");
        refused(p, "brain is a symlink");
        p.sh("rm -rf .git; git init -q --object-format=sha256");
        refused(p, "sha256");
        p.sh("rm -rf .git");
        refused(p, "git init");
    }
}
