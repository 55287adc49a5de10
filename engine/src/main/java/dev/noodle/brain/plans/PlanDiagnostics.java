package dev.noodle.brain.plans;

import dev.noodle.brain.notes.LintFinding;
import java.util.ArrayList;
import java.util.List;

/**
 * What was noticed while a plan was read.
 *
 * @param problems make it invalid
 * @param doubts about what its author meant; they hold it until a person has approved it
 * @param remarks only show in its lint
 */
record PlanDiagnostics(List<LintFinding> problems, List<LintFinding> doubts, List<LintFinding> remarks) {
    PlanDiagnostics() {
        this(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    }

    void doubt(String file, int line, String message) {
        doubts.add(LintFinding.warning(file, line, message));
    }

    void remark(String file, int line, String message) {
        remarks.add(LintFinding.warning(file, line, message));
    }
}
