package dev.noodle.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.files.Hashes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.eclipse.jgit.diff.DiffEntry;
import org.eclipse.jgit.diff.Edit;
import org.eclipse.jgit.lib.FileMode;
import org.eclipse.jgit.patch.FileHeader;
import org.eclipse.jgit.patch.Patch;

/** A patch file by file, with each line's numbers. */
record DiffView(List<Changed> files) {
    private static final int MAX_LINES = 30_000;

    /** Git ends a name that has a space with a tab, and JGit then overlooks its quotes. */
    private static final Pattern TAB_AFTER_QUOTE = Pattern.compile("(?md)^((?:\\+{3}|-{3}) \"[ab]/[^\\t\\n]*+)\\t$");

    /**
     * One file.
     *
     * @param remark what happened to it besides the lines
     * @param folded why it starts closed, or empty
     * @param version changes when its part of the patch does
     * @param omitted whether its lines are left out, for the size of the patch
     */
    record Changed(
            String path,
            String remark,
            String folded,
            String version,
            int added,
            int removed,
            boolean omitted,
            List<DiffBlock> blocks) {
        String anchor() {
            return "file-" + Hashes.brief(path);
        }

        String folder() {
            return path.substring(0, path.lastIndexOf('/') + 1);
        }

        String name() {
            return path.substring(folder().length());
        }
    }

    static DiffView of(String diff) {
        return of(diff, paths -> Map.of());
    }

    /** {@code folding} is given the paths, and says which to fold and why. Those come last. */
    static DiffView of(String diff, Function<List<String>, Map<String, String>> folding) {
        byte[] bytes = (TAB_AFTER_QUOTE.matcher(diff).replaceAll("$1") + "\n").getBytes(UTF_8);
        Patch patch = new Patch();
        patch.parse(bytes, 0, bytes.length);
        List<FileHeader> headers = new ArrayList<>(patch.getFiles());
        Map<String, String> folded =
                folding.apply(headers.stream().map(DiffView::path).toList());
        headers.sort(Comparator.comparing(file -> folded.containsKey(path(file))));
        List<Changed> files = new ArrayList<>();
        int room = MAX_LINES;
        for (FileHeader file : headers) {
            List<Edit> edits = file.getHunks().stream()
                    .flatMap(hunk -> hunk.toEditList().stream())
                    .toList();
            int added = edits.stream().mapToInt(Edit::getLengthB).sum();
            int removed = edits.stream().mapToInt(Edit::getLengthA).sum();
            boolean omitted = added + removed > room;
            List<DiffBlock> blocks = omitted ? List.of() : DiffBlock.of(file.getHunks());
            room -= blocks.stream().mapToInt(block -> block.rows().size()).sum();
            String version = Hashes.brief(
                    new String(bytes, file.getStartOffset(), file.getEndOffset() - file.getStartOffset(), UTF_8));
            files.add(new Changed(
                    path(file),
                    remark(file),
                    folded.getOrDefault(path(file), ""),
                    version,
                    added,
                    removed,
                    omitted,
                    blocks));
        }
        return new DiffView(files);
    }

    private static String path(FileHeader file) {
        return file.getChangeType() == DiffEntry.ChangeType.DELETE ? file.getOldPath() : file.getNewPath();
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

    int added() {
        return files.stream().mapToInt(Changed::added).sum();
    }

    int removed() {
        return files.stream().mapToInt(Changed::removed).sum();
    }
}
