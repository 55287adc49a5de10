package dev.noodle.loop.evaluation;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AnswersTest {
    private static final Case CASE = new Case("Do it", false);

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

        assertThat(Answers.judgement(CASE, message, variantFirst).winner()).isEqualTo(winner);
    }

    @Test
    void fourCasesOrNone() {
        assertThat(Answers.cases("{\"realistic\": [\"a {x}\", \"b\", \"extra\"], \"hard\": [\"c\", \"d\"]}"))
                .contains(List.of(
                        new Case("a {x}", false), new Case("b", false), new Case("c", true), new Case("d", true)));
        assertThat(Answers.cases("{\"realistic\": [\"a\", \"b\"], \"hard\": [\"c\", \" \"]}"))
                .isEmpty();
        assertThat(Answers.cases("{\"realistic\": [")).isEmpty();
    }

    @Test
    void aVariantIsWhatStandsBetweenItsTags() {
        assertThat(Answers.variant("See <variant> below.\n<variant>\n---\nrun: x\n---\nBetter.\n</variant>\n"))
                .contains("Better.");
        assertThat(Answers.variant("<variant>\nCut short")).isEmpty();
    }
}
