package dev.noodle.team;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.brain.plans.PlanFeedback;
import dev.noodle.checkout.Checkout;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.control.RequestedRevert;
import dev.noodle.e2e.TestProject;
import dev.noodle.files.TextFiles;
import dev.noodle.files.Threads;
import dev.noodle.loop.Engine;
import dev.noodle.orders.Event;
import dev.noodle.setup.Doctor;
import dev.noodle.setup.DoctorCheck;
import dev.noodle.state.OpenProject;
import dev.noodle.status.Need;
import dev.noodle.trackers.standin.GitHubStandIn;
import dev.noodle.trackers.standin.StandIn;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TeamTest extends TeamFixture {
    @ParameterizedTest
    @ValueSource(strings = {"merge", "squash"})
    void twoPeopleAddTheSameNumberAndEachTodoIsPaidForOnce(String land) {
        team(project(2, "work").set("git.land", "'" + land + "'").set("concurrency.max_concurrency", "1"));
        append("ann", "3. [ ] From Ann");
        append("bob", "3. [ ] From Bob");
        Member ann = start("ann", Engine.Until.IDLE, Duration.ZERO);
        drain("bob", Duration.ofHours(-3));
        ann.end();
        drain("ann");
        drain("bob");

        assertThat(clones.remoteTodos())
                .contains("[x] From Ann", "[x] From Bob")
                .doesNotContain("[ ]");
        assertThat(p.landings()).containsExactlyInAnyOrder("todo-1", "todo-2", "todo-3", "todo-4");
        assertThat(p.calls()).hasSize(4);
        assertThat(p.git("log", "--merges", "main").isEmpty()).isEqualTo(land.equals("squash"));
        assertThat(clones.remoteBranches()).containsExactly("main");
        assertThat(List.of(tip("ann"), tip("bob"))).containsOnly(tip("origin.git"));
    }

    @Test
    void unpushedCodeStaysHereWhileTheBacklogAndTheWorkGoOut() {
        team(project(1, "ls >\"$CTL/$ID.saw\"; work"));
        append("ann", "2. [ ] Second (depends on #1)");
        p.sh("echo mine >mine.txt; git add .; git commit -qm 'my own words'");
        String mine = tip("ann");
        Member ann = drain("ann");

        assertThat(clones.remote().landings()).containsExactly("todo-1", "todo-2");
        assertThat(p.git("rev-list", "--all", "--objects")).doesNotContain("mine.txt");
        assertThat(p.git("log", "--all")).doesNotContain("my own words");
        assertThat(TextFiles.read(p.control.resolve("todo-2.saw")).orElseThrow())
                .contains("todo-1.txt")
                .doesNotContain("mine.txt");
        assertThat(ann.said()).contains("commits with code that origin/main lacks");
        String remote = tip("origin.git");
        assertThat(clones.in("ann").git("log", "-1", "--format=%P")).isEqualTo(remote + " " + mine);
        assertThat(p.read("mine.txt")).isEqualTo("mine\n");
    }

    @Test
    void anOrderWhoseAgentMergedUnpushedCodeIsNotPushed() {
        team(project(1, "git merge -q --no-edit main; work"));
        clones.in("ann").sh("echo mine >mine.txt; git add .; git commit -qm mine");
        assertThat(drain("ann").said()).contains("Its branch holds commits of your main that origin/main lacks");
        assertThat(clones.remote().git("rev-list", "--all", "--objects")).doesNotContain("mine.txt");
    }

    @Test
    void aLostRaceIsMergedAndGatedAgain() {
        team(project(1, "work")
                .set("limits.attempts", "1")
                .gate("apart", "! { test -e theirs.txt && test -e todo-1.txt; }"));
        clones.in("bob").sh("touch theirs.txt; git add .; git commit -qm theirs; git push -q origin main:refs/on/way");
        // The teammate's push gets there while the landing's is under way.
        refuse(
                "[ $ref = refs/heads/main ] && git rev-parse -q --verify refs/on/way && env -u GIT_QUARANTINE_PATH git update-ref $ref refs/on/way && env -u GIT_QUARANTINE_PATH git update-ref -d refs/on/way");
        drain("ann");

        assertThat(clones.remoteTodos()).contains("[ ] Task 1 #failed");
        assertThat(p.files("main"))
                .contains("theirs.txt", ".protocols/todo-1/progress.md")
                .doesNotContain("todo-1.txt");
        assertThat(clones.remoteBranches()).containsExactly("main", "noodle/todo-1");
        assertThat(tip("ann")).isEqualTo(tip("origin.git"));

        clones.in("bob")
                .sh(
                        "git pull -q; git rm -q theirs.txt; sed -i 's/ #failed//' brain/todos.md; git commit -qam again; git push -q");
        p.agent("test -e todo-1.txt && work more.txt");
        String said = drain("bob").said();
        assertThat(clones.remote().files("main")).as(said).contains("todo-1.txt", "more.txt");
        assertThat(clones.remoteBranches()).containsExactly("main");
    }

    @Test
    void aFailedTodoIsTakenUpElsewhereWhileItsFirstLoopStillRuns() {
        team(project(1, "work; exit 1").set("limits.attempts", "1"));
        Member ann = start("ann");
        ann.says("state=failed");
        p.until("the claim is let go of", () -> clones.remoteBranches().equals(List.of("main", "noodle/todo-1")));

        clones.in("bob").sh("git pull -q; sed -i 's/ #failed//' brain/todos.md; git commit -qam again; git push -q");
        p.agent("test -e todo-1.txt && work more.txt");
        String said = drain("bob").said();
        assertThat(clones.remote().files("main")).as(said).contains("todo-1.txt", "more.txt");
    }

    @Test
    void aDirtyCheckoutIsLeftAloneAndWhatWasSharedMeanwhileIsNotSharedTwice() {
        team(project(1, "work README.md"));
        clones.in("ann").write("README.md", "half typed\n");
        clones.in("bob")
                .sh("echo note >brain/note.md; echo theirs >README.md; git add .; git commit -qm note; git push -q");
        append("ann", "2. [ ] Later #hold");
        Member ann = drain("ann");
        assertThat(ann.said())
                .contains("It is on origin/main, which your checkout has yet to take in", "your uncommitted README.md");
        assertThat(ann.needs()).extracting(Need::kind).contains(Need.Kind.OBSTRUCTED);
        assertThat(clones.in("ann").read("README.md")).isEqualTo("half typed\n");
        assertThat(clones.remoteTodos()).contains("[x] Task 1", "2. [ ] Later");

        clones.in("bob").sh("git pull -q; sed -i '/Later/d' brain/todos.md; git commit -qam drop; git push -q");
        clones.in("ann").git("checkout", "README.md");
        assertThat(drain("ann").said()).contains("orders=[]", "kept=[]");
        assertThat(clones.remoteTodos()).doesNotContain("Later");
        assertThat(tip("ann")).isEqualTo(tip("origin.git"));
        assertThat(p.calls()).hasSize(1);
    }

    @Test
    void aLapsedClaimIsTakenOverFromThePushedBranchAndItsCloneWakesToThat() {
        team(quick(1, "case $SKILL in execute) work;; check) signal checking.$N; await go.$N;; esac")
                .skill("check", "")
                .set("pipeline.stages", "['execute', 'check']"));
        Member ann = start("ann");
        p.signalled("checking.1");
        ann.stop();

        // However wrong a clock is, a claim that it sees for the first time has not lapsed.
        assertThat(drain("bob", Duration.ofDays(2)).said()).contains("is claimed by ann in another clone, as todo-1");
        assertThat(p.calls()).hasSize(2);
        Member bob = start("bob", Engine.Until.IDLE, Duration.ofDays(2).plusMinutes(15));
        p.signalled("checking.2");
        assertThat(drain("ann", Duration.ofHours(1)).said()).contains("state=cancelled", "is claimed by bob");
        p.signal("go.2");
        bob.end();
        drain("ann");

        assertThat(p.calls()).containsExactly("todo-1 execute", "todo-1 check", "todo-1 check");
        assertThat(clones.remote().landings()).containsExactly("todo-1");
        assertThat(clones.remoteBranches()).containsExactly("main");
        assertThat(clones.in("ann").files("noodle/todo-1")).contains("todo-1.txt");
    }

    @Test
    void anOrderThatWaitsForReviewKeepsItsClaimForDaysOnAHostThatOnlyLetsBranchesGrow() {
        team(project(1, "work").set("mode", "'supervised'"));
        refuse("case $ref in refs/heads/*) false;; esac || { [ $old != " + "0".repeat(40)
                + " ] && ! git merge-base --is-ancestor $old $new; }");
        drain("ann");
        drain("bob");
        assertThat(drain("bob", Duration.ofDays(3)).said()).contains("as todo-1, which waits for them");
        clones.in("ann").accept("todo-1");
        assertThat(drain("ann").said()).contains("warnings=[]");

        assertThat(p.calls()).hasSize(1);
        assertThat(clones.remote().landings()).containsExactly("todo-1");
        assertThat(p.git("show", "noodle/claims.main:claims.json")).doesNotContain("todo-1");
    }

    @Test
    void offlineAndRefusedWorkWaitsAndSaysSo() {
        team(quick(2, "signal began; await go; work").set("concurrency.max_concurrency", "1"));
        Member ann = start("ann");
        p.signalled("began");
        refuse("[ $ref = refs/heads/main ]");
        clones.in("ann").git("remote", "set-url", "origin", "../nowhere");
        p.signal("go");
        ann.says("reason=origin/main can't be reached");
        ann.says("It can't be claimed now");
        ann.says(TeamView.WAITS);
        assertThat(ann.needs()).extracting(Need::title).contains("Task 1", "The sync with the team waits");
        assertThat(p.calls()).hasSize(1);

        p.git("remote", "set-url", "origin", "../origin.git");
        ann.says("reason=origin refused a push to main: remote: protected branch");
        assertThat(clones.in("ann").landings()).isEmpty();
        refuse("false");
        ann.says("Nothing to do");
        assertThat(clones.remote().landings()).containsExactlyInAnyOrder("todo-1", "todo-2");
    }

    @Test
    void aRemoteThatStaysOutOfReachIsLoggedOnce() throws IOException {
        team(quick(1, "work"));
        // A port that is bound and not listened on refuses every connection.
        try (Socket closed = new Socket()) {
            closed.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
            clones.in("ann").git("remote", "set-url", "origin", "http://127.0.0.1:" + closed.getLocalPort() + "/x");
            Member ann = start("ann");
            ann.says(TeamView.WAITS);
            ann.stop();
            assertThat(ann.warned())
                    .singleElement()
                    .asString()
                    .contains("can't be reached")
                    .doesNotContainPattern("\\d ms");
        }
    }

    @Test
    void aTicketThatATeammateHadIsReadBeforeItsFirstSessionHere() {
        p = quick(0, "ls \"$NOODLE_EVIDENCE_DIR/attachments\" >files.txt 2>&1; signal began; await go");
        try (GitHubStandIn hub = new GitHubStandIn()) {
            p.environment.putAll(hub.environment());
            hub.toml("allowed_users = ['maintainer']")
                    .lines()
                    .filter(line -> line.contains(" = "))
                    .map(line -> line.split(" = ", 2))
                    .forEach(pair -> p.set("tracker." + pair[0], pair[1]));
            team(p.set("tracker.interval", "'1h'"));
            Member bob = start("bob");
            bob.says("Nothing to do");
            p.until(
                    "the empty queue is listed",
                    () -> hub.calls().stream().anyMatch(call -> call.path().endsWith("/issues")));

            String key = hub.open(StandIn.MAINTAINER, "Health", "");
            String file = hub.attach(key, StandIn.MAINTAINER, "run.log", new byte[] {'x'});
            // The download is slow, so that a session which does not wait for it comes first.
            hub.watch(call -> Threads.pause(Duration.ofSeconds(call.path().equals(file) ? 2 : 0)));
            append("ann", "1. [ ] Health <!-- ticket:" + key + " -->");
            p.commit().sh("git pull -q --rebase; git push -q");
            p.signalled("began");

            assertThat(clones.in("bob").read(".worktrees/todo-1/files.txt")).contains("run.log");
            bob.stop();
        }
    }

    @Test
    void anOrderThatTheHostRefusesKeepsNoOtherBack() {
        team(project(2, "work").set("mode", "'supervised'"));
        drain("ann");
        refuse("[ $ref = refs/heads/main ] && git cat-file -e $new:todo-1.txt 2>/dev/null");
        clones.in("ann").accept("todo-1", "todo-2");
        assertThat(drain("ann").needs()).singleElement().extracting(Need::id).isEqualTo("todo-1");
        assertThat(clones.remote().landings()).containsExactly("todo-2");
    }

    @Test
    void aHoldFreesAnOrderThatWaitsForSomebodyWhoIsAway() {
        team(project(1, "work").set("mode", "'supervised'"));
        drain("ann");
        clones.in("bob").write("brain/todos.md", TestProject.todos(1).replace("Task 1", "Task 1 #hold"));
        drain("bob");
        clones.in("bob").write("brain/todos.md", TestProject.todos(1));
        assertThat(drain("bob").needs()).singleElement().extracting(Need::kind).isEqualTo(Need.Kind.REVIEW);
        assertThat(p.calls()).hasSize(1);
    }

    @Test
    void aPlanIsPushedAndOneCloneRevisesIt() {
        team(project("1. [ ] Big #needs_plan\n", """
       mkdir -p brain/plans
       [ $N = 1 ] || { signal revising; await go; }
       printf '# Big\\n\\n## Phase 1: Do it\\n\\nDraft %s.\\n' $N >brain/plans/big.md; save""")
                .set("plans.review", "false")
                .set("plans.approval", "'required'"));
        drain("ann");
        assertThat(clones.remoteTodos()).contains("[[plans/big]]");
        clones.in("ann")
                .write("brain/plans/big.md", PlanFeedback.add(p.read("brain/plans/big.md"), "Shorter, please."));
        Member ann = start("ann", Engine.Until.IDLE, Duration.ZERO);
        p.signalled("revising");
        drain("bob");
        assertThat(clones.in("bob").read("brain/plans/big.md")).contains("Shorter, please.");
        p.signal("go");
        ann.end();
        assertThat(p.calls()).hasSize(2);
        assertThat(clones.remote().git("show", "main:brain/plans/big.md")).contains("Draft 2.");
    }

    @Test
    void theDoctorLooksAtTheRemote() {
        team(project(0, "work"));
        clones.in("ann").git("remote", "set-url", "origin", "../nowhere");
        List<DoctorCheck> checks = new ArrayList<>();
        Doctor.examine(new Project(p.directory, p.environment), checks::add);
        assertThat(checks)
                .extracting(DoctorCheck::message)
                .anyMatch(text -> text.contains("Set branch = \"main\""))
                .anyMatch(text -> text.startsWith("No todo can be claimed, since origin can't be reached."));
    }

    @Test
    void secretsAreNeverPushed() {
        String key = "ghp_" + "a1B2".repeat(9);
        team(project(1, "echo " + key + " >key.txt; echo $N >n.txt; save"));
        assertThat(drain("ann").said()).contains("kind=secret");
        clones.in("ann").write("brain/note.md", "Use " + key.replace('a', 'c') + "\n");
        assertThat(drain("ann").said()).contains("Your edits in the brain are not pushed. brain/note.md: It holds");
        clones.in("ann").write("brain/note.md", "Ask for the token.\n");
        drain("ann");

        assertThat(clones.remote().git("show", "main:brain/note.md")).isEqualTo("Ask for the token.");
        assertThat(p.git("log", "--all", "-p")).doesNotContain("ghp_");
    }

    @Test
    void workWithAFindingIsPushedOnceItIsAccepted() {
        team(project(1, "work listed.txt").set("review.paths", "['listed.txt']"));
        refuse("[ $ref = refs/heads/main ]");
        drain("ann");
        assertThat(clones.remote().git("rev-list", "--all", "--objects")).doesNotContain("listed.txt");

        clones.in("ann").accept("todo-1");
        drain("ann");

        assertThat(clones.remote().files("noodle/todo-1")).contains("listed.txt");
    }

    @Test
    void aScheduledSkillRunsOnceForTheTeam() {
        team(project(0, "true").skill("sweep", "schedule: every 1h"));
        drain("ann");
        drain("bob", Duration.ofMinutes(5));
        assertThat(p.calls()).hasSize(1);
        drain("bob", Duration.ofMinutes(70));
        drain("ann", Duration.ofMinutes(71));
        assertThat(p.calls()).hasSize(2);
    }

    @Test
    void aRevertIsPushedAndOnceWorksWhatTheTeamAdded() {
        team(project(0, "work"));
        append("bob", "1. [ ] Task 1");
        p.sh("git commit -qam add; git push -q");
        start("ann", Engine.Until.ONCE, Duration.ZERO).end();
        Project project = new Project(p.top.resolve("ann"), p.environment);
        try (OpenProject open = OpenProject.open(project, Config.load(project))) {
            assertThat(RequestedRevert.of(open.repo(), "todo-1", "")
                            .commit()
                            .land(new Checkout(open.repo(), notice -> {}), line -> {}))
                    .isInstanceOf(Event.Landed.class);
        }
        assertThat(clones.remoteTodos()).contains("[ ] Task 1 #hold");
        assertThat(p.files("main")).doesNotContain("todo-1.txt");
        assertThat(tip("ann")).isEqualTo(tip("origin.git"));
    }

    @Test
    void ofTwoRewordingsTheLaterStandsAndAConflictInANoteWaitsForThePerson() {
        team(project("1. [ ] Old words #hold\n", "work").write("brain/note.md", "old\n"));
        clones.in("bob").sh("sed -i 's/Old/Good/' brain/todos.md; git commit -qam words; git push -q");
        clones.in("ann").write("brain/todos.md", "1. [ ] Better words #hold\n");
        drain("ann");
        assertThat(clones.remoteTodos()).isEqualTo("1. [ ] Better words #hold");

        clones.in("bob").sh("git pull -q; echo bob >brain/note.md; git commit -qam note; git push -q");
        clones.in("ann").write("brain/note.md", "ann\n");
        Member ann = drain("ann");
        assertThat(ann.needs())
                .singleElement()
                .extracting(Need::reason)
                .asString()
                .contains("conflicts with origin/main in brain/note.md");
        assertThat(clones.in("ann").read("brain/note.md")).isEqualTo("ann\n");
        assertThat(clones.remote().git("show", "main:brain/note.md")).isEqualTo("bob");

        clones.in("bob").sh("touch theirs.txt; git add .; git commit -qm code; git push -q");
        clones.in("ann").sh("git pull -q --no-rebase || true; echo both >brain/note.md; git commit -qam resolve");
        assertThat(drain("ann").said()).contains("warnings=[]");
        assertThat(clones.remote().git("show", "main:brain/note.md")).isEqualTo("both");
        assertThat(tip("ann")).isEqualTo(tip("origin.git"));
    }

    @Test
    void aTicketIsClaimedByItsKeyOnABranchThatTheRemoteLackedAtFirst() {
        team(project(0, "signal began; await go; work").set("git.branch", "'shared'"));
        clones.in("ann").sh("git checkout -qb shared; echo mine >mine.txt; git add .; git commit -qm mine");
        append("ann", "1. [ ] Fix it <!-- ticket:ABC-7 -->");
        Member ann = start("ann", Engine.Until.IDLE, Duration.ZERO);
        p.signalled("began");
        clones.in("bob").sh("git pull -q; git checkout -q shared");
        p.write("brain/todos.md", "1. [ ] Other #hold\n2. [ ] In new words <!-- ticket:ABC-7 -->\n");
        assertThat(drain("bob").said()).contains("id=2, title=In new words, reason=is claimed by ann");
        ann.stop();
        assertThat(p.calls()).hasSize(1);
        assertThat(clones.remote().git("rev-list", "--all", "--objects")).doesNotContain("mine.txt");
    }

    @Test
    void withoutSyncATargetThatIsBehindIsWarnedOf() {
        team(project(0, "work"));
        clones.in("bob").sh("touch theirs.txt; git add .; git commit -qm theirs; git push -q");
        clones.in("ann").set("git.sync", "false").git("fetch", "-q");
        assertThat(drain("ann").said()).contains("main is behind origin/main");
        p.git("merge", "-q", "origin/main");
        assertThat(drain("ann").said()).doesNotContain("behind");
    }

    @Test
    void theClaimsBranchShedsItsHistoryAndKeepsItsClaims() {
        team(project(2, "work")
                .set("mode", "'supervised'")
                .set("concurrency.max_in_review", "1")
                .set("concurrency.max_concurrency", "1"));
        drain("ann");
        clones.in("bob")
                .sh(
                        "git fetch -q; git worktree add -q ../claims noodle/claims.main; cd ../claims;"
                                + " sed -i 's/\"commits\" *: *[0-9]*/\"commits\": 200/' claims.json; git commit -qam Aged; git push -q");

        drain("bob");

        assertThat(clones.remote().git("log", "--format=%s", "noodle/claims.main"))
                .doesNotContain("Aged");
        assertThat(p.git("show", "noodle/claims.main:claims.json")).contains("todo-1", "todo-2");
        assertThat(p.calls()).containsExactly("todo-1 execute", "todo-2 execute");
    }
}
