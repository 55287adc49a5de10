package dev.noodle.agents;

import static dev.noodle.agents.Bench.waitFor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.noodle.Tools;
import dev.noodle.agents.Bench.Recorder;
import dev.noodle.agents.SessionResult.Kind;
import dev.noodle.agents.Transcript.Entry;
import dev.noodle.agents.jobs.BoundedLog;
import dev.noodle.agents.jobs.HelperProgramRun;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.kit.Namespace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Floods, transcripts and pruning. */
class LogsTest extends Benched {

    @Test
    void aFloodIsBoundedWhileItRunsAndLosesNeitherCountNorResultOverARestart() throws IOException {
        Tools.program("fallocate");
        String reply = "{\"type\":\"assistant\",\"message\":{\"usage\":{\"output_tokens\":1},"
                + "\"content\":[{\"type\":\"text\",\"text\":\"" + "x".repeat(1000) + "\"}]}}";
        bench.fake(
                "claude",
                "echo \"$@\" >>arguments; echo '%s'; [ -e go ] && exit; yes '%s' | head -n 100000; yes error | head -c 50000000 >&2; echo >flooded; %s echo '%s'"
                        .formatted(Bench.INIT, reply, waitFor("go"), Bench.SUCCESS),
                "");
        Path folder = bench.project.sessionDir("s");
        bench.ask("s").start();
        bench.awaitLine("flooded");
        await().atMost(Bench.PATIENCE).until(() -> diskUse(folder) <= 4 * BoundedLog.KEEP + (1 << 20));
        Transcript transcript = new Transcript(folder);
        Transcript.Page live = transcript.tail(2);
        bench.restart();
        Recorder recorder = bench.adopt("s");
        bench.touch("go");

        assertThat(recorder.result().message()).isEqualTo("All done.");
        assertThat(recorder.result().tokens()).isEqualTo(100_000);
        assertThat(List.of(
                        Files.size(BoundedLog.output(folder).path()),
                        Files.size(BoundedLog.errors(folder).path())))
                .containsOnly(BoundedLog.KEEP);
        assertThat(live.entries()).hasSize(2);
        assertThat(transcript.read(live.next()))
                .isEqualTo(new Transcript.Page(List.of(), live.next() + Bench.SUCCESS.length() + 1, false, true));
        assertThat(transcript.read(0).entries().get(0).text()).contains("its start is gone");
        bench.ask("next").resume("s").result();
        assertThat(bench.awaitLine("arguments")).contains("--resume talk");
    }

    @Test
    void aResultAfterOneEndlessLineIsFound() throws IOException {
        bench.fake("claude", "head -c 200000000 /dev/zero | tr '\\0' '{'; echo; echo '" + Bench.SUCCESS + "'", "");

        assertThat(bench.ask("s").result().message()).isEqualTo("All done.");
    }

    @Test
    void aCommandsFloodKeepsItsLastWords() {
        SessionResult result =
                bench.run("s", "yes | head -c 100000000; echo VERDICT: PASS").result();

        assertThat(result.message()).endsWith("y\nVERDICT: PASS").hasSizeLessThan(300_000);
        assertThat(diskUse(bench.project.sessionDir("s"))).isLessThan(2 * BoundedLog.KEEP);
    }

    @Test
    void whereNoHoleCanBeMadeAFloodIsEnded() throws IOException {
        Namespace.script(bench.root.resolve("bin/fallocate"), "exit 1");
        bench.close();
        bench = new Bench(bench.root, Map.of("PATH", bench.root.resolve("bin") + ":/usr/bin:/bin"));

        SessionResult result = bench.run("s", "truncate -s 1100M .noodle/sessions/s/stdout.log; sleep 300")
                .result();

        assertThat(result.kind()).isEqualTo(Kind.FAILED);
        assertThat(result.message()).contains("more than 1024 MiB");
    }

    @Test
    void aFollowerSeesEachLineOnceAndThenWhatWentWrong() {
        Recorder recorder = bench.run(
                "s", "seq 100000; printf '\\033[31mhal'; echo >half; " + waitFor("go") + "printf 'f\\a'; exit 4");
        bench.awaitLine("half");
        Transcript transcript = new Transcript(bench.project.sessionDir("s"));
        List<String> lines = new ArrayList<>();
        Transcript.Page page = new Transcript.Page(List.of(), 0, true, false);
        while (page.more()) {
            page = transcript.read(page.next());
            page.entries().forEach(entry -> lines.add(entry.text()));
        }

        assertThat(lines)
                .isEqualTo(IntStream.rangeClosed(1, 100_000)
                        .mapToObj(String::valueOf)
                        .toList());
        assertThat(page.ended()).isFalse();
        assertThat(transcript.tail(2).entries()).extracting(Entry::text).containsExactly("99999", "100000");
        recorder.awaitProgress(progress -> progress.activity().equals("hal"));

        bench.touch("go");
        recorder.result();
        page = transcript.read(page.next());
        assertThat(page.ended()).isTrue();
        assertThat(page.entries().get(0)).isEqualTo(new Entry(Entry.Kind.MESSAGE, "half"));
        assertThat(page.entries().get(1).text()).contains("exited with code 4");
    }

    @Test
    void aSessionThatHasNotBegunHasAnEmptyTranscript() {
        assertThat(new Transcript(bench.project.sessionDir("none")).tail(5))
                .isEqualTo(new Transcript.Page(List.of(), 0, false, false));
    }

    @Test
    void pruningGoesByAgeThenSizeAndSparesThoseInUse() throws IOException {
        Map<String, Integer> hoursOld = Map.of("ancient", 900, "kept", 900, "older", 30, "newer", 20, "starting", 0);
        for (Map.Entry<String, Integer> session : hoursOld.entrySet()) {
            Path log = bench.project.sessionDir(session.getKey()).resolve("stdout.log");
            AtomicFiles.write(log, new byte[1 << 20]);
            FileTime time = FileTime.from(Instant.now().minus(Duration.ofHours(session.getValue())));
            Files.setLastModifiedTime(log, time);
            Files.setLastModifiedTime(log.getParent(), time);
        }

        SessionFolderPruner.prune(bench.project, Set.of("kept"));
        assertThat(remaining()).containsExactly("kept", "newer", "older", "starting");
        SessionFolderPruner.prune(bench.project.runtime("sessions"), Set.of("kept"), Instant.EPOCH, 2 << 20);
        assertThat(remaining()).containsExactly("kept", "newer", "starting");
        SessionFolderPruner.prune(bench.project.runtime("sessions"), Set.of("kept"), Instant.EPOCH, 0);
        assertThat(remaining()).containsExactly("kept", "starting");
    }

    private Stream<String> remaining() {
        return Folders.list(bench.project.runtime("sessions")).stream()
                .map(folder -> folder.getFileName().toString());
    }

    private long diskUse(Path folder) {
        String line = HelperProgramRun.run(List.of("du", "-sk", folder.toString()), bench.project.environment())
                .output();
        return Long.parseLong(line.substring(0, line.indexOf('\t'))) << 10;
    }
}
