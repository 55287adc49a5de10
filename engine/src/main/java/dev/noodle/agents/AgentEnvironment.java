package dev.noodle.agents;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.Folders;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/** The variables that agents and commands get. */
final class AgentEnvironment {
    /** What the launcher found in LC_ALL before it changed that for the JVM. */
    private static final String USER_LOCALE = "NOODLE_USER_LC_ALL";

    /** These describe wherever the engine itself was started: a session, an agent's shell, or a git hook. */
    private static final Set<String> STALE = Set.of(
            "NOODLE_PROJECT_DIR",
            "NOODLE_WORKTREE",
            "NOODLE_ORDER_ID",
            "NOODLE_SESSION_ID",
            "NOODLE_SKILL",
            "NOODLE_PROVIDER",
            "NOODLE_MODEL",
            "NOODLE_PROTOCOL_DIR",
            "NOODLE_EVIDENCE_DIR",
            "NOODLE_BASE_COMMIT",
            "NOODLE_PORT",
            "NOODLE_PHASE",
            "NOODLE_LENS",
            "CLAUDECODE",
            "GIT_DIR",
            "GIT_COMMON_DIR",
            "GIT_WORK_TREE",
            "GIT_INDEX_FILE",
            "GIT_PREFIX");

    private AgentEnvironment() {}

    /** The user's own environment, without secrets. */
    static Map<String, String> plain(Project project, Config config) {
        Map<String, String> environment = config.withoutSecrets(project.environment());
        environment.keySet().removeAll(STALE);

        restoreLocale(environment);
        return environment;
    }

    static void restoreLocale(Map<String, String> environment) {
        String locale = environment.remove(USER_LOCALE);
        if (locale != null) {
            environment.compute("LC_ALL", (name, ours) -> locale.isEmpty() ? null : locale);
        }
    }

    /** The same with {@code variables}, and with {@code noodle} on the PATH. */
    static Map<String, String> of(Project project, Config config, Map<String, String> variables) {
        Map<String, String> environment = plain(project, config);
        environment.putAll(variables);
        String launcher = System.getProperty("noodle.launcher", "");
        if (!launcher.isEmpty()) {
            Path bin = link(project, Path.of(launcher));
            environment.put("PATH", bin + ":" + environment.getOrDefault("PATH", "/usr/bin:/bin"));
        }
        return environment;
    }

    /** The launcher's own folder may hold other programs, which must not come before the user's. */
    private static Path link(Project project, Path launcher) {
        Path bin = project.runtime("bin");
        Path link = bin.resolve("noodle");
        try {
            if (!Files.isSymbolicLink(link) || !Files.readSymbolicLink(link).equals(launcher)) {
                Path draft = Folders.create(bin)
                        .resolve(Long.toHexString(ThreadLocalRandom.current().nextLong()));
                Files.move(Files.createSymbolicLink(draft, launcher), link, StandardCopyOption.ATOMIC_MOVE);
            }
            return bin;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
