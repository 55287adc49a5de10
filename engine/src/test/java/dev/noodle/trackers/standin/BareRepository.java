package dev.noodle.trackers.standin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The remote behind the GitHub stand-in. It merges as GitHub's three buttons do. */
record BareRepository(Path folder) {
    private record Result(int exit, String output) {}

    Optional<String> tip(String branch) {
        Result result = run("rev-parse", "--verify", "--quiet", "refs/heads/" + branch);
        return result.exit() == 0 ? Optional.of(result.output()) : Optional.empty();
    }

    boolean merges(String base, String head) {
        return run("merge-tree", "--write-tree", base, head).exit() == 0;
    }

    List<String> commits(String base, String head) {
        return git("rev-list", "--reverse", "--topo-order", "--no-merges", base + ".." + head)
                .lines()
                .toList();
    }

    /** Returns the base's new tip. */
    String merge(PullsStandIn.Method method, String base, String head, String message) {
        String old = tip(base).orElseThrow();
        String tree = git("merge-tree", "--write-tree", old, head);
        String tip = switch (method) {
            case MERGE -> git("commit-tree", tree, "-p", old, "-p", head, "-m", message);
            case SQUASH -> git("commit-tree", tree, "-p", old, "-m", message);
            case REBASE -> rebase(old, head);
        };
        git("update-ref", "refs/heads/" + base, tip, old);
        return tip;
    }

    private String rebase(String onto, String head) {
        String tip = onto;
        for (String commit : commits(onto, head)) {
            // A commit with the tip's tree on the commit's parent makes that parent the merge base.
            String ours = git("commit-tree", tip + "^{tree}", "-p", commit + "^", "-m", "ours");
            String tree = git("merge-tree", "--write-tree", ours, commit);
            tip = git("commit-tree", tree, "-p", tip, "-m", git("log", "-1", "--format=%B", commit));
        }
        return tip;
    }

    String git(String... arguments) {
        Result result = run(arguments);
        assertThat(result.exit())
                .as("git %s: %s", List.of(arguments), result.output())
                .isZero();
        return result.output();
    }

    private Result run(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                "git", "-C", folder.toString(), "-c", "user.name=GitHub", "-c", "user.email=noreply@example.com"));
        command.addAll(List.of(arguments));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        builder.environment().keySet().removeIf(name -> name.startsWith("GIT_"));
        builder.environment().putAll(Map.of("GIT_CONFIG_GLOBAL", "/dev/null", "GIT_CONFIG_NOSYSTEM", "1"));
        try {
            Process process = builder.start();
            String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
            return new Result(process.onExit().join().exitValue(), output);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
