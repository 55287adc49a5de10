package dev.noodle.brain.plans;

import static dev.noodle.brain.plans.Samples.plan;
import static dev.noodle.brain.plans.Samples.waves;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.noodle.files.BadInput;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;

class PlanFeedbackTest {
    private static final String PLAN = "# P\n\n## Phase 1: A\nGo.\n";

    @Provide
    Arbitrary<String> hostile() {
        return Arbitraries.of(
                        "## Phase 2",
                        "# Top",
                        "```",
                        "````",
                        "~~~",
                        "<!--",
                        "-->",
                        "---",
                        "===",
                        "Words",
                        "",
                        "    code",
                        "### Clarifying Questions",
                        "[CHECKPOINT:decision]",
                        "## Feedback")
                .list()
                .ofMaxSize(6)
                .map(lines -> String.join("\n", lines).strip())
                .filter(text -> !text.isEmpty());
    }

    @Property(tries = 300, seed = "7")
    void feedbackStaysText(@ForAll("hostile") String feedback) {
        String text = PlanFeedback.add(PLAN, feedback);
        assertThat(plan(text).feedback()).containsExactly(feedback);
        assertThat(plan(text).phases()).isEqualTo(plan(PLAN).phases());
        assertThat(plan(text).questions().blocks()).isFalse();
        assertThat(PlanFeedback.strip(text)).isEqualTo(PLAN);
    }

    @Test
    void isAddedInTheFilesLineEndsAndOutsideAnOpenFence() {
        assertThat(PlanFeedback.add("# P\r\n~~~\r\nopen", "One\ntwo"))
                .isEqualTo("# P\r\n~~~\r\nopen\r\n~~~\r\n\r\n## Feedback\r\n\r\nOne\r\ntwo\r\n");
        assertThatThrownBy(() -> PlanFeedback.add(PLAN, " \n")).isInstanceOf(BadInput.class);
    }

    @Test
    void strippingTakesNoPartOfThePlanAlong() {
        String text =
                "### Phase 1\nA\n## Feedback\nHm.\n### Phase 1\nToo big.\n### Phase 2\nB\n## FEEDBACK:\nMore.\n### Changes From Previous Plan\nC\n";
        assertThat(PlanFeedback.read(text)).containsExactly("Hm.\n### Phase 1\nToo big.", "More.");
        assertThat(PlanFeedback.strip(text))
                .isEqualTo("### Phase 1\nA\n### Phase 2\nB\n### Changes From Previous Plan\nC\n");
        assertThat(waves(plan(text))).isEqualTo("1 | 2");
    }

    @Test
    void anOverviewsFeedbackMayHaveAHeadingForEachPhase() {
        assertThat(PlanFeedback.read("- [[phase-2-b]]\n## Feedback\nHm.\n### Phase 2\nSplit it.\n"))
                .containsExactly("Hm.\n### Phase 2\nSplit it.");
        assertThat(PlanFeedback.strip("# P\n## Feedback\n### Phase 2\nSplit it.\n"))
                .isEqualTo("# P\n");
    }

    @Test
    void aRuleUnderTheFeedbackDoesNotHideIt() {
        assertThat(PlanFeedback.read(PLAN + "## Feedback\nToo big.\n---\nAnd slow.\n## Risks\n"))
                .containsExactly("Too big.\n---\nAnd slow.");
    }

    @Test
    void whatIsSavedDuringARevisionRemains() {
        String handed = PlanFeedback.add(PlanFeedback.add(PLAN, "Use Lucene."), "- one\n- two");
        List<String> handedOver = PlanFeedback.read(handed);
        assertThat(PlanFeedback.remaining(handed, handedOver)).isEmpty();
        assertThat(PlanFeedback.remaining(PLAN, handedOver)).isEmpty();
        assertThat(PlanFeedback.remaining(handed + "Also three.\n", handedOver)).containsExactly("Also three.");
        assertThat(PlanFeedback.remaining(handed.replace("Lucene.", "Lucene 9."), handedOver))
                .containsExactly("Use Lucene 9.");
        assertThat(PlanFeedback.remaining(PlanFeedback.add(handed, "Use Lucene."), handedOver))
                .containsExactly("Use Lucene.");
    }
}
