package dev.noodle.trackers.standin;

import static dev.noodle.trackers.standin.GitHubStandIn.REPOSITORY;
import static dev.noodle.trackers.standin.Server.map;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The GitHub stand-in's pull requests and checks. A pull request is also a ticket there, whose key is its number: that
 * is how to comment on it, read its body and close it.
 */
public final class PullsStandIn {
    public enum Method {
        MERGE,
        SQUASH,
        REBASE
    }

    private static final Pattern CLOSES = Pattern.compile("(?i)\\b(?:close[sd]?|fix(?:e[sd])?|resolve[sd]?) #(\\d+)");

    private static final class Pull extends Item {
        final String head;
        final String base;
        final List<Post> reviews = new ArrayList<>();
        final List<Post> inline = new ArrayList<>();
        String headSha;
        String mergeSha;

        Pull(int id, Instant created, String title, String text, String head, String base) {
            super(id, StandIn.MAINTAINER, created, title, text);
            this.head = head;
            this.base = base;
        }
    }

    private record Place(String path, int line) {}

    private record Check(int id, String sha, String name, boolean run, String result, String text) {}

    private final GitHubStandIn hub;
    private final BareRepository bare;
    private final Map<Post, String> verdicts = new HashMap<>();
    private final Map<Post, Place> places = new HashMap<>();
    private final List<Check> checks = new ArrayList<>();

    PullsStandIn(GitHubStandIn hub, Path folder) {
        this.hub = hub;
        this.bare = new BareRepository(folder);
        String pull = REPOSITORY + "/pulls/*";
        hub.on(
                "GET",
                REPOSITORY + "/pulls",
                (call, parts) -> hub.list(
                        call,
                        all().filter(one -> call.query("head").equals("acme:" + one.head))
                                .toList(),
                        this::simple));
        hub.on("POST", REPOSITORY + "/pulls", (call, parts) -> create(call));
        hub.on("GET", pull, (call, parts) -> Answer.ok(full(pull(parts.get(0)))));
        hub.on("PATCH", pull, (call, parts) -> {
            Pull changed = pull(parts.get(0));
            changed.title = call.body().path("title").asText();
            hub.edit(changed, StandIn.MAINTAINER, GitHubStandIn.text(call));
            return Answer.ok(full(changed));
        });
        hub.on("GET", pull + "/reviews", (call, parts) -> hub.list(call, pull(parts.get(0)).reviews, this::review));
        hub.on("GET", pull + "/comments", (call, parts) -> hub.list(call, pull(parts.get(0)).inline, this::inline));

        hub.commentRoutes("/pulls", this::inline);
        checkRoutes();
    }

    private void checkRoutes() {
        hub.on(
                "GET",
                REPOSITORY + "/commits/*/check-runs",
                (call, parts) ->
                        hub.list(call, checks(parts.get(0), true), this::run, page -> map("check_runs", page)));
        hub.on(
                "GET",
                REPOSITORY + "/commits/*/status",
                (call, parts) -> hub.list(
                        call,
                        checks(parts.get(0), false),
                        check -> map(
                                "id",
                                check.id(),
                                "context",
                                check.name(),
                                "state",
                                check.result(),
                                "description",
                                check.text()),
                        page -> map("statuses", page)));
        hub.on(
                "GET",
                REPOSITORY + "/check-runs/*/annotations",
                (call, parts) -> Answer.ok(List.of(
                        map("path", ".github", "start_line", 1, "message", "Process completed with exit code 1."))));
        hub.on(
                "GET",
                REPOSITORY + "/actions/jobs/*/logs",
                (call, parts) -> new Answer(302, Map.of("Location", hub.url() + "/logs/" + parts.get(0)), ""));
        hub.on("GET", "/logs/*", (call, parts) -> {
            assertThat(call.header("authorization"))
                    .as("the token, at the host of the logs")
                    .isEmpty();
            String log = checks.stream()
                    .filter(check -> check.id() == Integer.parseInt(parts.get(0)))
                    .findFirst()
                    .orElseThrow()
                    .text();
            return new Answer(
                    200,
                    Map.of(),
                    (log + "\n##[error]Process completed with exit code 1.\nPost job cleanup.")
                            .replaceAll("(?m)^", "2026-01-01T00:00:00.0000000Z "));
        });
    }

    /** The numbers of all pull requests, oldest first. */
    public List<Integer> numbers() {
        synchronized (hub) {
            return all().map(pull -> pull.id).toList();
        }
    }

    public String headSha(int number) {
        synchronized (hub) {
            return headSha(pull(number));
        }
    }

    /**
     * Returns the review's id, which can be edited and reacted to like a comment's.
     *
     * @param state APPROVED, CHANGES_REQUESTED, COMMENTED, DISMISSED or PENDING
     */
    public String review(int number, String who, String state, String text) {
        synchronized (hub) {
            Post review = hub.add(pull(number).reviews, who, text);
            verdicts.put(review, state);
            return Integer.toString(review.id);
        }
    }

    public String commentOnLine(int number, String who, String path, int line, String text) {
        synchronized (hub) {
            Post comment = hub.add(pull(number).inline, who, text);
            places.put(comment, new Place(path, line));
            return Integer.toString(comment.id);
        }
    }

    public List<String> inlineComments(int number) {
        synchronized (hub) {
            return pull(number).inline.stream().map(post -> post.text).toList();
        }
    }

