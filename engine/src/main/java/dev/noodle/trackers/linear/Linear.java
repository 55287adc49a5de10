package dev.noodle.trackers.linear;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.config.TrackerConfig;
import dev.noodle.files.Json;
import dev.noodle.trackers.AbstractTracker;
import dev.noodle.trackers.Attribution;
import dev.noodle.trackers.AuthoredText;
import dev.noodle.trackers.Comment;
import dev.noodle.trackers.Discussion;
import dev.noodle.trackers.EditLog;
import dev.noodle.trackers.PlanAppendix;
import dev.noodle.trackers.TextFormat;
import dev.noodle.trackers.Ticket;
import dev.noodle.trackers.TrackerFailure;
import dev.noodle.trackers.TrackerUser;
import dev.noodle.trackers.http.FileHosts;
import dev.noodle.trackers.http.Pagination;
import dev.noodle.trackers.http.ReplyFields;
import dev.noodle.trackers.http.Token;
import dev.noodle.trackers.http.TrackerHttp;
import dev.noodle.trackers.http.Transport;
import dev.noodle.trackers.http.Urls;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Linear, through GraphQL. Every value travels as a variable, never in a query's text. */
public final class Linear extends AbstractTracker {
    private static final String TEAM = "[A-Za-z0-9]{1,10}";
    private static final List<String> FINISHED = List.of("completed", "canceled", "duplicate");
    private static final String REACTIONS = "reactions { emoji createdAt user { id email } }";
    private static final String MORE = " pageInfo { hasNextPage endCursor }";
    private static final String STATE =
            "id description trashed archivedAt state { name type } labels(first: 100) { nodes { id name } }";
    private static final String FOR_WRITING = "query($id: String!) { issue(id: $id) { " + STATE
            + " team { id states(first: 100) { nodes { id name type position } } } } }";
    private static final Listing HISTORY = new Listing(
            "history",
            "createdAt updatedAt actor { id email } toTitle addedLabelIds updatedDescription descriptionUpdatedBy { id email }");
    private static final Listing RELATIONS =
            new Listing("inverseRelations", "type issue { identifier trashed archivedAt state { name type } }");
    private static final Listing COMMENTS =
            new Listing("comments", "id body createdAt editedAt user { id email } " + REACTIONS);

    /** All of an ordinary issue in one request. Its pages are short, since Linear also counts what a query might return. */
    private static final String FOR_READING =
            "query($id: String!) { issue(id: $id) { " + STATE + " url title createdAt creator { id email } " + REACTIONS
                    + HISTORY.page("first: 25") + RELATIONS.page("first: 10") + COMMENTS.page("first: 25") + " } }";

    /** By Linear's number, which is 0 for none and 1 for urgent. */
    private static final Map<Integer, Integer> PRIORITIES = Map.of(1, 3, 2, 2, 3, 1, 4, -1);

    private final String base;
    private final TrackerHttp http;

    /** One of an issue's connections, and the fields of its nodes. */
    private record Listing(String name, String fields) {
        String page(String arguments) {
            return " " + name + "(" + arguments + ") { nodes { " + fields + " }" + MORE + " }";
        }
    }

    public Linear(TrackerConfig config, Token token, Transport transport) {
        super(config, new TextFormat(false, 100_000, String::length));
        if (!config.project().matches(TEAM)) {
            throw badSetting("project", "must be a Linear team's key, such as \"ENG\"");
        }
        base = Urls.base(config.baseUrl(), "https://api.linear.app");
        http = new TrackerHttp("Linear", base, token, Map.of(), transport);
    }

    @Override
    public String key(String typed) {
        return checked(typed, "(" + TEAM + "-[1-9]\\d{0,8})", "ENG-7").toUpperCase(Locale.ROOT);
    }

    @Override
    protected TrackerUser fetchMe() {
        return user(ask("query { viewer { id email } }", Json.object()).path("viewer"));
    }

    @Override
    public List<Ticket.Listed> queue() {
        ObjectNode filter = Json.object();
        where(filter, "/team/key", config.project());
        where(filter, "/labels/some/name", config.label());
        where(filter, "/state/name", config.status());
        where(filter, "/assignee/email", config.assignee());
        filter.withObject("/state/type").set("nin", Json.array(FINISHED));
        if (config.options().currentSprint()) {
            filter.withObject("/cycle/isActive").put("eq", true);
        }
        List<JsonNode> issues = pages(
                "query($filter: IssueFilter, $after: String) { issues(filter: $filter, first: 250, after: $after) {"
                        + " nodes { identifier createdAt updatedAt priority state { name type } }" + MORE + " } }",
                Json.object().set("filter", filter),
                "/issues");
        if (issues.isEmpty()) {
            requireTeam();
        }
        return issues.stream()
                .filter(this::isOpen)
                .sorted(Comparator.comparing(issue -> ReplyFields.time(issue.path("createdAt"))))
                .map(issue -> new Ticket.Listed(
                        ReplyFields.text(issue.path("identifier")),
                        ReplyFields.time(issue.path("updatedAt")),
                        PRIORITIES.getOrDefault(issue.path("priority").asInt(), 0)))
                .toList();
    }

