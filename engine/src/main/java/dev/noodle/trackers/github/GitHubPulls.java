package dev.noodle.trackers.github;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.noodle.files.Json;
import dev.noodle.trackers.Comment;
import dev.noodle.trackers.Discussion;
import dev.noodle.trackers.PullRequests;
import dev.noodle.trackers.TrackerUser;
import dev.noodle.trackers.http.ReplyFields;
import dev.noodle.trackers.http.TrackerHttp;
import dev.noodle.trackers.http.Urls;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** GitHub's pull requests. */
final class GitHubPulls implements PullRequests {
    private static final int LONGEST_TITLE = 256;

    private final TrackerHttp http;
    private final GitHubAuthorship authorship;
    private final String owner;
    private final String repository;
    private final Supplier<TrackerUser> me;

    GitHubPulls(TrackerHttp http, GitHubAuthorship authorship, String project, Supplier<TrackerUser> me) {
        this.http = http;
        this.authorship = authorship;
        this.owner = project.substring(0, project.indexOf('/'));
        this.repository = "/repos/" + project;
        this.me = me;
    }

    @Override
    public Optional<PullRequest> find(String branch) {
        return http
                .linked(repository + "/pulls?per_page=100&state=all" + Urls.and("head", owner + ":" + branch), "")
                .stream()
                // GitHub ignores a filter that it can't read, and then lists them all.
                .filter(pull -> pull.at("/head/ref").asText().equals(branch)
                        && pull.at("/head/repo/id").equals(pull.at("/base/repo/id")))
                .max(Comparator.comparing(
                                (JsonNode pull) -> pull.path("state").asText().equals("open"))
                        .thenComparing(pull -> pull.path("number").asInt()))
                .map(pull -> get(pull.path("number").asInt()));
    }

    @Override
    public PullRequest get(int number) {
        return read(http.get(pull(number)));
    }

    @Override
    public PullRequest open(String branch, String base, String title, String body) {
        return find(branch)
                .filter(pull -> pull.state() == State.OPEN)
                .orElseGet(() -> read(http.sendOnce(
                        "POST",
                        repository + "/pulls",
                        texts(title, body).put("head", branch).put("base", base))));
    }

    @Override
    public void update(int number, String title, String body) {
        http.send("PATCH", pull(number), texts(title, body));
    }

    private static ObjectNode texts(String title, String body) {
        int[] kept = title.strip()
                .replaceAll("\\s+", " ")
                .codePoints()
                .limit(LONGEST_TITLE)
                .toArray();
        return Json.object().put("title", new String(kept, 0, kept.length)).put("body", GitHub.FORMAT.fit(body, 0));
    }

    private static PullRequest read(JsonNode pull) {
        boolean merged = pull.path("merged").asBoolean();
        boolean open = ReplyFields.text(pull.path("state")).equals("open");
        return new PullRequest(
                pull.path("number").asInt(),
                pull.path("html_url").asText(),
                merged ? State.MERGED : open ? State.OPEN : State.CLOSED,
                pull.path("title").asText(),
                pull.path("body").asText(""),
                pull.at("/base/ref").asText(),
                ReplyFields.text(pull.at("/head/sha")),
                pull.hasNonNull("mergeable") ? pull.path("mergeable").asBoolean() : null,
                // Before the merge, this field names a trial merge.
                merged ? pull.path("merge_commit_sha").textValue() : null);
    }

    @Override
    public List<Remark> remarks(int number) {
        List<Remark> remarks = new ArrayList<>();
        for (JsonNode review : http.linked(pull(number) + "/reviews?per_page=100", "")) {
            if (review.hasNonNull("submitted_at")) {
                remarks.add(new Remark(verdict(review.path("state").asText()), authorship.review(review), null));
            }
        }
        GitHubComments inline = inline(number);
        for (JsonNode comment : inline.listed()) {
            Place place = new Place(
                    comment.path("path").asText(),
                    comment.path("line").asInt(comment.path("original_line").asInt()));
            remarks.add(new Remark(Remark.Kind.INLINE, inline.comment(comment).seenBy(me.get()), place));
        }
        conversation(number)
                .read(me.get())
                .forEach(comment -> remarks.add(new Remark(Remark.Kind.CONVERSATION, comment, null)));
        remarks.sort(Comparator.comparing(
                remark -> remark.comment().writing().written().at()));
        return List.copyOf(remarks);
    }

    private static Remark.Kind verdict(String state) {
        return switch (state) {
            case "APPROVED" -> Remark.Kind.APPROVED;
            case "CHANGES_REQUESTED" -> Remark.Kind.CHANGES_REQUESTED;
            case "DISMISSED" -> Remark.Kind.DISMISSED;
            default -> Remark.Kind.COMMENTED;
        };
    }

    @Override
    public Comment post(int number, String name, String markdown) {
        return conversation(number).post(me.get(), GitHub.FORMAT, name, markdown);
    }

    @Override
    public void acknowledge(Remark remark) {
        String id = remark.comment().id();
        switch (remark.kind()) {
            case CONVERSATION -> authorship.acknowledge(repository + "/issues/comments/" + Urls.encode(id));
            case INLINE -> authorship.acknowledge(repository + "/pulls/comments/" + Urls.encode(id));
            default -> {
                // A review without text takes no reactions.
                if (!remark.comment().text().isBlank()) {
                    authorship.acknowledgeReview(id);
                }
            }
        }
    }

    @Override
    public List<Check> checks(String sha) {
        return new GitHubChecks(http, repository).of(sha);
    }

    private Discussion conversation(int number) {
        return GitHubComments.conversation(http, authorship, repository, Integer.toString(number));
    }

    private GitHubComments inline(int number) {
        String list = pull(number) + "/comments";
        return new GitHubComments(http, authorship, list, repository + "/pulls/comments/");
    }

    private String pull(int number) {
        return repository + "/pulls/" + number;
    }
}
