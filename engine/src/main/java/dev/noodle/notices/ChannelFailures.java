package dev.noodle.notices;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Config;
import dev.noodle.config.Project;
import dev.noodle.files.AtomicFiles;
import dev.noodle.files.BadInput;
import dev.noodle.files.Folders;
import dev.noodle.files.Json;
import java.io.UncheckedIOException;
import java.util.List;

/**
 * The warning for each channel whose last notice failed. They have a file of their own, since a run's last notices go out
 * after its last status. It exists only while a channel fails.
 */
public final class ChannelFailures {
    public static final String FILE = "notice-failures.json";

    private final Project project;
    private final ObjectNode warnings;

    public ChannelFailures(Project project) {
        this.project = project;
        warnings = Json.parseFile(project.runtime(FILE))
                .filter(ObjectNode.class::isInstance)
                .map(ObjectNode.class::cast)
                .orElseGet(Json::object);
    }

    /** Those of the channels that are still configured. */
    public synchronized List<String> warnings() {
        ObjectNode current = warnings.deepCopy();
        try {
            current.retain(Channels.of(project, Config.load(project), Courier.Pace.USUAL.limit()).stream()
                    .map(Channel::name)
                    .toList());
        } catch (BadInput ignored) {
            // A running loop goes on with the channels that it had.
        }
        return current.valueStream().map(JsonNode::asText).toList();
    }

    synchronized void failed(String channel, String warning) {
        if (!warning.equals(warnings.path(channel).asText())) {
            warnings.put(channel, warning);
            save();
        }
    }

    synchronized void worked(String channel) {
        if (warnings.remove(channel) != null) {
            save();
        }
    }

    private void save() {
        try {
            if (warnings.isEmpty()) {
                Folders.delete(project.runtime(FILE));
            } else {
                AtomicFiles.write(project.runtime(FILE), Json.line(warnings));
            }
        } catch (UncheckedIOException | BadInput e) {
            project.diagnostics().record(e); // A full disk must stop no notice.
        }
    }
}
