package dev.noodle.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.control.ControlClient;
import dev.noodle.control.LastRun;
import dev.noodle.control.RunLock;
import dev.noodle.files.BadInput;
import dev.noodle.files.FormatVersion;
import dev.noodle.files.Json;
import dev.noodle.files.JsonRecords;
import dev.noodle.git.Repository;
import dev.noodle.notices.ChannelFailures;
import dev.noodle.orders.OrderBrief;
import dev.noodle.state.StoppedStatus;
import dev.noodle.status.Status;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The status as another process than the loop sees it: from its file, which is quick, or failing that from git. */
final class StatusReader {
    private StatusReader() {}

    static ObjectNode read(Project project) {
        ObjectNode status = ofLoop(project);
        if (project.runtime(ChannelFailures.FILE).toFile().exists()) {
            new ChannelFailures(project).warnings().forEach(status.withArray("warnings")::add);
        }
        return status;
    }

    private static ObjectNode ofLoop(Project project) {
        boolean running = RunLock.held(project);
        Optional<ObjectNode> written = written(project);
        written.ifPresent(status -> FormatVersion.check(status.path("format").asInt(), ".noodle/" + Status.FILE));
        if (running && written.isPresent()) {
            return written.get().put("running", true);
        }
        Config config = Config.load(project);
        // A loop that was killed left its file as of a moment before, and the orders' own files are exact.
        Optional<ObjectNode> last =
                written.filter(found -> !found.path("running").asBoolean());
        ObjectNode status = last.orElseGet(() -> FromGit.status(project, config, running));
        config.warnings().stream()
                .filter(warning -> !Json.texts(status.path("warnings")).contains(warning))
                .forEach(status.withArray("warnings")::add);
        if (last.isPresent()
                && modified(project.resolve(config.brain().todos())) > modified(project.runtime(Status.FILE))) {
            status.withArray("warnings")
                    .add(
                            config.brain().todos()
                                    + " has changed since the loop stopped, and this is how it left things. To see what would run now, type: noodle start --dry-run");
        }
        if (!running) {
            noteUnattended(project, status);
            LastRun.ending(project)
                    .ifPresent(stop -> status.putObject("last_stop")
                            .put("at", stop.at().toString())
                            .put("reason", stop.reason()));
        }
        return status.put("running", running).put("mode", config.mode().word());
    }

    /** For the status of a loop that has ended, says what has become of the orders that were moving. */
    static JsonNode noteUnattended(Project project, JsonNode status) {
        for (JsonNode order : status.path("orders")) {
            String state = order.path("state").asText();
            if (state.equals("running") || state.equals("landing")) {
                UnattendedOrder.describe(project, (ObjectNode) order);
            }
        }
        return status;
    }

    /** Where a command about an order waits for the next start, says so in place of what to do next. Gives their number. */
    static int notePending(Project project, JsonNode status) {
        List<JsonNode> pending = status.path("running").asBoolean() ? List.of() : ControlClient.pending(project, false);
        for (JsonNode command : pending) {
            order(status, command.path("order_id").asText())
                    .filter(order -> command.hasNonNull("order_id"))
                    .ifPresent(order -> ((ObjectNode) order)
                            .put(
                                    "next",
                                    "Your \"" + command.path("action").asText().replace('-', ' ')
                                            + "\" applies at the next start."));
        }
        return pending.size();
    }

    private static long modified(Path file) {
        return file.toFile().lastModified();
    }

    private static Optional<ObjectNode> written(Project project) {
        return Json.parseFile(project.runtime(Status.FILE))
                .filter(json -> json.has("format"))
                .map(ObjectNode.class::cast);
    }

    /** The order that a name stands for: its own id, or its todo's. */
    static Optional<JsonNode> order(JsonNode status, String name) {
        List<JsonNode> orders = Stream.of("orders", "kept")
                .flatMap(list -> status.path(list).valueStream())
                .toList();
        return orders.stream()
                .filter(order -> order.path("id").asText().equals(name))
                .findFirst()
                .or(() -> orders.stream()
                        .filter(order -> order.path("todo").asText().equals(OrderBrief.todoIn(name)))
                        .findFirst());
    }

    static JsonNode requireOrder(JsonNode status, String name) {
        return order(status, name)
                .orElseThrow(() -> new BadInput("There is no order " + name + " under way. See: noodle show " + name));
    }

    /** A class of its own, so that the quick way loads nothing of git. */
    private static final class FromGit {
        static ObjectNode status(Project project, Config config, boolean running) {
            try (Repository repository = Repository.open(project.root(), project.environment())) {
                return (ObjectNode) JsonRecords.tree(StoppedStatus.of(project, repository, config, running));
            }
        }
    }
}
