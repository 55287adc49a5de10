package dev.noodle.landing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.e2e.TestProject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RebasedLandingsTest extends LandingFixture {
    private void landTwo() {
        p.commit();
        teammate();
        start();
        land(finished(1), finished(2));
    }

    @ParameterizedTest
    @ValueSource(strings = {"--no-rebase-merges", "--rebase-merges"})
    void allThatTheMergesHeldComesBackAndSurvivesTheNextRebase(String how) {
        p.write("brain/todos.md", TestProject.todos(4).replace("Task 2", "Task 2 [[plans/big]]"))
                .write("brain/plans/big.md", "# Big\n\nDo it.\n");
        p.environment.put("GIT_AUTHOR_DATE", "2030-01-02T03:04:05Z");
        landTwo();
        p.environment.remove("GIT_AUTHOR_DATE");
        String before = p.git("rev-parse", "main");
        p.git("rebase", "-q", how, "upstream");
        assertThat(p.read("brain/todos.md")).doesNotContain("[x]");

        start();
        assertThat(checkout.backlog().text()).contains("1. [x]", "2. [x]");

        assertThat(p.git("diff", "--name-only", before, "main")).isEqualTo("theirs.txt");
        assertThat(p.files("main")).contains("brain/archive/plans/big.md");
        assertThat(p.git("status", "--porcelain")).isEmpty();
        assertThat(notices).singleElement().asString().contains("todo-1, todo-2", "They are restored");

        p.sh("git checkout -q upstream; git commit -q --allow-empty -m more; git checkout -q main; git rebase -q " + how
                + " upstream");
        checkout.backlog();
        assertThat(notices).hasSize(1);
        assertThat(history("main"))
                .extracting(entry -> entry.order().id() + " " + entry.at())
                .containsExactly("todo-1 2030-01-02T03:04:05Z", "todo-2 2030-01-02T03:04:05Z");
        assertThat(brought("todo-1")).containsExactly("1.txt");
        assertThat(brought("todo-2")).containsExactly("2.txt");
    }

    @Test
    void workThatAPersonDroppedStaysDroppedAndWorkThatTheyRewordedCounts() {
        landTwo();

        p.sh(
                "GIT_SEQUENCE_EDITOR=\"sed -i -e '/add 1/d' -e '/record todo-2/d'\" git rebase -qi upstream; git commit -q --amend -m Reworded");

        assertThat(checkout.backlog().text()).contains("1. [ ]", "2. [x]");
        assertThat(brought("todo-2")).as("its commits can't be told any more").isEmpty();
        assertThat(p.read("brain/changelog.md"))
                .startsWith("# Changelog")
                .contains("todo-2")
                .doesNotContain("todo-1");
    }

    @Test
    void aResetAndARevertOfTheRestorationAreLeftAlone() {
        landTwo();
        p.git("reset", "-q", "--hard", "HEAD^");
        assertThat(checkout.backlog().text()).contains("1. [x]", "2. [ ]");
        p.git("rebase", "-q", "upstream");
        assertThat(checkout.backlog().text()).contains("1. [x]", "2. [ ]");

        p.git("revert", "--no-edit", "HEAD");
        start();

        assertThat(checkout.backlog().text()).doesNotContain("[x]");
    }

    @Test
    void aTodoThatWasReopenedBeforeTheRebaseStaysOpen() {
        landTwo();
        p.write("brain/todos.md", p.read("brain/todos.md").replace("1. [x]", "1. [ ]"))
                .commit();

        p.git("rebase", "-q", "-Xours", "upstream");

        assertThat(checkout.backlog().text()).contains("1. [ ]", "2. [x]");
    }

    @Test
    void theTicksCountWhileTheyCannotBeRestored() {
        landTwo();
        p.sh("git rebase -q upstream; git checkout -q upstream");
        assertThat(checkout.backlog().text()).as("on another branch").contains("1. [x]", "2. [x]");

        p.sh("git checkout -q main; : >.git/refs/heads/main.lock");
        assertThat(checkout.backlog().text()).as("under a lock").contains("1. [x]", "2. [x]");
        assertThat(notices).singleElement().asString().contains("main.lock");

        p.sh("rm .git/refs/heads/main.lock; echo '5. [ ] Mine' >>brain/todos.md");
        checkout.backlog();
        assertThat(p.git("show", "main:brain/todos.md")).contains("1. [x]", "2. [x]", "5. [ ] Mine");
    }
}
