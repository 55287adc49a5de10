package dev.noodle.workspace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.noodle.Tools;
import dev.noodle.agents.SessionRequest;
import dev.noodle.agents.SessionResult;
import dev.noodle.files.BadInput;
import dev.noodle.files.Folders;
import dev.noodle.kit.Namespace;
import dev.noodle.orders.Order;
import dev.noodle.repo.ProjectRepo;
import dev.noodle.repo.RunContext;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Sessions and commands in the real sandbox. The project and its made-up home lie in the temporary folder. */
class SandboxTest extends WorkspaceFixture {
    private static final Order ORDER = order("todo-1");
    private static final String BRANCH = "noodle/todo-1";

    private Workspaces workspaces;
    private int count;

    @BeforeEach
    void requireSandbox() {
        p.sandboxed();
    }

    private void begin() {
        Folders.createIgnored(p.directory.resolve(".noodle"));
        p.commit();
        workspaces = start();
    }

    private CompletableFuture<SessionResult> launch(Order order, String script) {
        Workspaces.Prepared prepared = workspaces.prepare(order, 0);
        CompletableFuture<SessionResult> result = new CompletableFuture<>();
        sessions()
                .start(
                        new SessionRequest(
                                "session-" + ++count,
                                "script",
                                null,
                                "CTL='" + p.control + "' P=$NOODLE_PROJECT_DIR; set -e\n" + script,
                                "",
                                prepared.worktree().projectDir(),
                                prepared.variables(),
                                prepared.writable(),
                                null,
                                false,
                                "process",
                                null,
                                null,
                                null),
                        result::complete);
        return result;
    }

    /** Runs a script as a session, in which every line must succeed, and gives what it printed. */
    private String inside(Order order, String script) {
        SessionResult result = launch(order, script).join();
        assertThat(result.kind()).as(result.message()).isEqualTo(SessionResult.Kind.SUCCEEDED);
        return result.message();
    }

    private CollectedWork work(String script) {
        inside(ORDER, script);
        return workspaces.harvest(ORDER, 0, true);
    }

    private Gates.Result gate(String command) {
        ProjectRepo repo = open();
        return Gates.run(
                repo, Map.of("test", command), new Gates.Tested(RunContext.apart(repo.tip()), repo.tip(), "", false));
    }

    private List<String> subjects() {
        return p.git("log", "--format=%s", "main.." + BRANCH).lines().toList();
    }

    @Test
    void gitWorksAsUsualAndOnlyTheOrdersBranchMoves() {
        begin();
        p.git("branch", "mine");
        p.sh(
                "echo private >README.md; git stash -q; echo later >later; git add later; git commit -qm later; git branch news; git reset -q --hard HEAD~");
        String outside =
                "git for-each-ref refs/heads/main refs/heads/mine refs/heads/side refs/stash refs/tags; cat .git/config; ls .git/hooks";
        String before = p.sh(outside);

        CollectedWork work = work("""
                test -z "$(git stash list)"
                echo a >a; git add a; git commit -qm first; git commit -q --amend -m amended
                echo b >>a; git stash -q; git rebase -q news; git stash pop -q; git commit -qam second
                git checkout -qb side; echo s >s; git add s; git commit -qm aside; git checkout -q -
                git gc -q; echo c >c; git add c; git commit -qm third; git revert --no-edit HEAD
                git update-ref refs/heads/main HEAD; git branch -qD mine; git tag v1
                git config user.email bot@example.invalid; echo true >"$P/.git/hooks/post-merge"
                echo left >left""");

        assertThat(work.defects()).isEmpty();
        assertThat(subjects())
                .contains("amended", "second", "aside", "third", "later", WorktreeSaver.SAVE)
                .doesNotContain("first");
        assertThat(p.files(BRANCH)).contains("a", "s", "left").doesNotContain("c");
        assertThat(p.sh(outside)).isEqualTo(before);
        p.git("fsck", "--strict");
        assertThat(land(workspaces, ORDER)).isEmpty();
    }

