package dev.noodle.brain.notes;

import dev.noodle.files.DecodedText;
import dev.noodle.markdown.Lines;
import dev.noodle.markdown.Markdown;

/** Adds to the end of a note that people also edit. */
public final class NoteAppender {
    private NoteAppender() {}

    /** The note with a block after a blank line, in the note's line ends. A fence or comment left open is closed. */
    public static String block(Markdown note, String block) {
        int last = note.lines().count();
        boolean gap = last == 0
                || (note.lines().text(last).isBlank() && note.unclosed().isEmpty());
        return lines(note, (gap ? "" : "\n") + block);
    }

    /** The same without the blank line. */
    static String lines(Markdown note, String lines) {
        String text = note.text();
        String ending = Lines.endsOpen(text) ? "\n" : "";
        String closer = note.unclosed().map(open -> open.closer() + "\n").orElse("");
        return text + Lines.withNewline(ending + closer + lines, DecodedText.newline(text));
    }
}
