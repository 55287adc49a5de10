package dev.noodle.brain.notes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.files.FailureFingerprint;
import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Markdown;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BugNotesTest {
    private final Map<String, byte[]> notes = new TreeMap<>();
    private Instant now = Instant.parse("2026-04-08T10:00:00Z");

    private BugNotes.Recorded record(String cause, String order) {
        now = now.plusSeconds(60);
        BugNotes.Recorded note = BugNotes.record(notes, cause, order, "Work", now);
        notes.put(note.path(), note.bytes(notes));
        return note;
    }

    @ParameterizedTest
    @CsvSource({"x-UTF-16LE-BOM, 日", "windows-1252, &#26085;"})
    void aNoteKeepsItsEncodingWhenItIsAddedToOrFolded(Charset charset, String title) {
        String path = record("refused", "todo-1").path();
        String other = record("timed out", "todo-2").path();
        edit(other, text -> Frontmatter.set(text, "same_as", List.of(FailureFingerprint.of("refused"))));
        notes.put(
                path,
                new String(notes.get(path), UTF_8)
                        .replace("## Root cause\n", "## Root cause\nThe café.\n")
                        .getBytes(charset));

        byte[] added = BugNotes.record(notes, "refused", "todo-3", "日", now).bytes(notes);
        byte[] folded = BugNotes.fold("brain", notes).written().get(path);

        assertThat(new String(added, charset)).contains("The café.", "todo-3: " + title);
        assertThat(new String(folded, charset)).contains("The café.", "todo-2: Work");
    }

    private void edit(String path, UnaryOperator<String> change) {
        notes.put(path, change.apply(new String(notes.get(path), UTF_8)).getBytes(UTF_8));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '^', textBlock = """
            refused at 1712570400123 in /tmp/a/.worktrees/todo-1 ^ refused at 99 in C:\\work\\b            ^ true
            Mon Apr  8 10:00:00 UTC 2026: no disk                ^ Tue Dec 31 11:59:59 PM CET 2027: no disk ^ true
            1 test failed after 3 seconds.                       ^ 12 tests failed after 2 min              ^ true
            bad object deadbeef, id=abc                          ^ bad object 4f9c2e1, id=xyz               ^ true
            cannot open "/home/My Big Folder/x" from a.py:3      ^ cannot open "./y" from main.rs:40        ^ true
            connection refused                                   ^ connection reset                         ^ false
            java.lang.NullPointerException                       ^ java.lang.IllegalStateException          ^ false
            磁盘已满 1                                            ^ 连接被拒绝 1                              ^ false
            """)
    void oneCauseHasOneFingerprint(String one, String other, boolean same) {
        assertThat(FailureFingerprint.of(one).equals(FailureFingerprint.of(other)))
                .isEqualTo(same);
    }

    @Test
    void aNoteListsEachOrderOnceAndKeepsWhatOthersWrote() {
        BugNotes.Recorded first = record("\u001b[31mfix-login: refused [[x]]\n```\n## Orders", "fix-login");
        assertThat(first.isNew()).isTrue();
        assertThat(first.text()).contains("\n## Root cause\n\n## Orders\n").doesNotContain("\u001b");
        assertThat(Markdown.parse(first.text(), "note").links()).isEmpty();
        edit(first.path(), text -> text + "\n## Later\nMine.\n");
        String cause = "todo-2: refused [[x]]\n```\n## Orders";
        BugNotes.Recorded second = record(cause, "todo-2");
        assertThat(second.isNew()).isFalse();
        assertThat(second.text())
                .endsWith(
                        "## Orders\n\n- 2026-04-08T10:01:00Z fix-login: Work\n- 2026-04-08T10:02:00Z todo-2: Work\n\n## Later\nMine.\n");
        assertThat(record(cause, "todo-2").text()).isEqualTo(second.text());
    }

    @Test
    void aNoteThatCannotBeReadIsNotOverwritten() {
        String taken = "bugs/" + FailureFingerprint.of("refused") + ".md";
        notes.put(taken, new byte[] {0});
        assertThat(record("refused", "a").path())
                .isNotEqualTo(taken)
                .isEqualTo(record("refused", "b").path());
    }

    @Test
    void notesOfOneCauseAreFoldedIntoTheOldest() {
        String oldest = record("refused", "todo-1").path();
        String middle = record("reset", "todo-2").path();
        String newest = record("timed out", "todo-3").path();
        String apart = record("no disk", "todo-4").path();
        edit(
                middle,
                text -> Frontmatter.set(text, "same_as", List.of(FailureFingerprint.of("timed out")))
                        .replace("## Root cause\n", "## Root cause\nThe proxy.\n"));
        edit(
                newest,
                text -> Frontmatter.set(
                        text, "same_as", List.of("[[" + NotePaths.withoutMd(oldest) + "]]", "unknown")));
        notes.put("todos.md", ("1. [ ] Mend [[" + NotePaths.withoutMd(newest) + "]]").getBytes(UTF_8));
        Map<String, byte[]> folded = BugNotes.fold("brain", notes).applyTo(notes);
        assertThat(folded).containsOnlyKeys(oldest, apart, "todos.md");
        BugNote note = BugNote.of(oldest, new String(folded.get(oldest), UTF_8));
        assertThat(note.text()).contains("#### Root cause\nThe proxy.", "timed out");
        assertThat(note.orders())
                .extracting(line -> line.split(" ", 2)[1])
                .containsExactlyInAnyOrder("todo-1: Work", "todo-2: Work", "todo-3: Work");
        assertThat(new String(folded.get("todos.md"), UTF_8)).contains(NotePaths.withoutMd(oldest));
        assertThat(BugNotes.fold("brain", folded)).isEqualTo(new BrainEdits(Map.of(), Set.of()));
        assertThat(BugNotes.record(folded, "reset", "todo-5", "Work", now).path())
                .isEqualTo(oldest);
    }

    @Test
    void theFirstOrderKeepsTheNotesLineEndsWhole() {
        assertThat(BugNote.of("bugs/a.md", "## Orders\r\n").withOrder("x").text())
                .isEqualTo("## Orders\r\n\r\n- x\r\n");
    }
}
