package dev.noodle.trackers.github;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.trackers.PullRequests.Check;
import dev.noodle.trackers.TrackerFailure;
import dev.noodle.trackers.http.TrackerHttp;
import dev.noodle.trackers.http.Urls;
import java.util.List;
import java.util.stream.Stream;

/** A commit's check runs and statuses. */
record GitHubChecks(TrackerHttp http, String repository) {
    private static final int LONGEST_PART = 4_000;

    List<Check> of(String sha) {
        String commit = repository + "/commits/" + Urls.encode(sha);
        return Stream.concat(
                        http.linked(commit + "/check-runs?per_page=100&filter=latest", "check_runs").stream()
                                .map(this::run),
                        http.linked(commit + "/status?per_page=100", "statuses").stream()
                                .map(GitHubChecks::status))
                .toList();
    }

    private Check run(JsonNode run) {
        Check.Result result = switch (run.path("conclusion").asText("")) {
            case "" -> Check.Result.PENDING;
            case "success", "neutral", "skipped" -> Check.Result.PASSED;
            case "failure", "timed_out" -> Check.Result.FAILED;
            default -> Check.Result.STOPPED;
        };
        return new Check(
                "run-" + run.path("id").asText(),
                run.path("name").asText(),
                result,
                run.path("html_url").asText(""),
                result == Check.Result.FAILED ? failure(run) : "");
    }

    private static Check status(JsonNode status) {
        Check.Result result = switch (status.path("state").asText()) {
            case "pending" -> Check.Result.PENDING;
            case "success" -> Check.Result.PASSED;
            default -> Check.Result.FAILED;
        };
        return new Check(
                "status-" + status.path("id").asText(),
                status.path("context").asText(),
                result,
                status.path("target_url").asText(""),
                result == Check.Result.FAILED ? status.path("description").asText("") : "");
    }

    private String failure(JsonNode run) {
        String id = Urls.encode(run.path("id").asText());
        JsonNode output = run.path("output");
        return Stream.of(
                        output.path("title").asText(""),
                        output.path("summary").asText(""),
                        output.path("text").asText(""),
                        output.path("annotations_count").asInt() > 0 ? annotations(id) : "",
                        run.at("/app/slug").asText().equals("github-actions") ? log(id) : "")
                .filter(part -> !part.isBlank())
                .map(part ->
                        part.substring(0, Math.min(part.length(), LONGEST_PART)).strip())
                .collect(joining("\n\n"));
    }

    private String annotations(String id) {
        return http.linked(repository + "/check-runs/" + id + "/annotations?per_page=100", "").stream()
                .map(note -> note.path("path").asText() + ":"
                        + note.path("start_line").asInt() + ": "
                        + note.path("message").asText(""))
                .collect(joining("\n"));
    }

    /** A job has its check run's id. What follows its last error is clean-up. */
    private String log(String id) {
        String log;
        try {
            log = http.download(repository + "/actions/jobs/" + id + "/logs");
        } catch (TrackerFailure e) {
            return "The log could not be read. " + e.getMessage();
        }
        int error = log.lastIndexOf("##[error]");
        int lineEnd = error < 0 ? -1 : log.indexOf('\n', error);
        int end = lineEnd < 0 ? log.length() : lineEnd;
        return log.substring(Math.max(0, end - LONGEST_PART), end).replaceAll("(?m)^[\\d-]{10}T[\\d:.]{8,20}Z ", "");
    }
}
