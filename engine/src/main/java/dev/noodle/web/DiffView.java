package dev.noodle.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.eclipse.jgit.diff.DiffEntry;
import org.eclipse.jgit.diff.Edit;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.patch.FileHeader;
import org.eclipse.jgit.patch.HunkHeader;
import org.eclipse.jgit.patch.Patch;
import org.jspecify.annotations.Nullable;

/** A patch file by file, with each line's numbers. */
record DiffView(List<Changed> files) {
    private static final int MAX_LINES = 30_000;
    private static final int MAX_WIDTH = 2_000;
    /** A browser lays out only the blocks that are in sight. */
    static final int BLOCK = 100;
    /** A carriage return would pass for a line break, and a direction mark would reorder the code. */
    private static final Pattern MISLEADING = Pattern.compile("[\\r\\u202a-\\u202e\\u2066-\\u2069]");
    /** Git ends a name that has a space with a tab, and JGit then overlooks its quotes. */
    private static final Pattern TAB_AFTER_QUOTE = Pattern.compile("(?md)^((?:\\+{3}|-{3}) \"[ab]/[^\\t\\n]*+)\\t$");

    /**
     * One file.
     *
     * @param remark what happened to it besides the lines
     * @param omitted whether its lines are left out, for the size of the patch
     */
    record Changed(String path, String remark, int added, int removed, boolean omitted, List<List<Row>> blocks) {}

    /** {@code kind} is add, del, same or hunk. A number is null on the side that lacks the line. */
    record Row(
            String kind, @Nullable Integer before, @Nullable Integer after, String text) {}

    static DiffView of(String diff) {
        byte[] bytes = (TAB_AFTER_QUOTE.matcher(diff).replaceAll("$1") + "\n").getBytes(UTF_8);
        Patch patch = new Patch();
        patch.parse(bytes, 0, bytes.length);
        List<Changed> files = new ArrayList<>();
        int room = MAX_LINES;
        for (FileHeader file : patch.getFiles()) {
            List<Edit> edits = file.getHunks().stream()
                    .flatMap(hunk -> hunk.toEditList().stream())
                    .toList();
            int added = edits.stream().mapToInt(Edit::getLengthB).sum();
            int removed = edits.stream().mapToInt(Edit::getLengthA).sum();
            boolean omitted = added + removed > room;
            List<Row> rows = new ArrayList<>();
            if (!omitted) {
                file.getHunks().forEach(hunk -> read(hunk, rows));
                room -= rows.size();
            }
            List<List<Row>> blocks = new ArrayList<>();
            for (int from = 0; from < rows.size(); from += BLOCK) {
                blocks.add(rows.subList(from, Math.min(rows.size(), from + BLOCK)));
            }
            boolean deleted = file.getChangeType() == DiffEntry.ChangeType.DELETE;
            files.add(new Changed(
                    deleted ? file.getOldPath() : file.getNewPath(), remark(file), added, removed, omitted, blocks));
        }
        return new DiffView(files);
    }

    private static String remark(FileHeader file) {
        String header = file.getHunks().isEmpty() ? file.getScriptText(UTF_8, UTF_8) : "";
        return DisplayFormats.facts(
                switch (file.getChangeType()) {
                    case ADD -> "new";
                    case DELETE -> "deleted";
                    case RENAME, COPY -> "from " + file.getOldPath();
                    case MODIFY -> "";
                },
                mode(file),
                header.contains("\nBinary files ") ? "binary" : "");
    }

    /** A mode that changed, or that of a new file which is not a plain one. */
    private static String mode(FileHeader file) {
        int after = file.getNewMode() == null ? 0 : file.getNewMode().getBits();
        int before = file.getOldMode() == null ? 0 : file.getOldMode().getBits();
        int expected = before == 0 ? FileMode.REGULAR_FILE.getBits() : before;
        return after == 0 || after == expected ? "" : "mode " + Integer.toOctalString(after);
    }

    private static void read(HunkHeader hunk, List<Row> rows) {
        int before = hunk.getOldImage().getStartLine();
        int after = hunk.getNewStartLine();
        String text =
                new String(hunk.getBuffer(), hunk.getStartOffset(), hunk.getEndOffset() - hunk.getStartOffset(), UTF_8);
        for (String line : text.split("\n", 0)) {
            String shown = MISLEADING
                    .matcher(DisplayFormats.clip(
                            line.endsWith("\r") ? line.substring(0, line.length() - 1) : line, MAX_WIDTH))
                    .replaceAll("\ufffd");
            String code = shown.isEmpty() ? "" : shown.substring(1);
            rows.add(
                    switch (line.isEmpty() ? ' ' : line.charAt(0)) {
                        case '+' -> new Row("add", null, after++, code);
                        case '-' -> new Row("del", before++, null, code);
                        case ' ' -> new Row("same", before++, after++, code);
                        default -> new Row("hunk", null, null, shown);
                    });
        }
    }

    int added() {
        return files.stream().mapToInt(Changed::added).sum();
    }

    int removed() {
        return files.stream().mapToInt(Changed::removed).sum();
    }
}
