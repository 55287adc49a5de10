package dev.noodle.team;

import dev.noodle.config.Project;
import dev.noodle.e2e.Clones;
import dev.noodle.e2e.ProjectFixture;
import dev.noodle.e2e.TestProject;
import dev.noodle.events.EngineListener;
import dev.noodle.files.Threads;
import dev.noodle.loop.Engine;
import dev.noodle.status.Need;
import dev.noodle.status.Needs;
import dev.noodle.status.RunSummary;
import dev.noodle.status.Status;
import dev.noodle.trackers.standin.GitHubStandIn;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;

/** For tests of two clones on one remote, whose loops run in this process with real git and real sessions. */
abstract class TeamFixture extends ProjectFixture {
    TestProject p;
    Clones clones;
    private final List<Member> members = new ArrayList<>();

    /** One run of a clone's loop. */
    final class Member implements EngineListener {
        private final Project project;
        private final Engine engine;
        private final CompletableFuture<RunSummary> ended;
        private final List<String> warned = new CopyOnWriteArrayList<>();
        private volatile Status status;

        private Member(String name, Engine.Until until, Duration ahead) {
            project = new Project(p.top.resolve(name), p.environment);
            engine = Engine.open(
                    project, until, List.of(this), Clock.offset(Clock.system(ZoneId.systemDefault()), ahead));
            ended = CompletableFuture.supplyAsync(
                    () -> {
                        try (engine) {
                            return engine.run();
                        }
                    },
                    task -> Threads.start("loop", task));
        }

        @Override
        public void onStatus(Status fresh) {
            status = fresh;
        }

        @Override
        public void onWarning(String warning) {
            warned.add(warning);
        }

        /** Waits until its status has these words. */
        void says(String words) {
            try {
                p.until("the status says: " + words, () -> said().contains(words));
            } catch (AssertionError e) {
                throw new AssertionError(e.getMessage() + said() + warned, e);
            }
        }

        String said() {
            return String.valueOf(status);
        }

        List<String> warned() {
            return warned;
        }

        List<Need> needs() {
            return Needs.of(status, project, engine.config());
        }

        Member end() {
            try {
                p.until("the loop ends", ended::isDone);
            } catch (AssertionError e) {
                throw new AssertionError(e.getMessage() + said() + warned, e);
            }
            ended.join();
            return this;
        }

        void stop() {
            engine.stop();
            end();
        }
    }

    void team(TestProject project) {
        p = project;
        p.patience = Duration.ofSeconds(60);
        clones = new Clones(p, "ann", "bob");
    }

    /** Makes {@code main} Noodle's own branch, whose pull requests go to {@code trunk}. */
    void teamWithPulls(GitHubStandIn hub) {
        p.environment.putAll(hub.environment());
        p.set("git.land", "'pull-request'").set("git.branch", "'main'").set("git.base", "'trunk'");
        hub.toml("allowed_users = ['maintainer']")
                .lines()
                .filter(line -> line.contains(" = ") && !line.startsWith("kind"))
                .map(line -> line.split(" = ", 2))
                .forEach(pair -> p.set("pull_requests." + pair[0], pair[1]));
        p.commit().git("branch", "trunk");
        team(p);
    }

    /** With a short interval. */
    TestProject quick(int todos, String agent) {
        return project(todos, agent).set("git.sync_interval", "'300ms'");
    }

    Member start(String name, Engine.Until until, Duration ahead) {
        Member member = new Member(name, until, ahead);
        members.add(member);
        return member;
    }

    Member start(String name) {
        return start(name, Engine.Until.STOPPED, Duration.ZERO);
    }

    Member drain(String name) {
        return drain(name, Duration.ZERO);
    }

    /** {@code ahead} is how far the clone's clock is from the true time. */
    Member drain(String name, Duration ahead) {
        return start(name, Engine.Until.IDLE, ahead).end();
    }

    void append(String name, String todo) {
        clones.in(name).write("brain/todos.md", p.read("brain/todos.md") + todo + "\n");
    }

    String tip(String name) {
        return clones.in(name).git("rev-parse", "main");
    }

    /** Has the remote refuse pushes for which the shell condition holds. It sees {@code $old}, {@code $new} and {@code $ref}. */
    void refuse(String condition) {
        clones.remote()
                .write(
                        "hooks/update",
                        "#!/bin/sh\nref=$1 old=$2 new=$3\nif " + condition
                                + "; then echo protected branch; exit 1; fi\n")
                .sh("chmod +x hooks/update");
    }

    @AfterEach
    void stopLoops() {
        members.forEach(Member::stop);
    }
}
