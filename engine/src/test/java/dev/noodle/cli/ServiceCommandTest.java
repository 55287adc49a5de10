package dev.noodle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.Tools;
import dev.noodle.agents.jobs.HelperProgramRun;
import dev.noodle.config.Project;
import dev.noodle.e2e.TestProject;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.setup.UserService;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.w3c.dom.NodeList;

/** The PATH has only a stand-in for {@code systemctl}, so no service is ever installed. */
class ServiceCommandTest extends InProcess {
    private static final String ODD = "my \"100%\" $HOME <&> \\ é";
    private final String launcher = System.getProperty("noodle.launcher", "");

    @BeforeEach
    void nameTheLauncher() {
        System.setProperty("noodle.launcher", Tools.root().resolve("noodle").toString());
    }

    @AfterEach
    void restoreTheLauncher() {
        System.setProperty("noodle.launcher", launcher);
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aServiceIsInstalledAndRemoved() {
        TestProject p = bare("").set("notify.webhook_env", "'HOOK'");
        p.environment.put("HOOK", "https://example.invalid/s3cret");
        assertThat(run(p, 1, "service", "install").err()).contains("systemctl is not on the PATH", "--detach");

        script(p.top.resolve("bin/systemctl"), "echo \"$*\" >>" + p.control.resolve("systemctl"));
        assertThat(run(p, 0, "service", "install").err()).contains("HOOK", "service.env");
        Path unit = Folders.list(p.top.resolve("home/.config/systemd/user")).get(0);
        assertThat(unit)
                .content()
                .isEqualTo(run(p, 0, "service", "print").out())
                .doesNotContain("s3cret");

        run(p, 0, "service", "uninstall");
        assertThat(unit).doesNotExist();
        assertThat(p.control.resolve("systemctl"))
                .content()
                .isEqualTo("--user daemon-reload\n--user enable --now %1$s\n--user disable --now %1$s\n"
                        .formatted(unit.getFileName()));
    }

    @Test
    void systemdAcceptsTheUnitOfAnOddFolder(@TempDir Path top) {
        Tools.program("systemd-analyze");
        UserService service = odd(top, false);
        assertThat(service.text()).contains("/my \\\"100%%\\\" $$HOME <&> \\\\ é\"\n");
        assertThat(verify(service, service.text())).isEqualTo(new HelperProgramRun(0, "", ""));
        assertThat(verify(service, service.text().replace("KillMode", "KilMode"))
                        .ok())
                .isFalse();
    }

    private static HelperProgramRun verify(UserService service, String text) {
        AtomicFiles.write(service.file(), text);
        return HelperProgramRun.run(
                List.of(
                        "systemd-analyze",
                        "verify",
                        "--man=no",
                        "--recursive-errors=no",
                        service.file().toString()),
                Map.of("PATH", System.getenv("PATH")));
    }

    @Test
    void theAgentOfAMacRunsTheLauncherWithItsVariables(@TempDir Path top) throws Exception {
        UserService service = odd(top, true);
        AtomicFiles.write(service.file(), service.text());
        AtomicFiles.write(service.variables(), "HOOK=there\n");
        NodeList array = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(service.file().toFile())
                .getElementsByTagName("array")
                .item(0)
                .getChildNodes();
        List<String> command = IntStream.range(0, array.getLength())
                .mapToObj(array::item)
                .filter(node -> node.getNodeName().equals("string"))
                .map(node -> node.getTextContent())
                .toList();
        assertThat(HelperProgramRun.run(command, Map.of()).output())
                .isEqualTo("there|start|--as-service|--project-dir|" + top.resolve(ODD) + "|");
    }

    private static UserService odd(Path top, boolean mac) {
        script(top.resolve("a 5% bin/noodle"), "printf '%s|' \"$HOOK\" \"$@\"");
        return UserService.of(
                new Project(top.resolve(ODD), Map.of("HOME", top.toString(), "PATH", "/a b:/c%d")),
                top.resolve("a 5% bin/noodle"),
                mac);
    }
}
