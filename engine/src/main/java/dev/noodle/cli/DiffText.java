package dev.noodle.cli;

import dev.noodle.cli.Terminal.Colour;
import dev.noodle.files.Plurals;
import java.util.ArrayList;
import java.util.List;

/** Shows a patch: to a program as git wrote it, and to a person in colour, below a list of its files. */
final class DiffText {
    private static final String FILE = "diff --git ";

    private DiffText() {}

    /** With the list of files, and in the pager. */
    static void page(Terminal shell, String patch) {
        if (!shell.terminal()) {
            shell.out().println(patch);
        } else if (patch.isBlank()) {
            shell.print("No file has changed.");
        } else {
            Pager.show(shell, page -> {
                summary(page, patch);
                print(page, patch);
            });
        }
    }

    static void print(Terminal shell, String patch) {
        StringBuilder text = new StringBuilder();
        boolean header = true;
        for (String line : Terminal.plain(patch).split("\n", -1)) {
            header = line.startsWith(FILE) || (header && !line.startsWith("@@"));
            text.append(header ? shell.paint(Colour.BOLD, line) : inHunk(shell, line))
                    .append('\n');
        }
        shell.out().print(text);
    }

    private static String inHunk(Terminal shell, String line) {
        return switch (line.isEmpty() ? ' ' : line.charAt(0)) {
            case '+' -> shell.paint(Colour.GREEN, line);
            case '-' -> shell.paint(Colour.RED, line);
            case '@' -> shell.paint(Colour.CYAN, line);
            default -> line;
        };
    }

    private static void summary(Terminal shell, String patch) {
        List<List<String>> rows = new ArrayList<>();
        long added = 0;
        long removed = 0;
        for (String file : patch.split("\n(?=" + FILE + ")", -1)) {
            List<String> lines = List.of(file.split("\n", -1));
            int hunks = (int)
                    lines.stream().takeWhile(line -> !line.startsWith("@@")).count();
            long plus = count(lines.subList(hunks, lines.size()), "+");
            long minus = count(lines.subList(hunks, lines.size()), "-");
            rows.add(List.of("+" + plus, "-" + minus, name(lines.subList(0, hunks))));
            added += plus;
            removed += minus;
        }
        shell.heading(Plurals.of(rows.size(), "file") + " changed: +" + added + " -" + removed);
        shell.table(rows);
        shell.print("");
    }

    private static long count(List<String> lines, String sign) {
        return lines.stream().filter(line -> line.startsWith(sign)).count();
    }

    /** Unless the file is renamed, the first line names it twice, so each name takes half of that line. */
    private static String name(List<String> header) {
        List<String> renamed = header.stream()
                .filter(line -> line.startsWith("rename "))
                .map(line -> line.split(" ", 3)[2])
                .toList();
        String twice = header.get(0).substring(FILE.length());
        return (renamed.isEmpty()
                        ? twice.substring(0, twice.length() / 2).replaceFirst("a/", "")
                        : String.join(" → ", renamed))
                + (count(header, "new file") > 0 ? " (new)" : "")
                + (count(header, "deleted file") > 0 ? " (deleted)" : "")
                + (count(header, "Binary files") > 0 ? " (binary)" : "");
    }
}
