package dev.noodle.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.files.FormatVersion;
import dev.noodle.files.Json;
import dev.noodle.files.JsonRecords;
import dev.noodle.orders.Order;
import java.util.HexFormat;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The frontmatter of progress.md, from which an order can be rebuilt. Its values are JSON, which is also YAML. */
public final class ProgressRecord {
    private static final Pattern FRONTMATTER =
            Pattern.compile("\\A---\\R(.*?)^---[ \\t]*(?:\\R|\\z)", Pattern.DOTALL | Pattern.MULTILINE);
    private static final Pattern FORMAT = Pattern.compile("^format: *(\\d{1,9}) *$", Pattern.MULTILINE);
    private static final Pattern OWN_LINE =
            Pattern.compile("^(?:format|order|state|record):[^\\n]*\\n", Pattern.MULTILINE);
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\x7f-\\x9f\\u2028\\u2029\\ufffe\\uffff]");
    private static final String RECORD = "record: ";

    private ProgressRecord() {}

    static String stamp(String text, Order order) {
        Matcher old = FRONTMATTER.matcher(text);
        boolean had = old.find();
        return "---\nformat: " + FormatVersion.VERSION + "\norder: " + order.id() + "\nstate: " + order.state() + "\n"
                + (had ? OWN_LINE.matcher(old.group(1)).replaceAll("") : "")
                + RECORD + oneLine(JsonRecords.write(order)) + "\n---\n"
                + (had ? text.substring(old.end()) : text);
    }

    /** JSON lets characters through that end a line for YAML and for patterns, so a message could end the frontmatter. */
    private static String oneLine(String json) {
        return UNPRINTABLE
                .matcher(json)
                .replaceAll(found ->
                        "\\\\u" + HexFormat.of().toHexDigits(found.group().charAt(0)));
    }

    /** The order that the file records, unless it is damaged. One of a newer format is a {@link BadInput}. */
    public static Optional<Order> read(String text, String name) {
        Matcher front = FRONTMATTER.matcher(text);
        if (!front.find()) {
            return Optional.empty();
        }
        Matcher format = FORMAT.matcher(front.group(1));
        if (!format.find()) {
            return Optional.empty();
        }
        FormatVersion.check(Integer.parseInt(format.group(1)), name);
        return front.group(1)
                .lines()
                .filter(line -> line.startsWith(RECORD))
                .findFirst()
                .flatMap(line -> Json.parse(line.substring(RECORD.length())))
                .flatMap(ProgressRecord::order);
    }

    /** The order in a JSON value, if every part of it is there. */
    public static Optional<Order> order(JsonNode json) {
        boolean whole = Stream.of("assignment", "stages", "step", "setbacks", "work", "clearance", "counts", "history")
                .allMatch(json::hasNonNull);
        return whole
                ? JsonRecords.read(json, Order.class)
                        .filter(order -> !order.stages().isEmpty())
                : Optional.empty();
    }
}