    @Test
    void itWritesOnlyItsOwnWorkItsEvidenceAndTheCaches() {
        p.set("worktree.dir", "'~/trees'")
                .write("../home/.npm/old", "")
                .write("../home/.cargo/bin/cargo", "")
                .write("../home/.profile", "");
        begin();
        Path other = workspaces.prepare(order("todo-2"), 0).worktree().path();

        String written = inside(ORDER, """
                for file in "$P/README.md" "$P/new" '%s/new' ../new .git "$P/.noodle/control.ndjson" "$P/.noodle/orders-next.json" \\
                    "$P/.noodle/sessions/session-1/result.json" /run/noodle/git/objects/new ~/.profile ~/.cargo/bin/cargo \\
                    own "$NOODLE_EVIDENCE_DIR/proof" ~/.npm/cached ~/.scratch /tmp/scratch; do
                  if (echo x >>"$file") 2>/dev/null; then basename "$file"; fi
                done""".formatted(other));

        assertThat(written.lines()).containsExactly("own", "proof", "cached", ".scratch", "scratch");
        assertThat(p.read(".noodle/evidence/todo-1/proof") + p.read("../home/.npm/cached"))
                .isEqualTo("x\nx\n");
        assertThat(p.top.resolve("home/.scratch")).doesNotExist();
    }

    @Test
    void keysAndTokensAreHiddenEvenIfTheyAreReplacedMeanwhile() {
        List<String> files = List.of(
                ".ssh/id",
                ".git-credentials",
                ".config/gh/hosts.yml",
                ".cargo/credentials.toml",
                ".claude/.credentials.json",
                "private/diary",
                "dotfiles/aws/key");
        files.forEach(name -> p.write("../home/" + name, "made-up secret\n"));
        p.write("../home/notes/open", "made-up note\n")
                .set("sandbox.hidden", "['~/private']")
                .write(".noodle/ui-token", "made-up secret\n");
        p.sh("ln -s dotfiles/aws ../home/.aws");
        p.git("remote", "add", "origin", "https://me:made-up-secret@example.invalid/x.git");
        p.environment.put("AWS_SECRET_ACCESS_KEY", "made-up secret");
        begin();

        var session = launch(ORDER, """
                : >$CTL/started; until [ -e $CTL/go ]; do sleep 0.05; done
                { grep -Rhs made-up ~ "$P/.noodle/ui-token" "$P/.git/config" || true; env | grep made-up || true; git remote get-url origin; } | sort -u""");
        p.signalled("started");
        Stream.of("../home/.git-credentials", "../home/.netrc", ".noodle/ui-token")
                .forEach(name -> p.write(name, "made-up new secret\n"));
        p.signal("go");

        assertThat(session.join().message().lines()).containsExactly("https://example.invalid/x.git", "made-up note");
    }

    @Test
    void aLinkThatOneSessionLeavesOpensNothingToTheNext() {
        p.write("../home/.cache/old", "").write("../home/notes/mine", "").write("../socket/made-up", "");
        p.environment.put("GOCACHE", p.top.resolve("home/.cache/go").toString());
        begin();
        work("ln -s ~/notes ~/.cache/go; ln -s $P/../socket ~/.cache/noodle");

        assertThat(inside(
                        ORDER,
                        "touch ~/notes/mine 2>/dev/null && echo written; ls ~/.cache/noodle/ 2>/dev/null || true"))
                .isEmpty();
    }

    @Test
    void aConflictIsResolvedInsideAndAMergeMayBeLeftUnfinished() {
        begin();
        Order order = with(
                ORDER,
                "work",
                work("echo ours >README.md; git commit -qam ours").work());
        p.write("README.md", "theirs\n").commit();
        order = with(order, "work", order.work().pending(List.of("refs/heads/main"), List.of()));

        assertThat(inside(order, "git status --porcelain; echo both >README.md"))
                .isEqualTo("UU README.md");
        assertThat(workspaces.harvest(order, 0, true).defects()).isEmpty();
        assertThat(p.git("rev-parse", BRANCH + "^2")).isEqualTo(p.git("rev-parse", "main"));

        p.write("README.md", "again\n").commit();
        assertThat(work("git merge main || true").defects()).containsExactly("Conflict markers are left in README.md.");
        assertThat(p.git("rev-parse", BRANCH + "^2")).isEqualTo(p.git("rev-parse", "main"));
    }

