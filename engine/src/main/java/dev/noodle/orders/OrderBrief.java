package dev.noodle.orders;

import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What an order was asked to do.
 *
 * @param target the branch that it lands on
 * @param context why it exists, for its prompts: a scheduler's rationale or a trigger's payload
 * @param feedback the feedback sections that a revision was handed
 */
public record OrderBrief(
        String id,
        Kind kind,
        String title,
        String target,
        Instant created,
        @Nullable TodoRef todo,
        @Nullable PlanRef plan,
        String context,
        List<String> feedback) {

    public static final Pattern ID = Pattern.compile("[A-Za-z0-9][A-Za-z0-9_-]*");
    public static final String BRANCH_PREFIX = "noodle/";

    private static final Pattern SKILL_MARKER = Pattern.compile("(?i)<!--\\s*+skill\\h*+:");

    /** The todo's number in a name that a person gives an order: {@code 7}, {@code #7} or {@code todo-7}. */
    public static String todoIn(String name) {
        return name.replaceFirst("^(?:todo-|#)", "");
    }

    public enum Kind {
        /** Does what a todo or a proposal says. */
        WORK,
        /** Writes a plan for a todo. */
        PLANNING,
        /** Revises a plan after feedback. */
        REVISION,
        /** Runs one skill on its schedule. */
        TRIGGERED
    }

    /**
     * A todo as the order last saw it.
     *
     * @param text its normalised words, by which it is followed when an editor renumbers it
     * @param source the item as typed
     */
    public record TodoRef(String id, String title, String text, String source) {}

    /**
     * The version of a plan that an order runs.
     *
     * @param part the number of the {@code PR N} part, if the plan lands in parts
     * @param last whether this order's landing finishes the plan
     */
    public record PlanRef(
            String name,
            String hash,
            boolean strict,
            @Nullable String part,
            boolean last) {}

    public String branch() {
        return BRANCH_PREFIX + id;
    }

    public boolean writesPlan() {
        return kind == Kind.PLANNING || kind == Kind.REVISION;
    }

    OrderBrief with(TodoRef changed) {
        String renamed = todo != null && title.equals(todo.title()) ? changed.title() : title;
        return new OrderBrief(id, kind, renamed, target, created, changed, plan, context, feedback);
    }

    OrderBrief with(PlanRef changed) {
        return new OrderBrief(id, kind, title, target, created, todo, changed, context, feedback);
    }

    /** Whether its todo names one skill to do it, which may rightly find nothing to change. */
    public boolean runsOneSkill() {
        return kind == Kind.WORK
                && plan == null
                && todo != null
                && SKILL_MARKER.matcher(todo.source()).find();
    }
}
