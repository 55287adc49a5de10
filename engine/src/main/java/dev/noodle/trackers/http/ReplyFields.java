package dev.noodle.trackers.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.trackers.TrackerFailure;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;

/** Reads what a reply must have. A missing list is a failure, never an empty one. */
public final class ReplyFields {
    private ReplyFields() {}

    public static List<JsonNode> list(JsonNode node) {
        if (!node.isArray()) {
            throw lacks("a list");
        }
        return node.valueStream().toList();
    }

    public static String text(JsonNode node) {
        String text = node.asText("");
        if (text.isEmpty()) {
            throw lacks("a value");
        }
        return text;
    }

    public static Instant time(JsonNode node) {
        try {
            // Jira writes offsets without a colon.
            return OffsetDateTime.parse(text(node).replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2"))
                    .toInstant();
        } catch (DateTimeParseException e) {
            throw lacks("a time");
        }
    }

    /** One field of each item in a list that may be absent. */
    public static List<String> each(JsonNode list, String field) {
        return list.valueStream().map(item -> item.path(field).asText("")).toList();
    }

    private static TrackerFailure lacks(String what) {
        return new TrackerFailure(
                TrackerFailure.Kind.UNAVAILABLE, "The tracker's answer lacks " + what + " that it must have.");
    }
}
