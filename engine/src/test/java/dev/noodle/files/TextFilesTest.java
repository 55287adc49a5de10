package dev.noodle.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.jimfs.Configuration;
import com.google.common.jimfs.Jimfs;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TextFilesTest {
    private final Path folder = Folders.create(Jimfs.newFileSystem(Configuration.unix().toBuilder()
                    .setAttributeViews("basic", "posix")
                    .build())
            .getPath("/brain"));
    private final Path file = folder.resolve("todos.md");

    @Property(seed = "1", tries = 2000)
    void bytesThatAreReadAsTextAreWrittenBackTheSame(@ForAll byte[] body, @ForAll int form) {
        byte[] mark = SampleEncodings.pick(form).encode("");
        byte[] bytes = ByteBuffer.allocate(mark.length + body.length)
                .put(mark)
                .put(body)
                .array();
        DecodedText text;
        try {
            text = DecodedText.decode(bytes, "f.md");
        } catch (BadInput refusal) {
            assertThat(refusal).hasMessageStartingWith("f.md: ").hasMessageEndingWith("Save it as UTF-8.");
            assertThat(mark.length > 0
                            || new String(body, UTF_8).contains("\0")
                            || Encoding.of(bytes).encode("").length > 0)
                    .isTrue();
            return;
        }
        assertThat(text.bytes()).isEqualTo(bytes);
    }

    @Property(seed = "2", tries = 500)
    void textComesBackFromEveryEncodingThatCanHoldIt(@ForAll List<Integer> picks, @ForAll int form) {
        Encoding encoding = SampleEncodings.pick(form);
        List<String> pieces =
                List.of("a", "\r\n", "\n", "\t", "é ", "€ ", "“x” ", encoding.isCodePage() ? "ø " : "日本🍜");
        String content = "é "
                + picks.stream()
                        .map(pick -> pieces.get(Math.floorMod(pick, pieces.size())))
                        .collect(joining());

        assertThat(DecodedText.decode(new DecodedText(content, encoding).bytes(), "f.md"))
                .isEqualTo(new DecodedText(content, encoding));
    }

    @Test
    void anEditKeepsEncodingPermissionsAndLink() throws IOException {
        Files.write(file, new DecodedText("[ ] café\r\n", Encoding.UTF_16_BIG).bytes());
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-------"));
        Path link = Files.createSymbolicLink(folder.resolve("link.md"), file);

        assertThat(TextFiles.edit(link, text -> text.replace("[ ]", "[x]"))).isTrue();

        assertThat(Files.readAllBytes(file)).isEqualTo("\uFEFF[x] café\r\n".getBytes(StandardCharsets.UTF_16BE));
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rw-------");
        assertThat(link).isSymbolicLink();
        assertThat(Folders.list(folder)).containsExactly(link, file);
    }

    @Test
    void aLineSavedDuringAnEditIsKept() {
        AtomicFiles.write(file, "[ ] one\n");

        TextFiles.edit(file, text -> {
            AtomicFiles.write(file, "[ ] one\n[ ] two\n");
            return text.replace("[ ] one", "[x] one");
        });

        assertThat(TextFiles.read(file)).contains("[x] one\n[ ] two\n");
    }

    @Test
    void aFileThatNeverHoldsStillIsLeftAlone() {
        assertThatThrownBy(() -> TextFiles.edit(file, text -> {
                    AtomicFiles.write(file, text + "x");
                    return "mine";
                }))
                .hasMessageContaining("kept changing");
        assertThat(TextFiles.read(file).orElseThrow()).matches("x+");
    }

    @Test
    void whatCannotBeWrittenChangesNothing() throws IOException {
        byte[] legacy = {'c', 'a', 'f', (byte) 0xe9};
        Files.write(file, legacy);
        assertThatThrownBy(() -> TextFiles.edit(file, text -> text + "日"))
                .hasMessage("/brain/todos.md: the file is saved as Windows-1252, which has no '日'. Save it as UTF-8.");

        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("r--r--r--"));
        assertThatThrownBy(() -> TextFiles.edit(file, text -> "new"))
                .hasMessageContaining("could not write /brain/todos.md: it is read-only");

        assertThat(Files.readAllBytes(file)).isEqualTo(legacy);
        assertThat(Folders.list(folder)).containsExactly(file);
    }

    @Test
    void whatIsNoTextIsRefusedByName() throws IOException {
        assertThat(TextFiles.read(file)).isEmpty();
        assertThatThrownBy(() -> TextFiles.read(folder)).hasMessage("/brain: is not a regular file.");
        Files.write(file, "todo".getBytes(StandardCharsets.UTF_16LE));
        assertThatThrownBy(() -> TextFiles.read(file)).hasMessageContaining("UTF-16 without a byte-order mark");
        Files.write(file, new byte[DecodedText.MAX_BYTES + 1]);
        assertThatThrownBy(() -> TextFiles.read(file))
                .hasMessage("/brain/todos.md: is larger than the limit of 10 MiB.");
    }

    @Test
    void onlyTheDraftsOfDeadProcessesAreSwept() throws IOException {
        Path live = Files.createFile(
                folder.resolve("." + ProcessHandle.current().pid() + "-ab" + AtomicFiles.DRAFT_SUFFIX));
        Files.createFile(folder.resolve(".2000000000-ab" + AtomicFiles.DRAFT_SUFFIX));
        Files.createFile(file);

        AtomicFiles.sweep(folder);

        assertThat(Folders.list(folder)).containsExactly(live, file);
    }
}
