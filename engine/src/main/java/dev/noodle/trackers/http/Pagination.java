package dev.noodle.trackers.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.trackers.TrackerFailure;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntPredicate;

/** Gathers a listing whole, or fails. */
public final class Pagination {
    private static final int MOST = 500;

    /** A page, which may be empty without being the last. The last has an empty {@code next}. */
    public record Page(List<JsonNode> items, String next) {
        /** A page of a tracker that says apart from its cursor whether more follow. */
        public static Page of(JsonNode items, JsonNode more, JsonNode cursor) {
            return new Page(ReplyFields.list(items), more.asBoolean() ? ReplyFields.text(cursor) : "");
        }

        /** A page of a tracker that is asked by offset. */
        public static Page at(String cursor, JsonNode items, IntPredicate moreAfter) {
            int seen = Integer.parseInt("0" + cursor) + items.size();
            return new Page(ReplyFields.list(items), moreAfter.test(seen) ? Integer.toString(seen) : "");
        }
    }

    private Pagination() {}

    /** The first page is asked for with an empty cursor. */
    public static List<JsonNode> all(Function<String, Page> fetch) {
        List<JsonNode> items = new ArrayList<>();
        Set<String> seen = new HashSet<>();
        String cursor = "";
        while (seen.add(cursor) && seen.size() <= MOST) {
            Page page = fetch.apply(cursor);
            items.addAll(page.items());
            cursor = page.next();
            if (cursor.isEmpty()) {
                return items;
            }
        }
        throw new TrackerFailure(
                TrackerFailure.Kind.UNAVAILABLE, "The tracker's listing had no end after " + seen.size() + " pages.");
    }
}
