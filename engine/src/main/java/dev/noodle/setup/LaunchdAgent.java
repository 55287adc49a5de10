package dev.noodle.setup;

import static java.util.stream.Collectors.joining;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;

/** The service as a launchd agent, on macOS. */
record LaunchdAgent(ServiceSpec spec) implements UserService {
    /** launchd reads no file of variables, so a shell does. */
    private static final String WITH_VARIABLES = "set -a; [ ! -f \"$0\" ] || . \"$0\"; exec \"$@\"";

    private String label() {
        return "dev." + spec.name();
    }

    @Override
    public Path file() {
        return spec.project().resolve("~/Library/LaunchAgents").resolve(label() + ".plist");
    }

    @Override
    public String text() {
        return """
                <?xml version="1.0" encoding="UTF-8"?>
                <plist version="1.0">
                <dict>
                  <key>Label</key>%s
                  <key>ProgramArguments</key>
                  <array>
                    %s
                  </array>
                  <key>EnvironmentVariables</key>
                  <dict>
                    %s
                  </dict>
                  <key>RunAtLoad</key><true/>
                  <key>KeepAlive</key><dict><key>SuccessfulExit</key><false/></dict>
                  <key>ThrottleInterval</key><integer>60</integer>
                  <key>ExitTimeOut</key><integer>90</integer>
                  <key>AbandonProcessGroup</key><true/>
                </dict>
                </plist>
                """.formatted(
                        string(label()),
                        Stream.concat(
                                        Stream.of(
                                                "/bin/sh",
                                                "-c",
                                                WITH_VARIABLES,
                                                variables().toString()),
                                        spec.command().stream())
                                .map(LaunchdAgent::string)
                                .collect(joining("\n    ")),
                        spec.environment().entrySet().stream()
                                .map(variable -> "<key>" + variable.getKey() + "</key>" + string(variable.getValue()))
                                .collect(joining("\n    ")));
    }

    private static String string(String text) {
        return "<string>" + StringEscapeUtils.escapeXml10(text) + "</string>";
    }

    @Override
    public Path variables() {
        return spec.variables();
    }

    /** The file alone makes it start at the next login. */
    @Override
    public List<List<String>> enabling(boolean now) {
        return now
                ? List.of(List.of("launchctl", "load", "-w", file().toString()), List.of("launchctl", "start", label()))
                : List.of();
    }

    @Override
    public List<String> disabling() {
        return List.of("launchctl", "unload", file().toString());
    }

    @Override
    public String advice() {
        return "It runs while you are logged in and the Mac is awake.";
    }
}
