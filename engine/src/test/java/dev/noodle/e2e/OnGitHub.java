package dev.noodle.e2e;

import dev.noodle.trackers.standin.GitHubStandIn;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;

/** For tests of a project whose tracker is the GitHub stand-in, and whose remote is a bare repository beside it. */
abstract class OnGitHub extends ProjectFixture {
    TestProject p;
    GitHubStandIn hub;

    /** Nothing is committed until {@link #publish}. */
    void setUp(String todos, String agent) {
        p = project(todos, agent);
        Path bare = p.top.resolve("remote.git");
        p.git("init", "-q", "--bare", "-b", "main", bare.toString());
        p.git("remote", "add", "origin", bare.toString());
        hub = new GitHubStandIn(bare);
        p.environment.putAll(hub.environment());
        p.set("tracker.project", "'acme/shop'")
                .set("tracker.base_url", "'" + hub.url() + "'")
                .set("tracker.token_env", "'BOARD_TOKEN'")
                .set("tracker.interval", "'300ms'");
    }

    void publish() {
        p.commit().git("push", "-q", "origin", "main");
    }

    String remote(String... arguments) {
        return p.git(Stream.concat(Stream.of("-C", p.top.resolve("remote.git").toString()), Stream.of(arguments))
                .toArray(String[]::new));
    }

    /** Somebody else pushes a file to a branch. A local clone would trip over objects that are being written. */
    void push(String branch, String file, String content) {
        p.sh("cd ..; rm -rf other; git clone -q --no-local -b " + branch + " remote.git other; cd other; echo '"
                + content + "' >" + file + "; git add -A; git commit -qm 'By hand'; git push -q");
    }

    @AfterEach
    void closeBoard() {
        hub.close();
    }
}
