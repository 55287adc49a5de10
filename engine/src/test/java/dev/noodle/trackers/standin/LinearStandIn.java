package dev.noodle.trackers.standin;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.trackers.standin.GraphQlSchema.Field;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Linear. Every request runs against the schema in Linear's SDK. */
public final class LinearStandIn extends StandIn {
    private final GraphQlSchema schema = Descriptions.linear();
    private final Set<String> knownLabels = new HashSet<>();

    private volatile int remaining = 2_499;

    public LinearStandIn() {
        Map<String, Object> root = map(
                "viewer", user(MAINTAINER),
                "teams",
                        (Field) arguments -> map(
                                "nodes",
                                arguments
                                                .at("/filter/key/eqIgnoreCase")
                                                .asText()
                                                .equals("ENG")
                                        ? List.of(team())
                                        : List.of()),
                "issues", (Field) this::issues,
                "issue", (Field) arguments -> issue(item(arguments.path("id").asText())),
                "issueLabels",
                        (Field) arguments -> connection(
                                arguments,
                                knownLabels.stream()
                                        .filter(arguments
                                                .at("/filter/name/eqIgnoreCase")
                                                .asText()::equalsIgnoreCase)
                                        .toList(),
                                LinearStandIn::tag),
                "issueLabelCreate",
                        (Field) arguments -> map(
                                "success",
                                knownLabels.add(arguments.at("/input/name").asText()),
                                "issueLabel",
                                tag(arguments.at("/input/name").asText())),
                "issueUpdate", (Field) arguments -> update(byId(arguments.path("id")), arguments.path("input")),
                "commentCreate",
                        (Field) arguments -> map(
                                "success",
                                true,
                                "comment",
                                comment(add(
                                        byId(arguments.at("/input/issueId")).comments,
                                        MAINTAINER,
                                        saved(arguments.at("/input/body"))))),
                "commentUpdate",
                        (Field) arguments -> map(
                                "success",
                                true,
                                "comment",
                                comment(edit(
                                        post(arguments.path("id").asText()),
                                        MAINTAINER,
                                        saved(arguments.at("/input/body"))))),
                "reactionCreate",
                        (Field) arguments -> {
                            react(
                                    post(arguments.at("/input/commentId").asText()),
                                    MAINTAINER,
                                    arguments.at("/input/emoji").asText());
                            return map("success", true);
                        });
        on(
                "POST",
                "/graphql",
                (call, parts) -> schema.run(call.body(), root)
                        .with("X-RateLimit-Requests-Limit", 2_500)
                        .with("X-RateLimit-Requests-Remaining", remaining));
    }

    public void reportRemaining(int requests) {
        remaining = requests;
    }

    @Override
    public String kind() {
        return "linear";
    }

    @Override
    String project() {
        return "ENG";
    }

    @Override
    String key(Item item) {
        return "ENG-" + item.id;
    }

    @Override
    String filePath(UUID id, String name) {
        return "/" + id + "/" + id;
    }

    @Override
    boolean listsFiles() {
        return false;
    }

    @Override
    boolean authorized(Call call) {
        return call.header("authorization").equals(TOKEN);
    }

    @Override
    void label(Item item, String who, String label) {
        knownLabels.add(label);
        super.label(item, who, label);
    }

    /** Linear keeps a tree and writes its Markdown afresh, so a client can't count on getting its own back. */
    private static String saved(JsonNode markdown) {
        return markdown.asText().replaceAll("(?m)^- ", "* ").replaceAll("<!--.*?-->", "");
    }

    private Item byId(JsonNode id) {
        return item(id.asText().replace("id-", "ENG-"));
    }