    private static void where(ObjectNode filter, String field, @Nullable String value) {
        if (value != null) {
            filter.withObject(field).put("eqIgnoreCase", value);
        }
    }

    /** A filter on a team that the key can't see finds nothing, and no error. */
    private void requireTeam() {
        JsonNode teams = ask(
                "query($key: String!) { teams(filter: {key: {eqIgnoreCase: $key}}) { nodes { id } } }",
                Json.object().put("key", config.project()));
        if (ReplyFields.list(teams.at("/teams/nodes")).isEmpty()) {
            throw new TrackerFailure(
                    TrackerFailure.Kind.NOT_FOUND,
                    "Linear shows this token no team " + config.project() + ". Check tracker.project.");
        }
    }

    @Override
    protected Optional<Ticket> fetchTicket(String key) {
        return TrackerFailure.unlessMissing(() -> ask(FOR_READING, id(key)).path("issue"))
                .map(issue -> ticket(key, issue));
    }

    private Ticket ticket(String key, JsonNode issue) {
        EditLog history = history(below(key, HISTORY, issue), act(issue, "creator", "createdAt"));
        List<Attribution> thumbsUp = thumbsUp(issue);
        return new Ticket(
                key,
                issue.path("url").asText(),
                isOpen(issue),
                issue.at("/state/name").asText(),
                history.title(issue.path("title").asText(), thumbsUp),
                history.body(issue.path("description").asText(""), thumbsUp),
                issue.at("/labels/nodes")
                        .valueStream()
                        .map(label -> history.label(
                                label.path("id").asText(), label.path("name").asText()))
                        .toList(),
                Ticket.Blockers.lookUp(() -> below(key, RELATIONS, issue).stream()
                        .filter(relation ->
                                relation.path("type").asText().equals("blocks") && isOpen(relation.path("issue")))
                        .map(relation -> relation.at("/issue/identifier").asText())
                        .toList()),
                new Ticket.Extras(List.of(), comments(key, issue), null));
    }

    /** An entry spans some minutes. Edits take its end and labels its start, so that neither approves too much. */
    private static EditLog history(List<JsonNode> entries, Attribution created) {
        EditLog history = new EditLog(created);
        for (JsonNode entry : entries) {
            Attribution edit = act(entry, "actor", "updatedAt");
            if (entry.hasNonNull("toTitle")) {
                history.titleEdited(edit);
            }
            JsonNode editors = entry.path("descriptionUpdatedBy");
            editors.forEach(editor -> history.bodyEdited(new Attribution(user(editor), edit.at())));
            if (editors.isEmpty() && entry.path("updatedDescription").asBoolean()) {
                history.bodyEdited(edit);
            }
            entry.path("addedLabelIds")
                    .forEach(id -> history.labelAdded(id.asText(), act(entry, "actor", "createdAt")));
        }
        return history;
    }

    @Override
    protected State state(String key) {
        JsonNode issue = issue(key);
        return new State(
                isOpen(issue), issue.at("/state/name").asText(), ReplyFields.each(issue.at("/labels/nodes"), "name"));
    }

    private boolean isOpen(JsonNode issue) {
        return !FINISHED.contains(ReplyFields.text(issue.at("/state/type")))
                && !isDoneStatus(issue.at("/state/name").asText())
                && !issue.path("trashed").asBoolean()
                && !issue.hasNonNull("archivedAt");
    }

    @Override
    protected TrackerHttp http() {
        return http;
    }

    @Override
    protected FileHosts fileHosts() {
        return new FileHosts(FileHosts.beside(base, "uploads") + "/[\\p{XDigit}-]{36}/.+", FileHosts.NONE);
    }

    @Override
    protected Discussion discussion(String key) {
        String create =
                "mutation($id: String!, $body: String!) { commentCreate(input: {issueId: $id, body: $body}) { success comment { id } } }";
        String edit =
                "mutation($id: String!, $body: String!) { commentUpdate(id: $id, input: {body: $body}) { success } }";
        return new Discussion(
                () -> comments(key, Json.object()),
                markdown -> ReplyFields.text(
                        change(create, id(issue(key).path("id").asText()).put("body", markdown))
                                .at("/comment/id")),
                (id, markdown) -> change(edit, id(id).put("body", markdown)));
    }

    private List<Comment> comments(String key, JsonNode issue) {
        return below(key, COMMENTS, issue).stream().map(this::comment).toList();
    }

    private Comment comment(JsonNode comment) {
        List<Attribution> edits =
                comment.hasNonNull("editedAt") ? List.of(act(comment, "user", "editedAt")) : List.of();
        return new Comment(
                ReplyFields.text(comment.path("id")),
                new AuthoredText(
                        comment.path("body").asText(), act(comment, "user", "createdAt"), edits, thumbsUp(comment)),
                reactions(comment, "eyes|👀").stream()
                        .anyMatch(reaction -> reaction.by().is(me())));
    }

