package dev.noodle.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ModelAnswersTest {
    private static final EvaluationCase CASE = new EvaluationCase("Do it", false);

    private static String marks(String mark) {
        return "{\"specificity\": " + mark + ", \"actionability\": 3, \"scope\": 3, \"doubt\": 3}";
    }

    @ParameterizedTest
    @CsvSource({
        "5,1,true,variant",
        "5,1,false,original",
        "3,3,true,tie",
        "6,1,true,undecided",
        "4.5,1,true,undecided",
        "null,1,true,undecided"
    })
    void theWinnerFollowsFromTheScoresAlone(String first, String second, boolean variantFirst, String winner) {
        String message = "I think {so}.\n```json\n{\"A\": " + marks(first) + ", \"B\": " + marks(second)
                + ", \"winner\": \"B\"}\n```\nDone }";

        assertThat(ModelAnswers.judgement(CASE, message, variantFirst).winner()).isEqualTo(winner);
    }

    @Test
    void fourCasesOrNone() {
        assertThat(ModelAnswers.cases("{\"realistic\": [\"a {x}\", \"b\", \"extra\"], \"hard\": [\"c\", \"d\"]}"))
                .contains(List.of(
                        new EvaluationCase("a {x}", false),
                        new EvaluationCase("b", false),
                        new EvaluationCase("c", true),
                        new EvaluationCase("d", true)));
        assertThat(ModelAnswers.cases("{\"realistic\": [\"a\", \"b\"], \"hard\": [\"c\", \" \"]}"))
                .isEmpty();
        assertThat(ModelAnswers.cases("{\"realistic\": [")).isEmpty();
    }

    @Test
    void aVariantIsWhatStandsBetweenItsTags() {
        assertThat(ModelAnswers.variant("See <variant> below.\n<variant>\n---\nrun: x\n---\nBetter.\n</variant>\n"))
                .contains("Better.");
        assertThat(ModelAnswers.variant("<variant>\nCut short")).isEmpty();
    }
}
