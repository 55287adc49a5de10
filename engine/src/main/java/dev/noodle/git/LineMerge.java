package dev.noodle.git;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Optional;
import org.eclipse.jgit.diff.RawText;
import org.eclipse.jgit.diff.RawTextComparator;
import org.eclipse.jgit.merge.ContentMergeStrategy;
import org.eclipse.jgit.merge.MergeAlgorithm;
import org.eclipse.jgit.merge.MergeFormatter;
import org.eclipse.jgit.merge.MergeResult;

/** Three-way merges of decoded text, which git itself would treat as binary if it is UTF-16. */
public final class LineMerge {
    private LineMerge() {}

    /** Nothing if the two sides conflict. */
    public static Optional<String> clean(String base, String ours, String theirs) {
        MergeResult<RawText> result = merge(ContentMergeStrategy.CONFLICT, base, ours, theirs);
        return result.containsConflicts() ? Optional.empty() : Optional.of(format(result));
    }

    /** Where the sides conflict, both sides' lines are kept. */
    public static String union(String base, String ours, String theirs) {
        if (ours.isEmpty() || theirs.isEmpty()) {
            return ours + theirs;
        }
        return format(merge(ContentMergeStrategy.UNION, base, ours, theirs));
    }

    private static MergeResult<RawText> merge(ContentMergeStrategy strategy, String base, String ours, String theirs) {
        MergeAlgorithm algorithm = new MergeAlgorithm();
        algorithm.setContentMergeStrategy(strategy);
        return algorithm.merge(RawTextComparator.DEFAULT, raw(base), raw(ours), raw(theirs));
    }

    private static RawText raw(String text) {
        return new RawText(text.getBytes(UTF_8));
    }

    private static String format(MergeResult<RawText> result) {
        return Repository.read(() -> {
            ByteArrayOutputStream out = new ByteArrayOutputStream();
            new MergeFormatter().formatMerge(out, result, List.of("base", "ours", "theirs"), UTF_8);
            return out.toString(UTF_8);
        });
    }
}
