package dev.noodle.cli;

import dev.noodle.e2e.TestProject;
import org.approvaltests.Approvals;
import org.junit.jupiter.api.Test;

class BrainCommandTest extends InProcess {
    @Test
    void searchAndLint() {
        TestProject p = bare("<!-- next-id: 1 -->\n\n1. [ ] One\n1. [ ] Two\n")
                .write("brain/index.md", "# Index\n\n- [[oauth]]\n")
                .write("brain/oauth.md", "# OAuth\n\nRefresh tokens rotate on each use.\n")
                .write("brain/css.md", "# Styles\n\nDesign tokens live in [[missing]].\n");

        Approvals.verify(transcript(
                        p,
                        0,
                        "brain search refresh token rotation",
                        "brain search token --limit 1 --json",
                        "brain search zebra",
                        "history",
                        "schema")
                + transcript(p, 1, "brain lint", "brain lint --fix", "brain lint --json")
                + transcript(
                        p,
                        2,
                        "brain",
                        "brain search",
                        "brain search x --limit 0",
                        "history --weeks 0",
                        "schema ../orders"));
    }
}
