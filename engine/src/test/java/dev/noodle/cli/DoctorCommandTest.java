package dev.noodle.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.e2e.TestProject;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.kit.Namespace;
import dev.noodle.kit.SlurmCluster;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DoctorCommandTest extends InProcess {
    private static String found(JsonNode report, String status) {
        return report.path("checks")
                .valueStream()
                .filter(check -> check.path("status").asText().equals(status))
                .map(check -> check.path("name").asText() + ": "
                        + check.path("message").asText() + "\n")
                .collect(joining());
    }

    @Test
    void aSoundProjectPassesAndIsLeftUntouched() {
        TestProject p = bare("1. [ ] One\n").gate("test", "true");
        script(p.directory.resolve(".git/hooks/pre-commit"), "exit 0");
        JsonNode report = json(p, 0, "doctor");

        assertThat(report.path("ok").asBoolean()).isTrue();
        assertThat(found(report, "ok"))
                .contains(
                        "git: git version",
                        "java: ",
                        "identity: Test <test@example.invalid>\n",
                        "1 open todo.",
                        "go through pre-commit");
        assertThat(p.directory.resolve(".noodle")).doesNotExist();
    }

    @Test
    void allThatWouldStopWorkIsNamedAtOnce() {
        TestProject p = bare("1. [ ] One\n")
                .set("pipeline.stages", "[\"exekute\"]")
                .skill("other", "provider: gemini")
                .set("routing.skills.plan.provider", "\"codex\"");
        script(p.top.resolve("bin/codex"), "exit 1");
        p.git("branch", "noodle");
        p.write(".git/MERGE_HEAD", p.git("rev-parse", "HEAD")).write(".git/index.lock", "");
        assertThat(p.directory.resolve("brain/todos.md").toFile().setReadOnly()).isTrue();

        assertThat(found(json(p, 1, "doctor"), "problem"))
                .contains(
                        "A branch named noodle",
                        "A merge is under way",
                        "index.lock is held",
                        "exekute",
                        "read-only",
                        "The program gemini was not found",
                        "codex --version fails");
    }

    @Test
    void warningsStopNothing() {
        TestProject p = bare("1. [ ] One, depends on #9\n")
                .set("limits.day_usd", "5")
                .set("limits.atempts", "2")
                .set("worktree.copy", "[\".env\"]")
                .set("routing.skills.plan.provider", "\"claude\"");
        script(p.top.resolve("bin/claude"), "echo 2.1.0");
        p.environment.put("ANTHROPIC_API_KEY", "dummy-value");
        p.git("config", "core.hooksPath", "hooks");
        script(p.directory.resolve("hooks/pre-commit"), "exit 0");
        p.write(".gitmodules", "[submodule \"lib\"]\npath = lib\nurl = ./lib\n");
        p.git("update-index", "--add", "--cacheinfo", "160000," + p.git("rev-parse", "HEAD") + ",lib");
        AtomicFiles.write(p.top.resolve("home/.gitconfig"), "[user]\nuseConfigOnly = true\n");

        assertThat(found(json(p, 0, "doctor"), "warning"))
                .contains(
                        "atempts",
                        "gates: There are none",
                        "identity: ",
                        "hooks: core.hooksPath",
                        "agents too: lib.",
                        ".env",
                        "#9",
                        "ANTHROPIC_API_KEY is set",
                        "script reports no cost")
                .doesNotContain("dummy-value");
    }

    @Test
    void noRepositoryAnOldGitAndABadConfigurationAreFindingsToo() {
        TestProject p = bare("");
        Folders.delete(p.directory.resolve(".git"));
        assertThat(run(p, 1, "doctor").out()).contains("git init", "1 problem would stop work.");

        Folders.delete(p.top.resolve("bin/git"));
        script(p.top.resolve("bin/git"), "echo git version 2.30.1");
        assertThat(found(json(p.set("mode", "\"fast\""), 1, "doctor"), "problem"))
                .contains("git 2.38 or newer", "mode");
    }

    @Test
    void aJobOnARealClusterLooksForWhatSessionsNeed(@TempDir Path folder) throws IOException {
        TestProject p = project(0, "").set("runtime.default", "\"slurm\"").commit();
        try (Namespace namespace = new Namespace(folder.resolve("namespace"));
                SlurmCluster cluster = new SlurmCluster(namespace, folder.resolve("slurm"))) {
            cluster.startNodes();
            p.environment.putAll(cluster.environment(p.environment));

            assertThat(found(json(p, 0, "doctor"), "ok"))
                    .contains(
                            "slurm: project: " + p.directory,
                            "slurm: git: git version",
                            "slurm: java: ",
                            "slurm: script: ");
            assertThat(p.git("status", "--porcelain")).isEmpty();
        }
    }

    @Test
    void aClusterThatIsNotThereIsAProblemWhereWorkNeedsIt() {
        assertThat(found(json(bare("").set("runtime.default", "\"slurm\""), 1, "doctor"), "problem"))
                .startsWith("slurm: ");
    }
}