    @Test
    void aStashIsThereForTheNextSessionAndAnUnfinishedRebaseLosesNothing() {
        begin();
        p.sh("git checkout -qb news; echo theirs >README.md; git commit -qam theirs; git checkout -q main");
        work("echo ours >README.md; git commit -qam ours; echo idea >idea; git stash -qu");
        p.git("gc", "-q", "--prune=now");

        assertThat(inside(ORDER, "git stash pop >/dev/null; cat idea; git rebase news >/dev/null 2>&1 || true"))
                .isEqualTo("idea");
        workspaces.harvest(ORDER, 0, false);

        assertThat(subjects()).contains("ours");
        assertThat(p.git("log", "--format=", "--name-only", "--glob=refs/noodle/set-aside/todo-1")
                        .lines())
                .contains("idea");
        assertThat(p.git("stash", "list")).isEmpty();
    }

    @Test
    void commitsSurviveADeletedWorktreeAndAPersonsCommitMeanwhile() {
        begin();
        inside(ORDER, "echo a >a; git add a; git commit -qm agent");
        p.sh("cd .worktrees/todo-1; echo p >p; git add p; git commit -qm person");
        assertThat(workspaces.harvest(ORDER, 0, true).defects()).isEmpty();

        inside(ORDER, "echo b >b; git add b; git commit -qm again");
        Folders.delete(p.directory.resolve(".worktrees"));
        workspaces.harvest(ORDER, 0, false);

        assertThat(subjects()).contains("agent", "person", "again");
        assertThat(p.files(BRANCH)).contains("a", "p", "b");
    }

    @Test
    void largeFilesAndSubmodulesGoInAndComeOut() {
        Tools.program("git-lfs");
        p.sh("""
                git lfs install --local; git lfs track '*.bin'; echo old >old.bin
                git init -q ../library; cd ../library; echo v1 >v; git add v; git commit -qm v1; cd -
                git -c protocol.file.allow=always submodule -q add "$PWD/../library" library""");
        begin();

        CollectedWork work = work("""
                rm old.bin; git checkout -q old.bin; test "$(cat old.bin library/v | xargs)" = 'old v1'
                test -z "$(find "$(git rev-parse --git-dir)/modules" -type f -links +1)"
                echo new >new.bin; cd library; echo v2 >v; git commit -qam v2; cd ..; git add -A; git commit -qm both""");

        assertThat(work.defects()).isEmpty();
        assertThat(p.git("show", BRANCH + ":new.bin")).startsWith("version https://git-lfs");
        ProjectRepo repo = open();
        String tip = p.git("rev-parse", BRANCH);
        assertThat(Gates.run(
                                repo,
                                Map.of("test", "test \"$(cat new.bin library/v | xargs)\" = 'new v2'"),
                                new Gates.Tested(RunContext.of("todo-1", repo.tip()), tip, "", false))
                        .failure())
                .isEmpty();
    }

    @Test
    void gitOutsideRunsNothingThatWasWrittenInside() {
        p.git("config", "core.hooksPath", "hooks");
        p.write(".gitignore", "*.draft\n");
        begin();

        work("""
                run="touch '$P/../ran'"
                mkdir hooks; for hook in pre-commit post-index-change reference-transaction; do
                  printf '#!/bin/sh\\n%s\\ntrue\\n' "$run" >hooks/$hook; chmod +x hooks/$hook; done
                git init -q inner; cd inner; echo '* filter=x' >.gitattributes; echo 1 >f; git add -A; git commit -qm inner; cd ..
                git add inner 2>/dev/null; git commit -qm nested
                git -C inner config core.fsmonitor "$run"; git -C inner config filter.x.clean "$run; cat"; touch -d 2001-01-01 inner/f
                git config core.fsmonitor "$run"
                ln -s "$P/../elsewhere" "$NOODLE_EVIDENCE_DIR/ignored"; echo x >a.draft; echo left >left""");
        Folders.create(p.top.resolve("elsewhere"));
        new IgnoredFiles(
                        open(),
                        workspaces.worktree(ORDER),
                        workspaces.worktree(ORDER).stateWithIgnored())
                .rescue("todo-1");

        // An index with a path that leads out of the worktree.
        inside(ORDER, """
                git update-index --add --cacheinfo "100644,$(git hash-object -w left),00/00/00/victim"
                index=$(git rev-parse --git-path index)
                head -c -20 "$index" | LC_ALL=C sed 's|00/00/00/|../../../|' >/tmp/index
                for byte in $(sha1sum </tmp/index | cut -c1-40 | sed 's/../& /g'); do printf "\\\\$(printf %o 0x$byte)"; done >/tmp/sum
                cat /tmp/index /tmp/sum >"$index"; git ls-files 2>/dev/null | grep -qx ../../../victim""");
        workspaces.worktree(ORDER).leaveSandbox();

        assertThat(p.files(BRANCH)).contains("left", "inner");
        assertThat(p.top.resolve("ran")).doesNotExist();
        assertThat(p.top.resolve("elsewhere")).isEmptyDirectory();
        assertThat(workspaces.worktree(ORDER).git().run("ls-files"))
                .contains("left")
                .doesNotContain("victim");
    }

