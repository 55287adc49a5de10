package dev.noodle.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.noodle.files.TextFiles;
import dev.noodle.web.PageAddress;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class UiCommandTest {
    @TempDir
    Path folder;

    private void open(int port, boolean terminal, String noBrowser) {
        PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream());
        Map<String, String> environment =
                Map.of("BROWSER", folder.resolve("browser").toString(), "NOODLE_NO_BROWSER", noBrowser);
        UiCommand.open(
                new Terminal(folder, environment, nowhere, nowhere, terminal), new PageAddress(port, "the-token"));
    }

    @Test
    void aBrowserOpensOnlyForAPersonAndNeverGetsTheToken() throws IOException {
        Path opened = folder.resolve("opened");
        Path browser = Files.writeString(folder.resolve("browser"), "#!/bin/sh\necho \"$1\" >>'" + opened + "'\n");
        Files.setPosixFilePermissions(browser, PosixFilePermissions.fromString("rwx------"));

        open(1, false, "");
        open(2, true, "1");
        open(3, true, "");

        await().atMost(Duration.ofMinutes(1))
                .until(() -> TextFiles.read(opened).orElse("").contains(":3/"));
        assertThat(Files.readString(opened))
                .hasLineCount(1)
                .startsWith("http://localhost:3/?ticket=")
                .doesNotContain("the-token");
    }
}
