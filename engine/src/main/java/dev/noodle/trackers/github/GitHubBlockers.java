package dev.noodle.trackers.github;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.trackers.TrackerFailure;
import dev.noodle.trackers.http.ReplyFields;
import dev.noodle.trackers.http.TrackerHttp;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** Finds the open issues that block one: its dependencies, and those that its body names. */
record GitHubBlockers(TrackerHttp http, String repository) {
    private static final Pattern NAMED =
            Pattern.compile("(?i)\\b(?:blocked by|depends on):?((?:[ ,]{0,3}(?:and )?#\\d{1,9}\\b){1,50})");
    private static final Pattern NUMBER = Pattern.compile("\\d+");

    List<String> open(JsonNode issue) {
        String key = issue.path("number").asText();
        Set<String> open = new LinkedHashSet<>();
        for (JsonNode blocker : declared(issue, key)) {
            if (isOpen(blocker)) {
                String home = blocker.path("repository_url").asText();
                boolean here = home.equals(issue.path("repository_url").asText());
                open.add((here ? "" : home.replaceFirst(".*?/repos/", "") + "#")
                        + blocker.path("number").asText());
            }
        }
        NAMED.matcher(issue.path("body").asText(""))
                .results()
                .flatMap(phrase -> NUMBER.matcher(phrase.group(1)).results())
                .map(MatchResult::group)
                .distinct()
                .filter(number -> !number.equals(key) && isOpen(http.get(repository + "/issues/" + number)))
                .forEach(open::add);
        return List.copyOf(open);
    }

    private List<JsonNode> declared(JsonNode issue, String key) {
        Supplier<List<JsonNode>> list =
                () -> http.linked(repository + "/issues/" + key + "/dependencies/blocked_by?per_page=100", "");
        // An Enterprise server that predates dependencies has neither their summary nor their address.
        return issue.has("issue_dependencies_summary")
                ? list.get()
                : TrackerFailure.unlessMissing(list).orElse(List.of());
    }

    private static boolean isOpen(JsonNode issue) {
        return ReplyFields.text(issue.path("state")).equals("open");
    }
}
