package dev.noodle.protocol;

import dev.noodle.files.Durations;
import dev.noodle.markdown.Markdown;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

/** What happened, in the order of time: the engine's part of progress.md. */
final class ProgressSection {
    private ProgressSection() {}

    static String of(Order order) {
        History history = order.history();
        MarkdownBuilder page = new MarkdownBuilder();
        Stream.concat(
                        history.runs().stream().map(run -> Map.entry(run.started(), line(run))),
                        history.notes().stream()
                                .filter(History.Note::setback)
                                .map(note -> Map.entry(note.at(), Markdown.fenced(note.text()))))
                .sorted(Map.Entry.<Instant, String>comparingByKey())
                .map(Map.Entry::getValue)
                .forEach(page::block);
        if (history.spent().tokens() > 0) {
            boolean priced = history.runs().stream().anyMatch(run -> run.usd() != null);
            page.block("In all: " + history.spent().tokens() + " tokens, "
                    + (priced ? history.spent().dollars() : "no cost reported") + ".");
        }
        if (!history.runs().isEmpty()) {
            page.block("Attempts used up: " + order.counts().attempts() + ".");
        }
        page.section("Events", history.notes().stream().filter(History.Note::exchange), note -> {
            page.quoted("The order waited on this:", note.question());
            if (note.fromPerson()) {
                page.quoted("A person wrote:", note.text());
            } else {
                page.block(Markdown.inline(note.text()));
            }
        });
        List<History.Run> last = LastMessages.of(history);
        page.section(
                "Earlier messages",
                history.runs().stream()
                        .filter(run -> !VerificationSection.isReview(run)
                                && !last.contains(run)
                                && !run.message().isBlank()),
                run -> page.quoted("From " + Markdown.inline(run.label()) + ":", run.message()));
        return page.toString();
    }

    private static String line(History.Run run) {
        String result =
                run.verdict().isEmpty() ? run.outcome().name().toLowerCase(Locale.ROOT) : "verdict " + run.verdict();
        List<String> facts = new ArrayList<>(List.of(result, Durations.format(run.duration())));
        if (run.tokens() > 0) {
            facts.add(run.tokens() + " tokens");
        }
        if (run.usd() != null) {
            facts.add(run.spend().dollars());
        }
        return Markdown.inline(
                        run.label() + " by " + run.provider() + (run.model() == null ? "" : " (" + run.model() + ")"))
                + ": " + String.join(", ", facts);
    }
}