    @Test
    void aForgedObjectNeverEntersTheRepository() {
        begin();
        inside(ORDER, """
                echo good >a; git add a; git commit -qm forged
                file() { echo "$P/.git/objects/$(echo $1 | sed 's|..|&/|')"; }
                mv -f "$(file $(echo evil | git hash-object -w --stdin))" "$(file $(git rev-parse HEAD:a))"
                mkfifo "$P/.git/refs/heads/pipe\"""");

        assertThatThrownBy(() -> workspaces.harvest(ORDER, 0, true)).hasMessageContaining("are incomplete");
        workspaces.harvest(ORDER, 0, true);

        assertThat(p.git("show", BRANCH + ":a")).isEqualTo("good");
        p.git("fsck", "--strict");
    }

    @Test
    void setupHooksGatesAndTeardownRunInsideAndGatesMayLoseTheNetwork() {
        String note = "echo %s $NOODLE_SANDBOX $(readlink /proc/self/ns/net) >>" + p.control + "/ran";
        p.set("worktree.setup", "'" + note.formatted("setup") + "'")
                .set("worktree.teardown", "'" + note.formatted("teardown") + "'")
                .set("sandbox.gate_network", "'none'")
                .write(
                        ".git/hooks/pre-commit",
                        "#!/bin/sh\n[ -z \"$NOODLE_SANDBOX\" ] || { " + note.formatted("hook")
                                + "; }\n! grep -s bad left\n");
        p.sh("chmod +x .git/hooks/pre-commit");
        begin();
        String host = " 1 " + p.sh("readlink /proc/self/ns/net").strip();

        assertThat(work("echo bad >left").defects())
                .containsExactly("Git refused to commit the files that were left.\nbad");
        assertThat(work("echo good >left").defects()).isEmpty();
        assertThat(gate(note.formatted("gate") + "; test $NOODLE_PORT -gt 0; git commit -q --allow-empty -nm gate")
                        .failure())
                .isEmpty();

        assertThat(p.git("show", BRANCH + ":left")).isEqualTo("good");
        assertThat(noted("ran"))
                .contains("setup" + host, "hook" + host, "teardown" + host)
                .doesNotContain("gate" + host)
                .anyMatch(line -> line.startsWith("gate 1 net:"));
    }

    @Test
    void aStoppedSessionGetsItsSignalAndKeepsItsCommits() {
        begin();
        var session = launch(ORDER, """
                trap 'sleep 0.3; git commit -q --allow-empty -m tidied; exit' TERM
                : >$CTL/started; while :; do sleep 0.05 || true; done""");
        p.signalled("started");

        sessions().stop("session-1");

        assertThat(session.join().kind()).isEqualTo(SessionResult.Kind.STOPPED);
        workspaces.harvest(ORDER, 0, false);
        assertThat(subjects()).contains("tidied");
    }

    @Test
    void aSandboxThatDoesNotComeUpIsNoFaultOfTheWork() throws IOException {
        Namespace.script(
                p.control.resolve("bin/bwrap"), "echo 'bwrap: No permissions to create new namespace' >&2; exit 1");
        p.environment.put("PATH", p.control.resolve("bin") + ":" + p.environment.get("PATH"));
        begin();

        SessionResult result = launch(ORDER, "true").join();

        assertThat(result.kind()).isEqualTo(SessionResult.Kind.UNUSABLE);
        assertThat(result.message()).contains("The sandbox could not start: bwrap: No permissions");
        assertThatThrownBy(() -> gate("true")).isInstanceOf(BadInput.class).hasMessageContaining("could not start");
    }
}
