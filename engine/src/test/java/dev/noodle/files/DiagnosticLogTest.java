package dev.noodle.files;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class DiagnosticLogTest {
    private final Path folder = Jimfs.newFileSystem(Configuration.unix()).getPath("/project/.noodle");
    private final DiagnosticLog log = new DiagnosticLog(folder, () -> new Secrets(Map.of(), List.of(), List.of()));

    @Test
    void aSecretIsNeitherKeptNorShown() {
        String token = MadeUp.token();
        assertThat(log.record(new BadInput("refused " + token))).isEqualTo("refused ***");
        assertThat(TextFiles.read(folder.resolve(DiagnosticLog.FILE)).orElseThrow())
                .contains("refused ***")
                .doesNotContain(token);
    }

    private String kept() {
        return TextFiles.read(folder.resolve(DiagnosticLog.FILE)).orElseThrow();
    }

    @Test
    void theStackIsKeptOnceAndTheMessagePointsToIt() {
        RuntimeException failure = new IllegalStateException("It broke.", new IOException("the cause"));
        assertThat(log.record(failure)).isEqualTo("It broke. (see .noodle/errors.log)");
        log.record(failure);
        assertThat(kept())
                .containsOnlyOnce("It broke.")
                .contains("Caused by: java.io.IOException: the cause", "DiagnosticLogTest.theStackIsKept");
    }

    @Test
    void badInputIsKeptAndSpeaksForItself() {
        assertThat(log.record(new BadInput("Type less."))).isEqualTo("Type less.");
        assertThat(kept()).contains("BadInput: Type less.");
    }

    @Test
    void theOldestGoWhenItIsFull() {
        for (int number = 0; number < 40; number++) {
            log.record(new IllegalStateException("Failure " + number + "." + "x".repeat(10_000)));
        }
        assertThat(kept())
                .hasSize(DiagnosticLog.MAX_CHARS)
                .contains("Failure 39.")
                .doesNotContain("Failure 0.");
    }

    @Test
    void aLogThatCannotBeWrittenIsNotPointedTo() {
        Folders.create(folder.resolve(DiagnosticLog.FILE));
        assertThat(log.record(new IllegalStateException("It broke."))).isEqualTo("It broke.");
    }
}
