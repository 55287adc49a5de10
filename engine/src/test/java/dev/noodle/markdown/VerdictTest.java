package dev.noodle.markdown;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VerdictTest {
    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            VERDICT: PASS => PASS
            **VERDICT: APPROVED** => PASS
            > ## **Verdict**: `pass`. => PASS
            - __VERDICT:__ ✅ _PASS_ - fail cases are covered => PASS
            1. Final verdict: PASS (the earlier FAIL is mended) => PASS
            VERDICT: PASS, with notes => PASS
            VERDICT: FAIL, no test => FAIL
            VERDICT: FAIL, pass the tests first => FAIL
            VERDICT: NEEDS REVISION (approved once it builds) => FAIL
            VERDICT: FAIL (needs revision) => FAIL
            VERDICT: **NEEDS REVISION** / FAIL => FAIL
            VERDICT: PASS (approved) => PASS
            VERDICT: FAIL if the list is empty => FAIL
            VERDICT: Needs_Revision => FAIL
            VERDICT:NEEDS  REVISION => FAIL
            *VERDICT: NEEDS\\_CLARIFICATION*? => NEEDS_CLARIFICATION
            `VERDICT: NO-PLAN` => NO_PLAN
            VERDICT: not a change => NOT_A_CHANGE
            """)
    void theLastLineCounts(String line, Verdict verdict) {
        assertThat(Verdict.last("VERDICT: NO-PLAN\nVERDICT: FAIL\r\n" + line + "\r\n\nThanks."))
                .contains(verdict);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "VERDICT: PASS | FAIL",
                "VERDICT: <PASS/FAIL>",
                "VERDICT: PASS | APPROVED | FAIL",
                "VERDICT: PASS, approved if the tests pass",
                "VERDICT: `PASS` or `FAIL`",
                "VERDICT: PASS, FAIL or NEEDS-CLARIFICATION",
                "VERDICT: PASS (or FAIL)",
                "VERDICT: FAIL, PASS or NEEDS-CLARIFICATION",
                "VERDICT: FAIL or PASS as you like",
                "VERDICT: PASS if the tests do",
                "VERDICT: ~~PASS~~",
                "VERDICT: PASS?",
                "VERDICT: PASSABLE",
                "VERDICT: PASS_WITH_DOUBTS",
                "VERDICT: NOT APPROVED",
                "VERDICT: MAYBE",
                "VERDICT:",
                "VERDICT: PASS. No, VERDICT: FAIL"
            })
    void anUndecidedLastLineHidesAnEarlierPass(String line) {
        assertThat(Verdict.last("VERDICT: PASS\n" + line)).isEmpty();
    }

    @Test
    void aMentionIsNoVerdict() {
        assertThat(Verdict.last("I would write VERDICT: PASS if I could run it."))
                .isEmpty();
    }

    @Test
    void onlyABareVerdictIsCutFromAQuestion() {
        Verdict asks = Verdict.NEEDS_CLARIFICATION;
        assertThat(asks.cutFrom("Which one?\n\n**VERDICT: NEEDS-CLARIFICATION**\n"))
                .isEqualTo("Which one?");
        for (String whole : List.of("VERDICT: NEEDS-CLARIFICATION", "Hm.\nVERDICT: NEEDS-CLARIFICATION: which one?")) {
            assertThat(asks.cutFrom(whole)).isEqualTo(whole);
        }
    }
}
