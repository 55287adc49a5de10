package dev.noodle.cli;

import dev.noodle.files.Excerpts;
import dev.noodle.files.Plurals;
import dev.noodle.orders.Finding;
import dev.noodle.orders.Spend;
import dev.noodle.status.Report;
import dev.noodle.status.Status;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A report in words, cut to fit a small screen. What needs a person comes last. */
final class ReportText {

    static final String USUAL_TIME = "24h";

    private static final int HEIGHT = 22;
    private static final int WARNING_LINES = 3;

    private ReportText() {}

    /** A heading, and the lines of each of its items. */
    private record Section(String heading, List<List<String>> items) {
        Stream<String> lines(int most) {
            int shown = Math.min(most, items.size());
            String count = shown == items.size() ? Integer.toString(shown) : shown + " of " + items.size();
            return items.isEmpty()
                    ? Stream.empty()
                    : Stream.concat(
                            Stream.of("", heading + " (" + count + ")"),
                            items.stream().limit(shown).flatMap(List::stream));
        }
    }

    static List<String> lines(Report report, String time, boolean running, int columns, boolean all) {
        List<Report.Landed> newestFirst = new ArrayList<>(report.landed());
        Collections.reverse(newestFirst);
        int width = all ? Integer.MAX_VALUE : columns;
        List<Section> sections = List.of(
                new Section(
                        "Landed",
                        newestFirst.stream()
                                .map(order -> List.of(landed(order, width)))
                                .toList()),
                new Section(
                        "Findings",
                        Stream.concat(
                                        Stream.concat(report.waiting().stream(), report.failed().stream())
                                                .flatMap(order -> findings(order.id(), order.findings())),
                                        newestFirst.stream().flatMap(order -> findings(order.id(), order.findings())))
                                .map(line -> List.of(cut(line, width)))
                                .toList()),
                new Section(
                        "Warnings",
                        report.warnings().stream()
                                .map(warning -> warning(warning, width))
                                .toList()),
                new Section(
                        "Failed",
                        report.failed().stream()
                                .map(order -> pending(order, width))
                                .toList()),
                new Section(
                        "Waiting for you",
                        report.waiting().stream()
                                .map(order -> pending(order, width))
                                .toList()));
        List<String> head = head(report, time, running);
        int[] most = sections.stream()
                .mapToInt(section -> all
                        ? section.items().size()
                        : Math.min(HEIGHT, section.items().size()))
                .toArray();
        while (!all && head.size() + body(sections, most).size() + 2 > HEIGHT) {
            most[
                    IntStream.range(0, most.length)
                            .boxed()
                            .max(Comparator.comparing(i -> most[i]))
                            .orElseThrow()]--;
        }
        boolean whole = IntStream.range(0, most.length)
                .allMatch(i -> most[i] == sections.get(i).items().size());
        List<String> lines = new ArrayList<>(head);
        lines.addAll(body(sections, most));
        if (lines.size() > head.size()) {
            String since = time.equals(USUAL_TIME) ? "" : " --since " + time.replace(" ", "");
            lines.addAll(List.of(
                    "",
                    (whole ? "" : "The rest: noodle report --all" + since + ". ")
                            + "One order in full: noodle show ID"));
        }
        return lines;
    }

    /** The last line of a report on several projects. */
    static String total(List<Report> reports) {
        Spend spent = reports.stream().map(Report::spent).reduce(Spend.NONE, Spend::plus);
        return "In " + Plurals.of(reports.size(), "project") + ": "
                + reports.stream().mapToInt(report -> report.landed().size()).sum() + " landed, "
                + reports.stream().mapToInt(report -> report.failed().size()).sum() + " failed, "
                + reports.stream().mapToInt(report -> report.waiting().size()).sum() + " waiting for you."
                + (spent.equals(Spend.NONE) ? "" : " Spent: " + TerminalLog.spending(spent) + ".");
    }

    private static List<String> body(List<Section> sections, int[] most) {
        return IntStream.range(0, most.length)
                .boxed()
                .flatMap(i -> sections.get(i).lines(most[i]))
                .toList();
    }

    private static List<String> head(Report report, String time, boolean running) {
        String loop = running ? "The loop is running" : "The loop is not running";
        return List.of(
                "In the last " + time + ", " + Plurals.of(report.landed().size(), "order") + " landed."
                        + (report.spent().equals(Spend.NONE)
                                ? ""
                                : " Spent: " + TerminalLog.spending(report.spent()) + "."),
                loop
                        + (report.underWay() == 0
                                ? "."
                                : ", with " + Plurals.of(report.underWay(), "order")
                                        + (running ? " under way or in line." : " left to do."))
                        + (report.failed().isEmpty()
                                        && report.waiting().isEmpty()
                                        && report.warnings().isEmpty()
                                ? " Nothing needs you."
                                : ""));
    }

    private static String landed(Report.Landed order, int width) {
        String cost = order.spent().usd() == 0 ? "" : " (" + order.spent().dollars() + ")";
        return cut(
                        "  " + order.id() + "  " + Excerpts.commit(order.commit()) + "  "
                                + (order.reverted() == null ? "" : "reverted: ") + order.title(),
                        width - cost.length())
                + cost;
    }

    private static Stream<String> findings(String order, List<Status.FindingView> findings) {
        return findings.stream()
                .map(finding -> "  " + order + "  " + Finding.line(finding.kind(), finding.path(), finding.text()));
    }

    private static List<String> pending(Report.Pending order, int width) {
        return List.of(
                cut(
                        "  " + (order.id().isEmpty() ? "" : order.id() + "  ") + order.kind() + ": " + order.title(),
                        width),
                cut("    " + order.reason().strip(), width));
    }

    /** Its cause comes last, so it gets more than one line. */
    private static List<String> warning(String text, int width) {
        return WordWrap.lines(
                "  " + cut(text.strip(), width == Integer.MAX_VALUE ? width : WARNING_LINES * width), width);
    }

    private static String cut(String text, int width) {
        return Excerpts.clipped(text.replaceAll("\\s*\\R\\s*", " "), width);
    }
}