    /** Reports an Actions job on the current head: "pending", or a conclusion such as "success" or "failure". */
    public void check(int number, String name, String result, String log) {
        report(number, name, true, result, log);
    }

    /** Sets a commit status on the current head: pending, success, failure or error. */
    public void status(int number, String name, String state, String description) {
        report(number, name, false, state, description);
    }

    private void report(int number, String name, boolean run, String result, String text) {
        synchronized (hub) {
            String sha = headSha(number);
            checks.removeIf(check -> check.sha().equals(sha) && check.name().equals(name));
            checks.add(new Check(hub.nextId(), sha, name, run, result, text));
        }
    }

    /** Merges in the bare repository, closes the issues that the body closes, and returns the base's new tip. */
    public String merge(int number, Method method) {
        synchronized (hub) {
            Pull pull = pull(number);
            assertThat(pull.open()).as("pull request %d is open", number).isTrue();
            pull.mergeSha = bare.merge(method, pull.base, headSha(pull), pull.title + " (#" + number + ")");
            hub.move(pull, StandIn.MAINTAINER, "Done");
            CLOSES.matcher(pull.text)
                    .results()
                    .map(closes -> hub.items.get(Integer.valueOf(closes.group(1))))
                    .filter(Objects::nonNull)
                    .forEach(issue -> hub.move(issue, StandIn.MAINTAINER, "Done"));
            return pull.mergeSha;
        }
    }

    public void deleteBranch(int number) {
        synchronized (hub) {
            bare.git("update-ref", "-d", "refs/heads/" + pull(number).head);
        }
    }

    boolean has(Item item) {
        return item instanceof Pull;
    }

    String typeOf(Post post) {
        return verdicts.containsKey(post)
                ? "PullRequestReview"
                : places.containsKey(post) ? "PullRequestReviewComment" : "IssueComment";
    }

    private Answer create(Call call) {
        String head = call.body().path("head").asText();
        String base = call.body().path("base").asText();
        if (bare.tip(head).isEmpty()
                || bare.tip(base).isEmpty()
                || bare.commits(base, head).isEmpty()) {
            return Answer.error(422, "No commits between " + base + " and " + head);
        }
        if (all().anyMatch(pull -> pull.open() && pull.head.equals(head))) {
            return Answer.error(422, "A pull request already exists for acme:" + head + ".");
        }
        Pull pull = new Pull(
                hub.nextNumber(), hub.tick(), call.body().path("title").asText(), GitHubStandIn.text(call), head, base);
        hub.items.put(pull.id, pull);
        return Answer.of(201, full(pull));
    }

    private Stream<Pull> all() {
        return hub.items.values().stream().filter(Pull.class::isInstance).map(Pull.class::cast);
    }

    private Pull pull(Object number) {
        return all().filter(pull -> Integer.toString(pull.id).equals(number.toString()))
                .findFirst()
                .orElseThrow(StandIn.Missing::new);
    }

    private String headSha(Pull pull) {
        if (pull.open()) {
            pull.headSha = bare.tip(pull.head).orElse(pull.headSha);
            bare.git("update-ref", "refs/pull/" + pull.id + "/head", pull.headSha);
        }
        return pull.headSha;
    }

    private Map<String, Object> simple(Pull pull) {
        Object repository = map("id", 1, "full_name", "acme/shop");
        return map(
                "number",
                pull.id,
                "html_url",
                hub.url() + "/acme/shop/pull/" + pull.id,
                "state",
                pull.open() ? "open" : "closed",
                "title",
                pull.title,
                "body",
                pull.text,
                "merge_commit_sha",
                requireNonNullElse(pull.mergeSha, "0".repeat(40)),
                "head",
                map("ref", pull.head, "sha", headSha(pull), "repo", repository),
                "base",
                map("ref", pull.base, "repo", repository));
    }

    private Object full(Pull pull) {
        Map<String, Object> full = simple(pull);
        full.putAll(map(
                "merged",
                pull.mergeSha != null,
                "mergeable",
                pull.open() ? bare.merges(pull.base, pull.headSha) : null));
        return full;
    }

    private Object review(Post post) {
        Map<String, Object> review = map(
                "id",
                post.id,
                "node_id",
                hub.nodeId(post),
                "user",
                GitHubStandIn.user(post.author),
                "body",
                post.text,
                "state",
                verdicts.get(post));
        if (!verdicts.get(post).equals("PENDING")) {
            review.put("submitted_at", post.created.toString());
        }
        return review;
    }

    private Object inline(Post post) {
        Place place = places.get(post);
        Map<String, Object> comment = hub.written(post);
        comment.putAll(map("path", place.path(), "line", place.line()));

        return comment;
    }

    private List<Check> checks(String sha, boolean runs) {
        return checks.stream()
                .filter(check -> check.sha().equals(sha) && check.run() == runs)
                .toList();
    }

    private Object run(Check check) {
        Map<String, Object> run = map(
                "id",
                check.id(),
                "name",
                check.name(),
                "head_sha",
                check.sha(),
                "status",
                "in_progress",
                "app",
                map("slug", "github-actions", "owner", GitHubStandIn.user("github")),
                "output",
                map("annotations_count", check.result().equals("failure") ? 1 : 0));
        if (!check.result().equals("pending")) {
            run.putAll(map("status", "completed", "conclusion", check.result()));
        }
        return run;
    }
}
