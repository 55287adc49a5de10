package dev.noodle.setup;

import dev.noodle.agents.Sessions;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Runs a sandbox to see that it works, and looks for what it would keep from the project. */
final class SandboxChecks {
    private static final String NAME = "sandbox";

    private SandboxChecks() {}

    static void run(Project project, Config config, Set<String> providers, Consumer<DoctorCheck> found) {
        Config.SandboxMode mode = config.sandbox().mode();
        if (mode == Config.SandboxMode.OFF) {
            return;
        }
        Optional<String> obstacle;
        try (Sessions sessions = new Sessions(project, () -> config)) {
            obstacle = sessions.sandboxObstacle();
        }
        if (obstacle.isPresent()) {
            found.accept(
                    mode == Config.SandboxMode.REQUIRED
                            ? DoctorCheck.problem(NAME, obstacle.get())
                            : DoctorCheck.warning(NAME, "Agents and gates run without a sandbox. " + obstacle.get()));
            return;
        }
        found.accept(DoctorCheck.ok(NAME, "It works. Sessions, gates, setup and commit hooks run in it."));
        if (providers.contains("copilot")
                && Stream.of("COPILOT_GITHUB_TOKEN", "GH_TOKEN", "GITHUB_TOKEN", "COPILOT_PROVIDER_BASE_URL")
                        .noneMatch(config.withoutSecrets(project.environment())::containsKey)) {
            found.accept(DoctorCheck.warning(
                    NAME,
                    "copilot keeps its sign-in in the keyring, which the sandbox hides. Set COPILOT_GITHUB_TOKEN."));
        }
        Config.Worktree worktree = config.worktree();
        if (config.sandbox().writable().stream().noneMatch(path -> path.contains("docker"))
                && Stream.concat(config.gates().values().stream(), Stream.of(worktree.setup(), worktree.teardown()))
                        .anyMatch(command -> command != null && command.matches("(?s).*\\bdocker\\b.*"))) {
            found.accept(
                    DoctorCheck.warning(
                            NAME,
                            "A command uses docker, whose socket the sandbox hides. To let it in, add \"/run/docker.sock\" to writable under [sandbox]. Agents can then leave the sandbox by way of Docker."));
        }
    }
}
