package dev.noodle.landing;

import dev.noodle.git.Repository;

/** An order's change as a patch, without its protocol files. */
public final class Diffs {
    private Diffs() {}

    /** What {@code head} has changed since it left {@code target}. Either may be a branch or a commit. */
    public static String of(Repository repository, Layout layout, String target, String head) {
        return repository
                .git()
                .setting("core.quotePath", "false")
                .run(
                        "diff",
                        "--no-color",
                        "--no-ext-diff",
                        "--no-textconv",
                        "--find-renames",
                        "--src-prefix=a/",
                        "--dst-prefix=b/",
                        "--end-of-options",
                        target + "..." + head,
                        "--",
                        ":(top)",
                        ":(top,literal,exclude)" + layout.protocols());
    }
}
