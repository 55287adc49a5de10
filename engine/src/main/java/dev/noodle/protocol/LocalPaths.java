package dev.noodle.protocol;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.Project;
import dev.noodle.files.Json;
import dev.noodle.files.JsonRecords;
import dev.noodle.files.Secrets;
import dev.noodle.orders.Order;
import java.io.IOException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Takes what is one machine's out of what is committed: secrets are masked, and paths become relative or start from {@code ~}. */
public final class LocalPaths {
    private static final String START = "(?<![\\w.~-])";
    private static final String NAME_ENDS = "(?![\\w-]|\\.\\w)";

    private final Pattern project;
    private final Pattern home;
    private final Secrets secrets;

    public LocalPaths(Project place, String order, Secrets secrets) {
        this.secrets = secrets;
        Path inside = place.worktreesDir();
        project = Pattern.compile(Stream.concat(
                        Stream.of(folderOf(inside.resolve(order)), inside)
                                .map(folder -> Pattern.quote(folder.toString()) + "/[\\w.-]*\\w"),
                        Stream.of(Pattern.quote(place.root().toString())))
                .collect(joining("|", START + "(?:file://)?(?:", ")" + NAME_ENDS + "(/(?=[\\w.]))?")));
        // In a container the home may be the root, which starts every path and follows every scheme.
        Path own = place.resolve("~");
        home = Pattern.compile(own.getNameCount() == 0 ? "(?!)" : START + Pattern.quote(own.toString()) + "(?=/\\S)");
    }

    /** Where worktrees really are, if this one is a link. */
    private static Path folderOf(Path worktree) {
        try {
            return requireNonNull(worktree.toRealPath().getParent());
        } catch (IOException gone) {
            return requireNonNull(worktree.getParent());
        }
    }

    public String without(String exact) {
        String text = secrets.mask(exact);
        if (text.indexOf('/') < 0) {
            return text;
        }
        return home.matcher(project.matcher(text).replaceAll(found -> found.group(1) == null ? "." : ""))
                .replaceAll("~");
    }

    /** The todo and the tasks stay as they were typed, since a rebuilt order is compared with them and runs them. */
    Order without(Order order) {
        JsonNode exact = JsonRecords.compact(order);
        JsonNode json = Json.mapTexts(exact, this::without);
        keep(exact.path("assignment"), json.path("assignment"), "todo", "title", "feedback");
        for (int i = 0; i < order.stages().size(); i++) {
            keep(exact.path("stages").path(i), json.path("stages").path(i), "task");
        }
        return json.equals(exact) ? order : JsonRecords.read(json, Order.class).orElseThrow();
    }

    private static void keep(JsonNode from, JsonNode to, String... keys) {
        Stream.of(keys).filter(from::has).forEach(key -> ((ObjectNode) to).set(key, from.get(key)));
    }
}
