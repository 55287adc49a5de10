package dev.noodle.landing;

import dev.noodle.files.BadInput;
import dev.noodle.files.DecodedText;
import dev.noodle.git.Tree;
import dev.noodle.markdown.MarkdownEscapes;
import dev.noodle.repo.ProjectRepo;
import java.time.LocalDate;

/** The brain's list of what has landed, and of what was taken out again. */
final class Changelog {
    /** A title can be longer than a linter's line, and must stay on one. */
    private static final String HEAD = "# Changelog\n\n<!-- markdownlint-disable-file -->\n\n";

    private Changelog() {}

    /** The tree with a line for today about this order. */
    static Tree add(ProjectRepo repo, Tree tree, String order, String text) {
        String path = repo.layout().changelog();
        String line = "- " + LocalDate.now(repo.clock()) + " `" + order + "` " + MarkdownEscapes.keepingCode(text);
        try {
            return repo.edit(tree, path, log -> appended(log, line));
        } catch (BadInput narrowEncoding) {
            return repo.edit(tree, path, log -> appended(log, line.replaceAll("[^\\x00-\\x7f]", "?")));
        }
    }

    private static String appended(String log, String line) {
        String newline = DecodedText.newline(log);
        String start = log.isBlank() ? HEAD.replace("\n", newline) : log.endsWith(newline) ? log : log + newline;
        return start + line + newline;
    }
}
