package dev.noodle.state;

import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Folders;
import dev.noodle.files.FormatVersion;
import dev.noodle.files.Json;
import dev.noodle.files.JsonLinesFile;
import dev.noodle.files.JsonRecords;
import dev.noodle.orders.Order;
import dev.noodle.orders.OrderBrief;
import dev.noodle.protocol.ProgressRecord;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** Each live order's exact state, a file for each. Its branch has the same, as of its last stage. */
public final class OrderStore {
    private final Path folder;
    private final boolean writes;

    public OrderStore(Project project) {
        this(project, true);
    }

    private OrderStore(Project project, boolean writes) {
        folder = project.runtime("orders");
        this.writes = writes;
    }

    /** One that changes no file, for a dry run. */
    public static OrderStore discarding(Project project) {
        return new OrderStore(project, false);
    }

    /** A damaged file counts as none, and its order is rebuilt from its branch. */
    public Optional<Order> load(String id) {
        if (!OrderBrief.ID.matcher(id).matches()) {
            return Optional.empty();
        }
        return Json.parse(String.join("\n", JsonLinesFile.lines(file(id)))).flatMap(json -> {
            FormatVersion.check(json.path("format").asInt(), ".noodle/orders/" + id + ".json");
            return ProgressRecord.order(json.path("order"));
        });
    }

    List<Order> loadAll() {
        return Folders.list(folder).stream()
                .map(path -> path.getFileName().toString())
                .filter(name -> name.endsWith(".json"))
                .flatMap(name -> load(name.substring(0, name.length() - ".json".length())).stream())
                .toList();
    }

    public void save(Order order) {
        if (order.step() == Order.Step.GONE) {
            forget(order.id());
        } else if (writes) {
            AtomicFiles.write(
                    file(order.id()),
                    "{\"format\":" + FormatVersion.VERSION + ",\"order\":" + JsonRecords.write(order) + "}\n");
        }
    }

    public void forget(String id) {
        if (writes) {
            Folders.delete(file(id));
        }
    }

    private Path file(String id) {
        return folder.resolve(id + ".json");
    }
}
