package dev.noodle.orders;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What an order's branch holds, as last inspected. Its own protocol files count nowhere in it.
 *
 * @param base where the branch left the target, or last merged it
 * @param head the commit that was inspected
 * @param code a fingerprint of everything that gates can depend on
 * @param patch a fingerprint of the change itself, which is what a person accepts
 * @param files the first of the changed files
 * @param guarded changed files that only a person may let through
 * @param unmerged branches or commits that have yet to be merged in
 * @param conflicted files that held conflict markers and must be free of them before the work goes on
 * @param draft the plan that the change adds or revises
 * @param findings what the guards make of its commits
 */
public record BranchContents(
        String base,
        String head,
        String code,
        String patch,
        Reach reach,
        List<String> files,
        int fileCount,
        int lineCount,
        List<String> guarded,
        List<String> unmerged,
        List<String> conflicted,
        @Nullable PlanDraft draft,
        List<Finding> findings) {

    public static final BranchContents NONE = new BranchContents(
            "", "", "", "", Reach.NOTHING, List.of(), 0, 0, List.of(), List.of(), List.of(), null, List.of());

    /** The widest kind of file that the change touches. */
    public enum Reach {
        NOTHING,
        /** Only plans and todos. */
        PLANS,
        BRAIN,
        CODE
    }

    /** A plan as its author left it, with the errors that the lint finds. */
    public record PlanDraft(String name, List<String> errors, boolean blockingQuestions) {}

    public BranchContents pending(List<String> commits, List<String> paths) {
        return new BranchContents(
                base, head, code, patch, reach, files, fileCount, lineCount, guarded, commits, paths, draft, findings);
    }

    BranchContents from(String commit) {
        return new BranchContents(
                commit,
                head,
                code,
                patch,
                reach,
                files,
                fileCount,
                lineCount,
                guarded,
                unmerged,
                conflicted,
                draft,
                findings);
    }

    BranchContents alsoMerging(String commit, List<String> paths) {
        return pending(
                Stream.concat(unmerged.stream(), Stream.of(commit)).distinct().toList(),
                Stream.concat(conflicted.stream(), paths.stream()).distinct().toList());
    }
}
