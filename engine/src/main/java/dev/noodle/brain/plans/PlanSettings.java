package dev.noodle.brain.plans;

import static java.util.Objects.requireNonNull;

import dev.noodle.brain.notes.LintFinding;
import dev.noodle.markdown.Frontmatter;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * What a plan's frontmatter asks for.
 *
 * @param status the status as it is written, or empty
 * @param pauseEvery after how many phases the plan pauses; 0 is never
 */
record PlanSettings(String status, boolean approvalRequired, boolean strict, int pauseEvery) {
    static final PlanSettings NONE = new PlanSettings("", false, false, 0);

    private static final Map<PlanStatus, Pattern> HELD = Map.of(
            PlanStatus.DONE, words("done|completed?|finished|archived|shipped|landed|merged|implemented|closed"),
            PlanStatus.CANCELLED,
                    words(
                            "cancell?ed|abandoned|rejected|dropped|superseded|obsolete|withdrawn|deprecated|won ?t (?:fix|do)|wontfix"),
            PlanStatus.DRAFT,
                    words(
                            "draft(?:ing|ed)?|planning|wip|idea|proposed|not ready|(?:on )?hold|paused|blocked|deferred|postponed"));

    private static Pattern words(String choices) {
        return Pattern.compile("(?:" + choices + ")\\b");
    }

    /** A value that can't be read is a problem: to pass over it would run the plan with less care than was asked. */
    static PlanSettings read(String text, String file, Consumer<LintFinding> problems) {
        Frontmatter keys = Frontmatter.read(text);
        keys.problem().ifPresent(problem -> problems.accept(LintFinding.error(file, problem.line(), problem.text())));
        String pause = keys.get("pause_every").orElse("0");
        if (!pause.matches("\\d{1,6}")) {
            problems.accept(LintFinding.error(
                    file,
                    keys.line("pause_every"),
                    "pause_every is '" + pause + "'. Write a number of phases, such as 3."));
            pause = "0";
        }
        return new PlanSettings(
                keys.get("status").orElse(""),
                !keys.get("approval").orElse("auto").equalsIgnoreCase("auto"),
                keys.get("scope").orElse("").equalsIgnoreCase("strict"),
                Integer.parseInt(pause));
    }

    /** Whether the written status is this one, or one of its like. */
    boolean says(PlanStatus held) {
        String words =
                status.toLowerCase(Locale.ROOT).replaceAll("\\P{L}++", " ").strip();
        return requireNonNull(HELD.get(held)).matcher(words).lookingAt();
    }
}
