package dev.noodle.trackers.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;

class MarkdownWriterTest {
    @Property(tries = 500, seed = "1")
    void plainTextStaysPlainText(
            @ForAll
                    @StringLength(min = 1, max = 12)
                    @Chars({
                        'a', '1', '.', ' ', '*', '_', '`', '#', '>', '<', '-', '+', '[', ']', '(', ')', '\\', '~', '&',
                        ';', '!', '|'
                    })
                    String typed) {
        List<TextBlock> blocks = typed.isBlank() ? List.of() : List.of(TextBlock.plain(typed.strip()));

        assertThat(MarkdownReader.read(MarkdownWriter.write(blocks))).isEqualTo(blocks);
    }

    @Test
    void ordinaryTextGetsNoEscapes() {
        String text = "Set max_size in C:\\temp (see #4) if a < b & c - d.";

        assertThat(MarkdownWriter.write(List.of(TextBlock.plain(text)))).isEqualTo(text);
    }

    @Test
    void codeCannotCloseItsOwnFence() {
        List<TextBlock> blocks = List.of(new TextBlock.Code("", "```\n# Out"));

        assertThat(MarkdownReader.read(MarkdownWriter.write(blocks))).isEqualTo(blocks);
    }
}
