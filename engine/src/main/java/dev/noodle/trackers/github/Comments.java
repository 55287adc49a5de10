package dev.noodle.trackers.github;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.files.Json;
import dev.noodle.trackers.Comment;
import dev.noodle.trackers.Discussion;
import dev.noodle.trackers.http.Fields;
import dev.noodle.trackers.http.Http;
import dev.noodle.trackers.http.Urls;
import java.util.List;

/**
 * An issue's or pull request's conversation, or the inline comments of a pull request.
 *
 * @param list where the comments are listed and posted
 * @param single what comes before a comment's id in its own address
 */
record Comments(Http http, Writings writings, String list, String single) implements Discussion {
    static Comments conversation(Http http, Writings writings, String repository, String number) {
        String list = repository + "/issues/" + number + "/comments";
        return new Comments(http, writings, list, repository + "/issues/comments/");
    }

    List<JsonNode> listed() {
        return http.linked(list + "?per_page=100", "");
    }

    Comment comment(JsonNode listed) {
        return writings.comment(listed, single + Urls.encode(listed.path("id").asText()));
    }

    @Override
    public List<Comment> fetch() {
        return listed().stream().map(this::comment).toList();
    }

    @Override
    public String create(String markdown) {
        return Fields.text(
                http.sendOnce("POST", list, Json.object().put("body", markdown)).path("id"));
    }

    @Override
    public void edit(String id, String markdown) {
        http.send("PATCH", single + Urls.encode(id), Json.object().put("body", markdown));
    }
}
