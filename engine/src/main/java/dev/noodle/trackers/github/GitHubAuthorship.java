package dev.noodle.trackers.github;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.files.Hashes;
import dev.noodle.files.Json;
import dev.noodle.trackers.Attribution;
import dev.noodle.trackers.AuthoredText;
import dev.noodle.trackers.Comment;
import dev.noodle.trackers.TrackerUser;
import dev.noodle.trackers.http.ReplyFields;
import dev.noodle.trackers.http.ResponseCache;
import dev.noodle.trackers.http.TrackerHttp;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** Gathers who wrote, edited and reacted to a text. Only GraphQL tells who edited it, and anything about a review. */
final class GitHubAuthorship {
    private static final String EDITS = """
            query($id: ID!) { node(id: $id) {
              ... on Comment {
                lastEditedAt editor { login }
                userContentEdits(first: 100) { totalCount nodes { editedAt editor { login } } }
              }
              ... on PullRequestReview { reactions(last: 100) { nodes { content createdAt user { login } } } }
            } }""";
    private static final String REACT = """
            mutation($id: ID!) { addReaction(input: {subjectId: $id, content: EYES}) { reaction { content } } }""";

    private final TrackerHttp http;
    private final String graphQl;
    private final Supplier<TrackerUser> me;
    private final ResponseCache<List<Attribution>> edits = new ResponseCache<>(500_000, acts -> 100 * acts.size());

    GitHubAuthorship(TrackerHttp http, String graphQl, Supplier<TrackerUser> me) {
        this.http = http;
        this.graphQl = graphQl;
        this.me = me;
    }

    static TrackerUser user(JsonNode user) {
        String login = user.path("login").asText("");
        return new TrackerUser(login, login);
    }

    static Attribution act(JsonNode node, String who, String when) {
        return new Attribution(user(node.path(who)), ReplyFields.time(node.path(when)));
    }

    AuthoredText issue(JsonNode issue, String path) {
        return writing(issue, reactions(issue, path));
    }

    Comment comment(JsonNode comment, String path) {
        List<JsonNode> reactions = reactions(comment, path);
        return new Comment(
                ReplyFields.text(comment.path("id")),
                writing(comment, reactions),
                hasMine(those(reactions, "eyes", "created_at")));
    }

    /** A review goes by its node id, which a reaction to it needs. */
    Comment review(JsonNode review) {
        String text = review.path("body").asText("");
        JsonNode node = text.isBlank() ? Json.object() : node(review);
        List<JsonNode> reactions = node.at("/reactions/nodes").valueStream().toList();
        return new Comment(
                ReplyFields.text(review.path("node_id")),
                new AuthoredText(
                        text,
                        act(review, "user", "submitted_at"),
                        edits(node),
                        those(reactions, "THUMBS_UP", "createdAt")),
                hasMine(those(reactions, "EYES", "createdAt")));
    }

    void acknowledge(String path) {
        http.send("POST", path + "/reactions", Json.object().put("content", "eyes"));
    }

    void acknowledgeReview(String id) {
        http.graphQl(graphQl, REACT, Json.object().put("id", id));
    }

    private AuthoredText writing(JsonNode item, List<JsonNode> reactions) {
        String text = item.path("body").asText("");
        boolean untouched = item.path("updated_at").equals(item.path("created_at"));
        return new AuthoredText(
                text,
                act(item, "user", "created_at"),
                untouched ? List.of() : edits(item, text),
                those(reactions, "+1", "created_at"));
    }

    /** GraphQL has no conditional requests, so the answer is kept for as long as the item stays as it is. */
    private List<Attribution> edits(JsonNode item, String text) {
        String version = item.path("node_id").asText() + item.path("updated_at").asText() + Hashes.sha256(text);
        List<Attribution> known = edits.get(version).orElseGet(() -> edits(node(item)));
        edits.put(version, known);
        return known;
    }

    private JsonNode node(JsonNode item) {
        return http.graphQl(graphQl, EDITS, Json.object().put("id", ReplyFields.text(item.path("node_id"))))
                .path("node");
    }

    private static List<Attribution> edits(JsonNode node) {
        if (!node.hasNonNull("lastEditedAt")) {
            return List.of();
        }
        Attribution last = act(node, "editor", "lastEditedAt");
        List<Attribution> edits = new ArrayList<>();
        node.at("/userContentEdits/nodes").forEach(edit -> edits.add(act(edit, "editor", "editedAt")));
        if (node.at("/userContentEdits/totalCount").asInt() > edits.size()) {
            edits.add(new Attribution(TrackerUser.UNKNOWN, last.at()));
        }
        edits.add(last);
        return edits;
    }

    private List<JsonNode> reactions(JsonNode item, String path) {
        boolean none = item.at("/reactions/total_count").asInt(1) == 0;
        return none ? List.of() : http.linked(path + "/reactions?per_page=100", "");
    }

    private static List<Attribution> those(List<JsonNode> reactions, String content, String when) {
        return reactions.stream()
                .filter(reaction -> reaction.path("content").asText().equals(content))
                .map(reaction -> act(reaction, "user", when))
                .toList();
    }

    private boolean hasMine(List<Attribution> reactions) {
        return reactions.stream().anyMatch(reaction -> reaction.by().is(me.get()));
    }
}
