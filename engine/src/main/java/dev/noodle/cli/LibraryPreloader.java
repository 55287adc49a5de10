package dev.noodle.cli;

import dev.noodle.brain.todos.Backlog;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.Json;
import dev.noodle.files.JsonRecords;
import dev.noodle.files.Threads;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.orders.Stage;
import dev.noodle.orders.Task;
import dev.noodle.status.OrderViews;
import dev.noodle.status.WaitReason;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** Sets up the slow libraries on a second core, while the first is still reading the command line and the repository. */
final class LibraryPreloader {
    private LibraryPreloader() {}

    static void begin(String command) {
        if (command.equals("start")) {
            Threads.start("preload", new ForLoop());
        } else if (command.equals("status")) {
            Threads.start("preload", new ForStatus());
        }
    }

    /** Classes, since the first lambda takes a while to link, and the thread is to start before that. */
    private static final class ForLoop implements Runnable {
        @Override
        public void run() {
            Backlog.parse("1. [ ] A todo\n", "");
            Task task = new Task("", "", null, null, null, false, false, null, null);
            Order order = Order.of(
                    new OrderBrief("order", OrderBrief.Kind.WORK, "", "", Instant.EPOCH, null, null, "", List.of()),
                    Stage.of(List.of(List.of(task))));
            JsonRecords.write(order);
            JsonRecords.write(OrderViews.of(order));
        }
    }

    private static final class ForStatus implements Runnable {
        @Override
        public void run() {
            Json.parse("{\"spent\":[1.5]}");
            Config.parse("mode = \"auto\"", new Project(Path.of("/"), Map.of()));
            Instant time = Instant.parse(Instant.now().toString());
            WaitReason.clock(time, time);
        }
    }
}
