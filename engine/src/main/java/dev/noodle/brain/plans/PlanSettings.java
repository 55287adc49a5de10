package dev.noodle.brain.plans;

import dev.noodle.brain.notes.LintFinding;
import dev.noodle.markdown.Frontmatter;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * What a plan's frontmatter asks for.
 *
 * @param status the status as it is written, or empty
 * @param pauseEvery after how many phases the plan pauses; 0 is never
 */
record PlanSettings(String status, boolean approvalRequired, boolean strict, int pauseEvery) {
    static final PlanSettings NONE = new PlanSettings("", false, false, 0);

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
        return StatusMark.ofWords(status).equals(Optional.of(held));
    }
}
