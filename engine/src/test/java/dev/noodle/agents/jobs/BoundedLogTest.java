package dev.noodle.agents.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;

class BoundedLogTest {
    @Property(tries = 60, seed = "1")
    void linesComeWholeAndOnceHoweverWritesAndReadsFall(
            @ForAll @Size(max = 12) List<@IntRange(max = 150_000) Integer> lengths,
            @ForAll @IntRange(min = 5_000, max = 200_000) int piece,
            @ForAll @IntRange(min = 1, max = 200_000) int budget)
            throws IOException {
        List<String> lines = Stream.concat(lengths.stream().map("é"::repeat), Stream.of("no line end"))
                .toList();
        byte[] bytes = String.join("\n", lines).getBytes(UTF_8);
        BoundedLog log = new BoundedLog(Files.createTempFile("noodle", ".log"));
        List<String> read = new ArrayList<>();
        BoundedLog.Lines reader = (line, from, length) -> read.add(new String(line, from, length, UTF_8));
        long offset = 0;
        try (OutputStream out = Files.newOutputStream(log.path())) {
            for (int at = 0; at < bytes.length; at += piece) {
                out.write(bytes, at, Math.min(piece, bytes.length - at));
                offset = log.read(offset, budget, false, reader);
            }
            offset = log.read(offset, Long.MAX_VALUE, true, reader);
        } finally {
            log.delete();
        }

        assertThat(read).isEqualTo(lines);
        assertThat(offset).isEqualTo(bytes.length);
    }
}
