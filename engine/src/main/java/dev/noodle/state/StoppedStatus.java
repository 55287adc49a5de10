package dev.noodle.state;

import static java.util.Objects.requireNonNull;

import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.BadInput;
import dev.noodle.files.FormatVersion;
import dev.noodle.git.Repository;
import dev.noodle.orders.Order;
import dev.noodle.status.OrderViews;
import dev.noodle.status.Status;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The status where no loop has left one: the orders that git and {@code .noodle} know of. */
public final class StoppedStatus {
    private StoppedStatus() {}

    public static Status of(Project project, Repository repository, Config config, boolean starting) {
        LoopState state = new LoopState(project);
        List<Order> orders = Recovery.orders(project, repository, config, false).stream()
                .filter(order -> order.step() != Order.Step.RELEASING)
                .toList();
        Map<Boolean, List<Status.OrderView>> listed = orders.stream()
                .collect(Collectors.partitioningBy(
                        OrderViews::listed, Collectors.mapping(OrderViews::of, Collectors.toList())));
        return new Status(
                FormatVersion.VERSION,
                starting,
                config.mode().word(),
                starting ? "running" : "stopped",
                starting ? "It is starting." : "",
                target(repository, config, orders),
                config.concurrency().maxConcurrency(),
                requireNonNull(listed.get(true)),
                List.of(),
                requireNonNull(listed.get(false)),
                List.of(),
                List.of(),
                List.of(),
                state.today(Instant.now()),
                config.warnings());
    }

    /** Empty where a start would be refused for the lack of one, which is no reason to refuse the status. */
    private static String target(Repository repository, Config config, List<Order> orders) {
        try {
            return Recovery.target(repository, config, orders);
        } catch (BadInput e) {
            return "";
        }
    }
}
