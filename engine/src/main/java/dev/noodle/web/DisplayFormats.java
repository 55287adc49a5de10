package dev.noodle.web;

import static java.util.Objects.requireNonNullElse;

import dev.noodle.agents.Transcript;
import dev.noodle.config.Config;
import dev.noodle.files.Excerpts;
import dev.noodle.files.Plurals;
import dev.noodle.markdown.Verdict;
import dev.noodle.orders.History;
import dev.noodle.orders.Order;
import dev.noodle.orders.Spend;
import dev.noodle.status.Status;
import java.time.Instant;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Numbers and times in the page's words. */
final class DisplayFormats {
    private static final DateTimeFormatter MOMENT = DateTimeFormatter.ofPattern("d MMM, HH:mm", Locale.ENGLISH);

    private static final Pattern FOR_TERMINAL =
            Pattern.compile("(?m) \\(concurrency\\.max_concurrency\\)|\\nTo hand it to an agent, type: (?s:.*+)"
                    + "|(?<=\\.) [^.\\n]{1,80}: noodle (?:retry|resume|review|status)\\b[\\w -]*+$");

    private DisplayFormats() {}

    static String tokens(long tokens) {
        if (tokens < 1000) {
            return Plurals.of(tokens, "token");
        }
        return tokens < 999_950
                ? String.format(Locale.ROOT, "%.1fk tokens", tokens / 1e3)
                : String.format(Locale.ROOT, "%.1fM tokens", tokens / 1e6);
    }

    /** Dollars where they are known, else tokens, else nothing. */
    static String cost(Spend spend) {
        if (spend.usd() > 0) {
            return spend.dollars();
        }
        return spend.tokens() > 0 ? tokens(spend.tokens()) : "";
    }

    static String amount(Spend spend) {
        return cost(spend).isEmpty() ? spend.dollars() : cost(spend);
    }

    /** What is spent, with each cap that there is. */
    static String against(Spend spend, Config.Cap cap) {
        String capped = facts(
                cap.usd() == null ? "" : spend.dollars() + " of " + Spend.dollars(cap.usd()),
                cap.tokens() == null ? "" : tokens(spend.tokens()) + " of " + tokens(cap.tokens()));
        return capped.isEmpty() ? amount(spend) : capped;
    }

    /** What the running sessions have used. Their cost is known when they end. */
    static String soFar(List<Status.StageView> stages) {
        long used = stages.stream()
                .mapToLong(stage -> requireNonNullElse(stage.tokens(), 0L))
                .sum();
        return used == 0 ? "" : tokens(used) + " so far";
    }

    static String verdict(History.Run run) {
        return run.verdict().toLowerCase(Locale.ROOT).replace('_', ' ');
    }

    /** An agent's closing line is for the engine. */
    static String withoutVerdict(String message) {
        String text = message.strip();
        int last = Math.max(0, text.lastIndexOf('\n'));
        return last > 0 && Verdict.last(text.substring(last)).isPresent()
                ? text.substring(0, last).strip()
                : text;
    }

    /** A plan that lands is not yet the feature that it is named after. */
    static String title(Order order) {
        return (order.assignment().writesPlan() ? "A plan for: " : "")
                + Excerpts.clipped(order.assignment().title(), 200);
    }

    /** The engine's words without the commands and settings that it names for the terminal. The page has buttons. */
    static String forPage(String reason) {
        return FOR_TERMINAL
                .matcher(Transcript.printable(withoutVerdict(reason)))
                .replaceAll("");
    }

    static String moment(Instant time) {
        return MOMENT.format(time.atZone(ZoneId.systemDefault()));
    }

    /** The facts that are not empty, on one line. */
    static String facts(String... facts) {
        return Arrays.stream(facts).filter(fact -> !fact.isEmpty()).collect(Collectors.joining(" · "));
    }

    /** The colour of a state, a stage's status or a plan's. */
    static String tone(String state) {
        return switch (state) {
            case "running", "landing", "feedback" -> "busy";
            case "landed", "done", "approved" -> "good";
            case "failed", "blocked", "invalid" -> "bad";
            case "waiting",
                    "review",
                    "question",
                    "checkpoint",
                    "plan",
                    "reverted",
                    "unconfirmed",
                    "questions",
                    "stale",
                    "planned",
                    "paused" -> "ask";
            default -> "calm";
        };
    }
}
