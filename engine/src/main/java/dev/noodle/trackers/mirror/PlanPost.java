package dev.noodle.trackers.mirror;

import static java.util.Objects.requireNonNull;

import dev.noodle.brain.plans.Plan;
import dev.noodle.config.TrackerConfig;
import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Markdown;
import dev.noodle.trackers.Comment;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A plan as a tracker shows it. */
final class PlanPost {
    static final String NAME = "plan";

    private static final Pattern APPROVAL = Pattern.compile("(?i)`?approve (\\p{XDigit}{8})`?[.!]?");

    private PlanPost() {}

    /** The hash is part of the text, so that any change to the plan makes another version of the comment. */
    static String comment(Plan plan, TrackerConfig config) {
        String version = version(plan);
        String label = config.kind().equals("notion")
                ? ""
                : "add the label " + Markdown.inline(label(config, TicketProgress.REFINED)) + ", or ";
        return "**Plan, version " + version + ".** To change it, comment here. To approve it, " + label
                + "reply `approve " + version + "`.\n\n" + body(plan);
    }

    /** Why the label for approval is taken off. */
    static String refusal(Plan plan, TrackerConfig config, boolean takenBack) {
        return "**The plan still waits for approval.** The label "
                + Markdown.inline(label(config, TicketProgress.REFINED))
                + " does not approve version " + version(plan) + ", because "
                + (takenBack
                        ? "its approval was taken back in the repository. `noodle plan approve` gives it again."
                        : "it is not known to come from an allowed user after that version was posted. "
                                + "The plan's comment says how to approve it.");
    }

    private static String version(Plan plan) {
        return plan.hash().substring(0, 8);
    }

    static String body(Plan plan) {
        return Frontmatter.read(plan.text()).body().strip();
    }

    /** The start of the hash that the comment approves, if that is all that it says. */
    static Optional<String> approvedBy(Comment comment) {
        Matcher matcher = APPROVAL.matcher(comment.text().strip());
        return matcher.matches() ? Optional.of(matcher.group(1).toLowerCase(Locale.ROOT)) : Optional.empty();
    }

    static String approved(Plan plan) {
        return "approved " + plan.hash().substring(0, 12);
    }

    static String label(TrackerConfig config, String key) {
        return requireNonNull(config.labels().get(key));
    }
}
