package dev.noodle.web;

import dev.noodle.status.Status;
import dev.noodle.trackers.http.Urls;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The addresses of the pages. */
final class PageLinks {
    private PageLinks() {}

    static String path(List<String> segments) {
        return segments.stream().map(PageLinks::encode).collect(Collectors.joining("/", "/", ""));
    }

    static String encode(String text) {
        return Urls.encode(text);
    }

    static String order(String id) {
        return path(List.of("orders", id));
    }

    /** A todo that is next in line has no order of its own yet. */
    static String order(Status.OrderView order) {
        return order.created() == null && order.todo() != null ? todo(order.todo()) : order(order.id());
    }

    /** Where a diff's gaps are opened. The file's path is to be added. */
    static String lines(String order, String commit) {
        return order(order) + "/lines?commit=" + commit + "&path=";
    }

    static String skill(String name) {
        return path(List.of("skills", name));
    }

    static String todo(String id) {
        return path(List.of("todos", id));
    }

    static String todoEditor(String id) {
        return todo(id) + "/edit";
    }

    static String plan(String name) {
        return path(List.of("plans", name));
    }

    static String note(String pathFromBrain) {
        return "/brain" + path(List.of(pathFromBrain.split("/", -1)));
    }

    /** The id of a heading, which can't be that of anything else on the page. */
    static String anchor(String heading) {
        return "h-"
                + heading.strip()
                        .toLowerCase(Locale.ROOT)
                        .replaceAll("[^\\p{L}\\p{N}\\s_-]", "")
                        .replaceAll("\\s++", "-");
    }
}
