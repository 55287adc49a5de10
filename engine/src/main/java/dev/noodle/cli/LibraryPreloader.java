package dev.noodle.cli;

import dev.noodle.brain.todos.Backlog;
import dev.noodle.files.JsonRecords;
import dev.noodle.files.Threads;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.orders.Stage;
import dev.noodle.orders.Task;
import dev.noodle.status.OrderViews;
import java.time.Instant;
import java.util.List;

/** Sets up the slow libraries on a second core, while the first is still reading the command line and the repository. */
public final class LibraryPreloader {
    private LibraryPreloader() {}

    public static void begin() {
        Threads.start("preload", () -> {
            Backlog.parse("1. [ ] A todo\n", "");
            Task task = new Task("", "", null, null, null, false, false, null, null);
            Order order = Order.of(
                    new OrderBrief("order", OrderBrief.Kind.WORK, "", "", Instant.EPOCH, null, null, "", List.of()),
                    Stage.of(List.of(List.of(task))));
            JsonRecords.write(order);
            JsonRecords.write(OrderViews.of(order));
        });
    }
}
