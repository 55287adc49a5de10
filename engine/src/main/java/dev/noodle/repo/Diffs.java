package dev.noodle.repo;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.files.Folders;
import dev.noodle.git.Git;
import dev.noodle.git.Repository;
import dev.noodle.markdown.Lines;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.function.Uncheck;

/** Makes patches of commits and texts. */
public final class Diffs {
    private Diffs() {}

    /** The difference between two sets of texts by path, whatever their line ends. */
    public static String ofTexts(Repository repository, Map<String, String> before, Map<String, String> after) {
        return patch(repository, tree(repository, before), tree(repository, after), "--");
    }

    private static String tree(Repository repository, Map<String, String> texts) {
        Map<String, byte[]> files = new HashMap<>();
        texts.forEach(
                (path, text) -> files.put(path, Lines.withNewline(text, "\n").getBytes(UTF_8)));
        return repository.emptyTree().with(files).id();
    }

    public static String patch(Repository repository, String... operands) {
        return patch(repository.git(), operands);
    }

    /**
     * How the files of a worktree in which a session runs differ from a commit. New ones are found through a copy of the
     * index. Git enters no repository inside the worktree, since it would run the programs that its settings name.
     */
    public static String ofWorkingFiles(Git worktree, String base, String pathspec) {
        Git git = worktree.withoutHooks().setting("core.fsmonitor", "false").setting("core.splitIndex", "false");
        Path scratch = Uncheck.get(() -> Files.createTempDirectory("noodle-index-"));
        try {
            Path index = Uncheck.get(
                    () -> Files.copy(git.path("index"), scratch.resolve("index"), StandardCopyOption.COPY_ATTRIBUTES));
            Git copy = git.with(Map.of("GIT_INDEX_FILE", index.toString()));
            List<String> added = copy.fields("ls-files", "-z", "--others", "--exclude-standard").stream()
                    .filter(path -> !path.endsWith("/"))
                    .toList();
            if (!added.isEmpty()) {
                copy.attemptOn(added, "add", "--intent-to-add", "--ignore-errors");
            }
            return patch(copy, base, "--", ":(top)", pathspec);
        } finally {
            Folders.deleteQuietly(scratch);
        }
    }

    private static String patch(Git git, String... operands) {
        Stream<String> options = Stream.of(
                "diff",
                "--no-color",
                "--no-ext-diff",
                "--no-textconv",
                "--find-renames",
                "--unified=3",
                "--submodule=short",
                "--ignore-submodules=dirty",
                "--src-prefix=a/",
                "--dst-prefix=b/",
                "--end-of-options");
        return git.setting("core.quotePath", "false")
                .run(Stream.concat(options, Stream.of(operands)).toArray(String[]::new));
    }
}
