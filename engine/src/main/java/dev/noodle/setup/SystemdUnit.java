package dev.noodle.setup;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;

/** The service as a systemd user unit. */
record SystemdUnit(ServiceSpec spec) implements UserService {
    private String name() {
        return spec.name() + ".service";
    }

    @Override
    public Path file() {
        return spec.configHome().resolve("systemd/user").resolve(name());
    }

    @Override
    public String text() {
        List<String> command = spec.command();
        return """
                [Unit]
                Description=%s

                [Service]
                ExecStart=%s %s
                %s
                EnvironmentFile=-%s
                # The agents outlive a loop that crashes, and the next one takes them up.
                KillMode=process
                TimeoutStopSec=90
                Restart=on-failure
                RestartSec=10
                # A start that was refused would be refused again.
                RestartPreventExitStatus=2

                [Install]
                WantedBy=default.target
                """.formatted(
                        spec.name(),
                        quoted(command.get(0)),
                        command.stream()
                                .skip(1)
                                .map(word -> quoted(word).replace("$", "$$"))
                                .collect(joining(" ")),
                        spec.environment().entrySet().stream()
                                .map(variable -> "Environment=" + quoted(variable.getKey() + "=" + variable.getValue()))
                                .collect(joining("\n")),
                        variables().toString().replace("%", "%%"));
    }

    private static String quoted(String word) {
        String escaped = word.replace("\\", "\\\\")
                .replace("\"", "\\\"")
                .replace("\n", "\\n")
                .replace("\r", "\\r")
                .replace("%", "%%");
        return word.matches("[\\w/.=:-]+") ? word : '"' + escaped + '"';
    }

    @Override
    public Path variables() {
        return spec.variables();
    }

    @Override
    public List<List<String>> enabling(boolean now) {
        return List.of(
                List.of("systemctl", "--user", "daemon-reload"),
                now
                        ? List.of("systemctl", "--user", "enable", "--now", name())
                        : List.of("systemctl", "--user", "enable", name()));
    }

    @Override
    public List<String> disabling() {
        return List.of("systemctl", "--user", "disable", "--now", name());
    }

    @Override
    public String advice() {
        return "To keep it running while you are logged out, type: loginctl enable-linger";
    }
}
