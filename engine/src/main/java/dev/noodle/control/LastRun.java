package dev.noodle.control;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.Json;
import dev.noodle.status.WaitReason;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** When the latest loop started, and when and why it stopped. One that was killed has left no stop. */
public record LastRun(long pid, Instant started, @Nullable Stop stop) {
    /** The loop's lines, in {@code .noodle}. */
    public static final String LOG = "loop.log";

    private static final String FILE = "last-run.json";

    /**
     * How a loop ended.
     *
     * @param reason whole sentences
     * @param sudden whether the loop had no time to send a notice of it
     */
    public record Stop(Instant at, String reason, boolean sudden) {
        public String describe(Instant now) {
            return "The last loop stopped " + WaitReason.clock(at, now) + ". " + reason;
        }
    }

    public static Optional<LastRun> read(Project project) {
        return Json.parseFile(project.runtime(FILE)).flatMap(LastRun::of);
    }

    private static Optional<LastRun> of(JsonNode json) {
        JsonNode stop = json.path("stop");
        try {
            return Optional.of(new LastRun(
                    json.path("pid").asLong(),
                    Instant.parse(json.path("started").asText()),
                    stop.isObject()
                            ? new Stop(
                                    Instant.parse(stop.path("at").asText()),
                                    stop.path("reason").asText(),
                                    stop.path("sudden").asBoolean())
                            : null));
        } catch (DateTimeParseException e) {
            return Optional.empty();
        }
    }

    /** How the latest loop ended. Only for when it is known not to run. */
    public static Optional<Stop> ending(Project project) {
        return read(project)
                .map(run -> run.stop != null
                        ? run.stop
                        : new Stop(
                                Instant.ofEpochMilli(Math.max(
                                        run.started.toEpochMilli(),
                                        project.runtime(LOG).toFile().lastModified())),
                                "It was killed then or later, or the machine went down.",
                                true));
    }

    public LastRun stopped(Stop how) {
        return new LastRun(pid, started, how);
    }

    public void write(Project project) {
        ObjectNode json = Json.object().put("pid", pid).put("started", started.toString());
        if (stop != null) {
            json.putObject("stop")
                    .put("at", stop.at().toString())
                    .put("reason", stop.reason())
                    .put("sudden", stop.sudden());
        }
        AtomicFiles.write(project.runtime(FILE), Json.line(json) + "\n");
    }
}
