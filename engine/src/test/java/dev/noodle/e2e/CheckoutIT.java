package dev.noodle.e2e;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The user's checkout is theirs. */
class CheckoutIT extends ProjectFixture {
    @Test
    void editedStagedUntrackedAndIgnoredFilesInTheWayAllSurviveAndHoldOnlyTheirOrder() {
        TestProject p = project(
                        5,
                        "case $ID in todo-1) work README.md;; todo-2) work staged.txt;; todo-3) work new.txt;;"
                                + " todo-4) mkdir out; echo theirs >out/kept; git add -f out; save;; *) work;; esac")
                .write("staged.txt", "old\n")
                .write(".gitignore", "out/\n")
                .commit();
        p.git("config", "merge.autoStash", "true");
        Map<String, String> mine =
                Map.of("todo-1", "README.md", "todo-2", "staged.txt", "todo-3", "new.txt", "todo-4", "out/kept");
        mine.values().forEach(file -> p.write(file, "mine\n"));
        p.git("add", "staged.txt");
        String before = p.git("status", "--porcelain");

        p.start();

        p.landed("todo-5");
        mine.forEach((order, file) -> {
            assertThat(p.waiting(order)).contains(file);
            assertThat(p.read(file)).isEqualTo("mine\n");
        });
        p.until("the status is as it was", () -> p.git("status", "--porcelain").equals(before));
        assertThat(p.git("stash", "list")).isEmpty();
        p.sh("rm -r out new.txt");
        p.git("checkout", "HEAD", "--", "README.md", "staged.txt");
        mine.keySet().forEach(p::landed);
        assertThat(p.calls()).hasSize(5);
    }

    @Test
    void anotherBranchAndAMergeUnderWayEachMakeTheOrderWaitWithTheCause() {
        TestProject p = project(1, "signal started; await go; work").commit();
        p.sh(
                "git checkout -qb other; echo other >README.md; git rm -q brain/todos.md; git commit -qam other; git checkout -q main;"
                        + " echo main >README.md; git commit -qam main");
        p.start();
        p.signalled("started");

        p.git("checkout", "-q", "other");
        p.signal("go");
        assertThat(p.waiting("todo-1")).contains("the branch other");
        assertThat(p.git("log", "--format=%s", "other").lines()).containsExactly("other", "Set up");

        p.write("todo-1.txt", "in the way until the merge has begun\n");
        p.git("checkout", "-q", "main");
        p.until("it names the file", () -> p.waiting("todo-1").contains("uncommitted todo-1.txt"));
        p.sh("git merge other || test -e .git/MERGE_HEAD; rm todo-1.txt");
        p.until("it names the merge", () -> p.waiting("todo-1").contains("A merge is under way"));

        p.git("merge", "--abort");
        p.landed("todo-1");
        assertThat(p.calls()).hasSize(1);
    }

    @Test
    void aHeldLockIsNamedAndNeverDeleted() {
        TestProject p = project(1, "work").commit().write(".git/index.lock", "");

        p.drain();

        assertThat(p.order("todo-1").path("reason").asText()).contains("index.lock");
        assertThat(p.directory.resolve(".git/index.lock")).exists();
        p.sh("rm .git/index.lock");
        p.drain();
        assertThat(p.landings()).containsExactly("todo-1");
        assertThat(p.git("status", "--porcelain")).isEmpty();
    }

    @Test
    void handEditsInTheBrainGetACommitOfTheirOwnWithoutEditorsLitter() {
        TestProject p = project(0, "cat brain/note.md >seen.txt").commit();
        p.write("brain/todos.md", TestProject.todos(1))
                .write("brain/note.md", "A note\n")
                .write("brain/.todos.md.swp", "x")
                .write("code.txt", "staged\n");
        p.git("add", "code.txt");

        p.drain();

        assertThat(p.git("show", "--name-only", "--format=", "main^").lines())
                .containsExactly("brain/note.md", "brain/todos.md");
        assertThat(p.read("seen.txt")).isEqualTo("A note\n");
        assertThat(p.git("status", "--porcelain").lines()).containsExactly("A  code.txt", "?? brain/.todos.md.swp");
    }

