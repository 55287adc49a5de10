package dev.noodle.cli;

import java.util.ArrayList;
import java.util.List;

/** Rows in columns, of which the last may be of any length. Its further lines are indented under it. */
final class TableText {
    private static final int GAP = 2;

    /** With less room than this, a last column that does not fit goes below the others. */
    private static final int LEAST_ROOM = 40;

    private static final int INDENT_BELOW = 4;

    private TableText() {}

    static String of(Terminal shell, List<List<String>> rows) {
        int last = rows.isEmpty() ? 0 : rows.get(0).size() - 1;
        int[] widths = new int[last];
        int margin = 0;
        for (int i = 0; i < last; i++) {
            for (List<String> row : rows) {
                widths[i] = Math.max(widths[i], WordWrap.width(Terminal.plain(row.get(i))) + GAP);
            }
            margin += widths[i];
        }
        boolean below = shell.terminal() && isCramped(rows, shell.columns() - margin);
        int indent = below ? INDENT_BELOW : margin;
        StringBuilder text = new StringBuilder();
        for (List<String> row : rows) {
            StringBuilder line = new StringBuilder();
            for (int i = 0; i < last; i++) {
                String cell = Terminal.plain(row.get(i));
                line.append(shell.paintState(cell)).append(" ".repeat(widths[i] - WordWrap.width(cell)));
            }
            List<String> lines = new ArrayList<>(shell.fitted(row.get(last), indent));
            lines.add(0, line + (below ? "" : lines.remove(0)));
            text.append(lines.get(0).stripTrailing());
            for (String further : lines.subList(1, lines.size())) {
                text.append('\n').append(further.isEmpty() ? "" : " ".repeat(indent) + further);
            }
            text.setLength(text.length() - (below && row.get(last).isEmpty() ? 1 : 0));
            text.append('\n');
        }
        return text.toString();
    }

    /** For the cells of tables that are printed apart, and are to line up. */
    static String padded(String cell, int width) {
        return cell + " ".repeat(Math.max(0, width - cell.length()));
    }

    private static boolean isCramped(List<List<String>> rows, int room) {
        return room < LEAST_ROOM
                && rows.stream()
                        .flatMap(row -> row.get(row.size() - 1).lines())
                        .anyMatch(line -> WordWrap.width(line) > room);
    }
}