    private static List<Attribution> thumbsUp(JsonNode node) {
        return reactions(node, "(\\+1|thumbsup|👍).*");
    }

    private static List<Attribution> reactions(JsonNode node, String emoji) {
        return node.path("reactions")
                .valueStream()
                .filter(reaction -> reaction.path("emoji").asText().matches(emoji))
                .map(reaction -> act(reaction, "user", "createdAt"))
                .toList();
    }

    @Override
    protected void react(String key, String commentId) {
        change(
                "mutation($id: String!) { reactionCreate(input: {commentId: $id, emoji: \"eyes\"}) { success } }",
                id(commentId));
    }

    @Override
    protected void addLabel(String key, String name) {
        JsonNode issue = issue(key);
        String label = labelId(name, issue.at("/team/id").asText());
        update(issue, Json.object().set("addedLabelIds", Json.array().add(label)));
    }

    /** The team's or the workspace's label of that name, or else a new one. */
    private String labelId(String name, String team) {
        List<JsonNode> labels = pages(
                "query($name: String!, $after: String) { issueLabels(filter: {name: {eqIgnoreCase: $name}}, after: $after) {"
                        + " nodes { id team { id } }" + MORE + " } }",
                Json.object().put("name", name),
                "/issueLabels");
        return ReplyFields.text(labels.stream()
                .filter(label -> label.at("/team/id").asText(team).equals(team))
                .findFirst()
                .orElseGet(() -> change(
                                "mutation($id: String!, $name: String!) { issueLabelCreate(input: {teamId: $id, name: $name}) { success issueLabel { id } } }",
                                id(team).put("name", name))
                        .path("issueLabel"))
                .path("id"));
    }

    @Override
    protected void removeLabel(String key, String name) {
        JsonNode issue = issue(key);
        issue.at("/labels/nodes")
                .valueStream()
                .filter(label -> label.path("name").asText().equals(name))
                .forEach(label -> update(
                        issue, Json.object().set("removedLabelIds", Json.array().add(label.path("id")))));
    }

    @Override
    protected void append(String key, PlanAppendix appendix) {
        JsonNode issue = issue(key);
        String description = issue.path("description").asText("");
        if (!appendix.isIn(description)) {
            update(issue, Json.object().put("description", appendix.below(description)));
        }
    }

    @Override
    protected void setStatus(String key, @Nullable String name) {
        JsonNode issue = issue(key);
        Stream<JsonNode> states = issue.at("/team/states/nodes")
                .valueStream()
                .sorted(Comparator.comparing(state -> state.path("position").asDouble()));
        JsonNode chosen = choose(
                key, name, states, "/name", state -> state.path("type").asText().equals("completed"));
        update(issue, Json.object().put("stateId", chosen.path("id").asText()));
    }

    private JsonNode issue(String key) {
        return ask(FOR_WRITING, id(key)).path("issue");
    }

    private void update(JsonNode issue, ObjectNode input) {
        change(
                "mutation($id: String!, $input: IssueUpdateInput!) { issueUpdate(id: $id, input: $input) { success } }",
                id(issue.path("id").asText()).set("input", input));
    }

    /** All nodes of a connection, whose first page the issue may have already. */
    private List<JsonNode> below(String key, Listing listing, JsonNode issue) {
        String query = "query($id: String!, $after: String) { issue(id: $id) {"
                + listing.page("first: 50, after: $after") + " } }";
        return Pagination.all(cursor -> cursor.isEmpty() && issue.has(listing.name())
                ? page(issue.path(listing.name()))
                : page(query, id(key), "/issue/" + listing.name(), cursor));
    }

    private List<JsonNode> pages(String query, ObjectNode variables, String connection) {
        return Pagination.all(cursor -> page(query, variables, connection, cursor));
    }

    private Pagination.Page page(String query, ObjectNode variables, String connection, String cursor) {
        return page(ask(query, cursor.isEmpty() ? variables : variables.put("after", cursor))
                .at(connection));
    }

    private static Pagination.Page page(JsonNode connection) {
        return Pagination.Page.of(
                connection.path("nodes"), connection.at("/pageInfo/hasNextPage"), connection.at("/pageInfo/endCursor"));
    }

    private JsonNode change(String mutation, ObjectNode variables) {
        JsonNode result = ask(mutation, variables).valueStream().findFirst().orElseGet(Json::object);
        if (!result.path("success").asBoolean()) {
            throw new TrackerFailure(
                    TrackerFailure.Kind.REFUSED, "Linear did not make the change, and gave no reason.");
        }
        return result;
    }

    private JsonNode ask(String document, ObjectNode variables) {
        return http.graphQl("/graphql", document, variables);
    }

    private static ObjectNode id(String id) {
        return Json.object().put("id", id);
    }

    private static Attribution act(JsonNode node, String who, String when) {
        return new Attribution(user(node.path(who)), ReplyFields.time(node.path(when)));
    }

    private static TrackerUser user(JsonNode user) {
        return new TrackerUser(user.path("id").asText(""), user.path("email").asText(""));
    }
}