    @Test
    void aCommitMadeWhileTheCheckoutMovesStaysWholeAndTheOrderLandsOnIt() {
        TestProject p =
                project(1, "echo four >>README.md; work").gate("passes", "true").commit();
        // Git writes ORIG_HEAD after it has read the index, and before it writes the files.
        p.write(".git/hooks/reference-transaction", """
                        #!/bin/sh
                        [ "$1" = committed -a -d .git ] && grep -q ORIG_HEAD && mkdir ../control/once || exit 0
                        echo mine >mine.txt; git add mine.txt; git commit -qm mine -- mine.txt
                        """).sh("chmod +x .git/hooks/reference-transaction");
        p.write("staged.txt", "staged\n").git("add", "staged.txt");

        p.drain();

        assertThat(p.git("status", "--porcelain").lines()).containsExactly("A  staged.txt");
        assertThat(p.git("log", "--first-parent", "--format=%s").lines())
                .containsExactly("Land todo-1: Task 1", "mine", "Set up");
        assertThat(p.read("mine.txt") + p.read("README.md")).isEqualTo("mine\none\ntwo\nthree\nfour\n");
        assertThat(p.read("brain/todos.md")).contains("1. [x]");
    }

    /** Git has written the files by then, and can't move the branch: a commit is in its way, or it is refused. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aMoveThatFailsAfterTheEngineWasKilledIsTakenBackAtTheNextStart(boolean personCommits) {
        TestProject p = project(1, "echo four >>README.md; work").commit();
        p.write(".git/hooks/reference-transaction", """
                        #!/bin/sh
                        [ -d .git ] || exit 0
                        refs=$(cat)
                        case "$1 $refs" in
                          committed*ORIG_HEAD*)
                            mkdir ../control/once 2>/dev/null || exit 0
                            kill -9 $(cat .noodle/noodle.lock)
                            if %s; then echo mine >mine.txt; git add mine.txt; git commit -qm mine -- mine.txt; fi 2>/dev/null
                            echo $PPID >../control/git ;;
                          prepared*heads/main*) [ "$(cat ../control/git 2>/dev/null)" != $PPID ] ;;
                        esac
                        """.formatted(personCommits))
                .sh("chmod +x .git/hooks/reference-transaction");
        p.write("staged.txt", "staged\n").git("add", "staged.txt");
        p.attempt("start", "--until-idle");
        p.until(
                "git has given up",
                () -> p.sh("git --no-optional-locks status --porcelain").contains("A  todo-1")
                        && p.sh("ps -o stat= -p $(cat ../control/git) || true").matches("(?s)|Z.*"));
        if (!personCommits) {
            p.sh("touch -t 202001010000 .git/noodle-landing-*");
        }
        // The next landing has other records than those that are staged.
        p.gate("passes", "true");

        p.drain();

        assertThat(p.landings()).containsExactly("todo-1");
        assertThat(p.git("status", "--porcelain").lines()).containsExactly(" M .noodle.toml", "A  staged.txt");
        assertThat(p.files("main").contains("mine.txt")).isEqualTo(personCommits);
        assertThat(p.read("README.md")).isEqualTo("one\ntwo\nthree\nfour\n");
        assertThat(p.read("brain/todos.md")).contains("1. [x]");
    }

    @Test
    void aCommitThatGetsInAheadOfTheHandEditsMakesNoOrderWait() {
        TestProject p = project(1, "work; echo Edited >>\"$CTL/../project/brain/note.md\"")
                .write("brain/note.md", "A note\n")
                .commit();
        // Git filters the note after it has read the branch, and before it moves it.
        p.write(".git/info/attributes", "brain/note.md filter=race\n").write(".git/race", """
                [ -e .git/index.lock ] && mkdir ../control/once 2>/dev/null &&
                  git update-ref HEAD $(git commit-tree -p HEAD -m mine HEAD^{tree} </dev/null)
                cat
                """);
        p.git("config", "filter.race.clean", "[ -d .git ] && exec sh .git/race; cat");

        p.drain();

        assertThat(p.git("log", "--first-parent", "--format=%s").lines())
                .hasSize(4)
                .startsWith("Land todo-1: Task 1")
                .endsWith("mine", "Set up");
        assertThat(p.git("show", "main:brain/note.md")).isEqualTo("A note\nEdited");
    }

    @Test
    void aLineSavedWhileTheCheckoutMovesIsKept() {
        TestProject p = project(1, "work").commit();
        p.write(
                        ".git/hooks/post-merge",
                        "#!/bin/sh\ngrep -q Meanwhile brain/todos.md || echo '2. [ ] Meanwhile #hold' >>brain/todos.md\n")
                .sh("chmod +x .git/hooks/post-merge");

        p.drain();

        assertThat(p.read("brain/todos.md")).isEqualTo("# Todos\n\n1. [x] Task 1\n2. [ ] Meanwhile #hold\n");
    }

    @Test
    void aSlowHookIsNamedHoldsUpNoSessionAndIsNotCutOff() {
        TestProject p = project(1, "work").commit();
        p.write(
                        ".git/hooks/post-merge",
                        "#!/bin/sh\nuntil [ -e ../control/go -o ! -d ../control ]; do sleep 0.05; done\n")
                .sh("chmod +x .git/hooks/post-merge");
        Process loop = p.start("start", "--until-idle");
        p.until("the status names it", () -> p.read(".noodle/status.json").contains("post-merge hook"));

        p.noodle("todo", "add", "Task 2");
        p.until("the next session", () -> p.calls().size() == 2);
        assertThat(p.landings()).containsExactly("todo-1");

        p.signal("go");
        p.until("the run ends", () -> !loop.isAlive());
        assertThat(p.landings()).containsExactly("todo-1", "todo-2");
        assertThat(p.read(".noodle/status.json")).doesNotContain("post-merge hook");
    }

    @Test
    void aKillBetweenTheCommitAndTheTickIsFinishedAtTheNextStartEvenWithoutTheRuntimeFolder() {
        TestProject p = project(1, "work").commit();
        p.write(".git/hooks/post-merge", "#!/bin/sh\nkill -9 $(cat .noodle/noodle.lock)\n")
                .sh("chmod +x .git/hooks/post-merge");
        p.drain(137);
        assertThat(p.read("brain/todos.md")).contains("1. [ ]");
        p.sh("rm -r .git/hooks/post-merge .noodle");

        p.drain();

        assertThat(p.landings()).containsExactly("todo-1");
        assertThat(p.calls()).hasSize(1);
        assertThat(p.read("brain/todos.md")).contains("1. [x]");
        assertThat(p.git("status", "--porcelain") + p.git("branch", "--list", "noodle/*"))
                .isEmpty();
    }

    @Test
    void aSaveFromAStaleEditorKeepsItsNewTodoAndRepeatsNoWork() {
        TestProject p = project(2, "work $ID.$N.txt").commit();
        p.drain();

        p.write("brain/todos.md", TestProject.todos(3));
        assertThat(p.drain().err()).contains("saved from an older copy");

        assertThat(p.landings()).containsExactlyInAnyOrder("todo-1", "todo-2", "todo-3");
        p.write("brain/todos.md", p.read("brain/todos.md").replace("3. [x]", "3. [ ]"));
        p.drain();
        assertThat(p.files("main")).as("an untick by itself reopens").contains("todo-3.2.txt");
    }

    @Test
    void aReadOnlyBacklogHoldsTheLandingAndIsLeftAlone() {
        TestProject p = project(1, "work").commit();
        p.sh("chmod a-w brain/todos.md");

        p.drain();

        assertThat(p.order("todo-1").path("reason").asText()).contains("brain/todos.md is read-only");
        assertThat(p.landings()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-16LE", "windows-1252", "autocrlf"})
    void aBacklogKeepsItsEncodingAndLineEnds(String form) throws IOException {
        Charset charset = form.equals("autocrlf") ? UTF_8 : Charset.forName(form);
        String text = (form.startsWith("UTF-16") ? "\uFEFF" : "") + "1. [ ] Café\r\n2. [ ] Crème\r\n";
        TestProject p = project(0, "work").write("brain/todos.md", text.getBytes(charset));
        p.git("config", "core.autocrlf", Boolean.toString(form.equals("autocrlf")));

        p.commit().drain();

        assertThat(Files.readAllBytes(p.directory.resolve("brain/todos.md")))
                .isEqualTo(text.replace("[ ]", "[x]").getBytes(charset));
        assertThat(p.read("brain/changelog.md")).contains("Café");
        assertThat(p.git("status", "--porcelain")).isEmpty();
    }
}