    private Object issues(JsonNode arguments) {
        JsonNode filter = arguments.path("filter");
        List<Item> found = matching(
                        filter.at("/labels/some/name/eqIgnoreCase").asText(),
                        filter.at("/state/name/eqIgnoreCase").asText(),
                        filter.at("/assignee/email/eqIgnoreCase").asText())
                .stream()
                .filter(item -> item.current || !filter.at("/cycle/isActive/eq").asBoolean())
                .collect(Collectors.toCollection(ArrayList::new));
        // The query can name no direction, so the client must not count on the oldest coming first.
        Collections.reverse(found);
        return connection(
                arguments, filter.at("/team/key/eqIgnoreCase").asText().equals("ENG") ? found : List.of(), this::issue);
    }

    private Object update(Item item, JsonNode input) {
        input.path("addedLabelIds")
                .forEach(id -> label(item, MAINTAINER, id.asText().substring("label-".length())));
        input.path("removedLabelIds")
                .forEach(id -> unlabel(item, MAINTAINER, id.asText().substring("label-".length())));
        if (input.has("description")) {
            edit(item, MAINTAINER, saved(input.path("description")));
        }
        if (input.has("stateId")) {
            move(item, MAINTAINER, input.path("stateId").asText().substring("state-".length()));
        }
        return map("success", true);
    }

    private <T> Object connection(JsonNode arguments, List<T> all, Function<T, Object> render) {
        Page<T> page = page(all, arguments.path("after").asText(""));
        return map(
                "nodes",
                page.items().stream().map(render).toList(),
                "pageInfo",
                map("hasNextPage", page.next() != null, "endCursor", page.next()));
    }

    private Object issue(Item item) {
        return map(
                "id",
                "id-" + item.id,
                "identifier",
                key(item),
                "priority",
                PRIORITIES.indexOf(item.priority) + 1,
                "url",
                url() + "/issue/" + key(item),
                "title",
                item.title,
                "description",
                item.text.isEmpty() ? null : item.text,
                "createdAt",
                item.created,
                "updatedAt",
                item.lastEvent().at(),
                "creator",
                user(item.author),
                "state",
                state(item.status),
                "team",
                team(),
                "reactions",
                reactions(item),
                "labels",
                map("nodes", item.labels.stream().map(LinearStandIn::tag).toList()),
                "comments",
                (Field) arguments -> connection(
                        arguments,
                        item.comments.stream()
                                .sorted(Comparator.comparing(post -> -post.id))
                                .toList(),
                        this::comment),
                "history",
                (Field) arguments -> connection(arguments, item.events, this::entry),
                "inverseRelations",
                (Field) arguments -> connection(
                        arguments, item.blockers, blocker -> map("type", "blocks", "issue", issue(blocker))));
    }

    private Object entry(Post.Event event) {
        return map(
                "createdAt",
                event.at(),
                "updatedAt",
                event.at(),
                "actor",
                user(event.who()),
                "toTitle",
                event.kind().equals("title") ? event.value() : null,
                "updatedDescription",
                event.kind().equals("edit"),
                "addedLabelIds",
                event.kind().equals("label") ? List.of("label-" + event.value()) : null);
    }

    private Object comment(Post post) {
        return map(
                "id",
                "" + post.id,
                "body",
                post.text,
                "createdAt",
                post.created,
                "user",
                user(post.author),
                "editedAt",
                post.edits().isEmpty() ? null : post.lastEvent().at(),
                "reactions",
                reactions(post));
    }

    private Object reactions(Post post) {
        return post.reactions.stream()
                .map(event -> map("emoji", event.value(), "createdAt", event.at(), "user", user(event.who())))
                .toList();
    }

    private static Object team() {
        return map(
                "id",
                "team",
                "states",
                map("nodes", STATUSES.stream().map(LinearStandIn::state).toList()));
    }

    private static Object state(String name) {
        String type = name.equals("Done") ? "completed" : name.equals("Dropped") ? "canceled" : "started";
        return map("id", "state-" + name, "name", name, "type", type, "position", STATUSES.indexOf(name));
    }

    private static Object tag(String name) {
        return map("id", "label-" + name, "name", name);
    }

    private Object user(String login) {
        return map("id", userId(login), "email", handle(login));
    }
}
