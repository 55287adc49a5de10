package dev.noodle.trackers.azure;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.files.Json;
import dev.noodle.trackers.Attribution;
import dev.noodle.trackers.AuthoredText;
import dev.noodle.trackers.Comment;
import dev.noodle.trackers.Discussion;
import dev.noodle.trackers.TrackerUser;
import dev.noodle.trackers.http.Pagination;
import dev.noodle.trackers.http.ReplyFields;
import dev.noodle.trackers.http.TrackerHttp;
import dev.noodle.trackers.http.Urls;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A work item's comments. */
record AzureComments(TrackerHttp http, String path, Supplier<TrackerUser> me) {
    private static final String VERSION = "?api-version=7.1-preview.3";
    private static final String REACTIONS_VERSION = "?api-version=7.1-preview.1";
    /** Azure DevOps has no eyes. */
    private static final String SEEN = "smile";

    Discussion discussion() {
        Function<String, JsonNode> body = markdown -> Json.object().put("text", HtmlWriter.html(markdown));
        return new Discussion(
                this::fetch,
                markdown -> id(http.sendOnce("POST", path + VERSION, body.apply(markdown))),
                (id, markdown) -> http.send("PATCH", path + "/" + Urls.encode(id) + VERSION, body.apply(markdown)));
    }

    private List<Comment> fetch() {
        return Pagination.all(cursor -> {
                    JsonNode page = http.get(
                            path + VERSION + "&$top=200&$expand=reactions" + Urls.and("continuationToken", cursor));
                    return new Pagination.Page(
                            ReplyFields.list(page.path("comments")),
                            page.path("continuationToken").asText(""));
                })
                .stream()
                .map(this::comment)
                .toList();
    }

    private Comment comment(JsonNode comment) {
        String id = id(comment);
        String text = comment.path("text").asText("");
        List<Attribution> edits = comment.path("version").asInt() > 1
                ? List.of(WorkItem.act(comment.path("modifiedBy"), comment.path("modifiedDate")))
                : List.of();
        AuthoredText writing = new AuthoredText(
                comment.path("format").asText().equalsIgnoreCase("markdown") ? text : HtmlReader.markdown(text),
                WorkItem.act(comment.path("createdBy"), comment.path("createdDate")),
                edits,
                reacted(comment, "like")
                        .map(user -> new Attribution(user, Attribution.UNDATED))
                        .toList());
        return new Comment(id, writing, reacted(comment, SEEN).anyMatch(user -> user.is(me.get())));
    }

    private Stream<TrackerUser> reacted(JsonNode comment, String type) {
        if (!ReplyFields.each(comment.path("reactions"), "type").contains(type)) {
            return Stream.of();
        }
        JsonNode users = http.get(reaction(id(comment), type) + "/users" + REACTIONS_VERSION + "&$top=200");
        return ReplyFields.list(users.path("value")).stream().map(WorkItem::user);
    }

    /** The reference's examples and its definitions differ on this name. */
    private static String id(JsonNode comment) {
        return ReplyFields.text(comment.path(comment.has("id") ? "id" : "commentId"));
    }

    void acknowledge(String id) {
        http.send("PUT", reaction(id, SEEN) + REACTIONS_VERSION, null);
    }

    private String reaction(String id, String type) {
        return path + "/" + Urls.encode(id) + "/reactions/" + type;
    }
}
