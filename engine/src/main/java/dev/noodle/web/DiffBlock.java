package dev.noodle.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.jgit.patch.HunkHeader;
import org.jspecify.annotations.Nullable;

/**
 * Neighbouring lines of a diff, or a gap that stands for unchanged ones. A browser lays out only the full blocks that
 * are in sight.
 *
 * @param paired whether it is removed lines and then those that replace them, which can be shown side by side
 */
record DiffBlock(
        List<DiffRow> rows, boolean paired, @Nullable Gap gap) {
    private static final int FULL = 100;

    /** So many lines are opened at a time. */
    static final int STEP = 30;

    /**
     * Unchanged lines, from these numbers on.
     *
     * @param count {@link #TO_THE_END} after the last change
     * @param heading the function that git says the next change is in
     */
    record Gap(int before, int after, int count, String heading) {
        static final int TO_THE_END = 1 << 30;

        boolean last() {
            return count > TO_THE_END / 2;
        }

        /** Opens its first or its last lines, and keeps a gap for the rest. */
        List<DiffBlock> open(List<String> file, boolean fromEnd) {
            int left = Math.max(0, Math.min(count, file.size() - after + 1));
            int shown = Math.min(left, STEP);
            int skipped = fromEnd ? left - shown : 0;
            List<DiffBlock> blocks = new ArrayList<>(runs(IntStream.range(skipped, skipped + shown)
                    .mapToObj(i -> DiffRow.of("same", before + i, after + i, file.get(after + i - 1)))
                    .toList()));
            if (shown < left && fromEnd) {
                blocks.add(0, of(new Gap(before, after, skipped, "")));
            } else if (shown < left) {
                blocks.add(of(new Gap(before + shown, after + shown, count - shown, heading)));
            }
            return blocks;
        }
    }

    boolean full() {
        return rows.size() == FULL;
    }

    static DiffBlock of(Gap gap) {
        return new DiffBlock(List.of(), false, gap);
    }

    static List<DiffBlock> of(List<? extends HunkHeader> hunks) {
        List<DiffBlock> blocks = new ArrayList<>();
        int before = 1;
        int after = 1;
        List<DiffRow> rows = List.of();
        for (HunkHeader hunk : hunks) {
            String[] lines = new String(
                            hunk.getBuffer(), hunk.getStartOffset(), hunk.getEndOffset() - hunk.getStartOffset(), UTF_8)
                    .split("\n", 0);
            int skipped = Math.max(0, hunk.getNewStartLine() - after);
            if (skipped > 0) {
                blocks.add(of(new Gap(before, after, skipped, lines[0].replaceFirst("^@@.*?@@ ?", ""))));
            }
            before += skipped;
            after += skipped;
            rows = new ArrayList<>();
            for (String line : List.of(lines).subList(1, lines.length)) {
                String code = line.isEmpty() ? "" : line.substring(1);
                rows.add(
                        switch (line.isEmpty() ? ' ' : line.charAt(0)) {
                            case '+' -> DiffRow.of("add", null, after++, code);
                            case '-' -> DiffRow.of("del", before++, null, code);
                            case ' ' -> DiffRow.of("same", before++, after++, code);
                            default -> DiffRow.of("note", null, null, code.strip());
                        });
            }
            blocks.addAll(runs(rows));
        }
        // Git gives three lines after a change, so with fewer the file has ended.
        if (rows.size() > 3
                && rows.subList(rows.size() - 3, rows.size()).stream()
                        .allMatch(row -> row.kind().equals("same"))) {
            blocks.add(of(new Gap(before, after, Gap.TO_THE_END, "")));
        }
        return blocks;
    }

    private static List<DiffBlock> runs(List<DiffRow> rows) {
        List<DiffBlock> blocks = new ArrayList<>();
        int from = 0;
        while (from < rows.size()) {
            boolean same = rows.get(from).kind().equals("same");
            int to = from;
            while (to < rows.size() && rows.get(to).kind().equals("same") == same) {
                to++;
            }
            List<DiffRow> run = rows.subList(from, to);
            if (!texts(run, "del").isEmpty() && !texts(run, "add").isEmpty()) {
                blocks.add(paired(run));
            } else {
                for (int start = 0; start < run.size(); start += FULL) {
                    blocks.add(new DiffBlock(run.subList(start, Math.min(run.size(), start + FULL)), false, null));
                }
            }
            from = to;
        }
        return blocks;
    }

    private static DiffBlock paired(List<DiffRow> run) {
        ChangedWords.Marks marks = ChangedWords.of(texts(run, "del"), texts(run, "add"));
        var removed = marks.before().iterator();
        var added = marks.after().iterator();
        List<DiffRow> rows = new ArrayList<>();
        for (DiffRow row : run) {
            rows.add(
                    switch (row.kind()) {
                        case "del" -> row.marked(removed.next());
                        case "add" -> row.marked(added.next());
                        default -> row;
                    });
        }
        return new DiffBlock(rows, true, null);
    }

    private static List<String> texts(List<DiffRow> rows, String kind) {
        return rows.stream()
                .filter(row -> row.kind().equals(kind))
                .map(DiffRow::text)
                .toList();
    }
}
