package dev.noodle.trackers.mirror;

import dev.noodle.orders.Event;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An order's pull requests, as the notes in its history tell of them. */
public final class PullNotes {
    private static final Pattern NOTE = Pattern.compile("Pull request (\\d{1,9}) was (opened|closed)");

    private PullNotes() {}

    public static Event opened(int number, String url) {
        return new Event.Noted("Pull request " + number + " was opened: " + url);
    }

    public static Event.Noted closed(int number) {
        return new Event.Noted("Pull request " + number + " was closed without a merge.");
    }

    /** The number of the one that was open when the order last heard of it. */
    public static Optional<Integer> open(Order order) {
        Optional<Integer> open = Optional.empty();
        for (History.Note note : order.history().notes()) {
            Matcher matcher = NOTE.matcher(note.text());
            if (!note.fromPerson() && matcher.lookingAt()) {
                open = Optional.of(Integer.valueOf(matcher.group(1)))
                        .filter(number -> matcher.group(2).equals("opened"));
            }
        }
        return open;
    }
}
