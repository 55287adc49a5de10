package dev.noodle.files;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import net.jqwik.api.constraints.StringLength;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FailureTextTest {
    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '~',
            value = {
                "It exited with code 1.;write failed: ENOSPC | write failed: ENOSPC",
                "The agent mine exited with code 1.;;Standard error:;no model is set | no model is set",
                "> shop test;\u2714 reports errors (1ms);\u2716 adds tax (2ms);fail 1;npm error Lifecycle script `test` failed | \u2716 adds tax (2ms)",
                "ok 1 - handles FAILED jobs;not ok 2 - rounds;# fail 1 | not ok 2 - rounds",
                "# Error: no such price;# Subtest: test/a.js;not ok 1 - test/a.js;  error: 'test failed' | # Error: no such price",
                "# Subtest: test/a.js;not ok 1 - test/a.js;  error: 'test failed';# fail 1 | not ok 1 - test/a.js",
                "# Error: only logged;not ok 1 - reads a.js | not ok 1 - reads a.js",
                "test_a.py::test_error PASSED;FAILED test_a.py::test_b - assert 1 == 2;1 failed | FAILED test_a.py::test_b - assert 1 == 2",
                "[INFO] Tests run: 3, Failures: 0, Errors: 0;[ERROR] CartTest.adds -- 0.1 s <<< FAILURE!;[ERROR] BUILD FAILURE | [ERROR] CartTest.adds -- 0.1 s <<< FAILURE!",
                "=== RUN TestError;--- FAIL: TestSum (0.00s);FAIL | --- FAIL: TestSum (0.00s)",
                "Compiling shop;error[E0425]: cannot find value `x`;error: could not compile | error[E0425]: cannot find value `x`",
                "Checking formatting...;[warn] src/a.js;[warn] Code style issues found | [warn] src/a.js",
                "sh: 1: pytest: not found | sh: 1: pytest: not found",
                "one;two | two"
            })
    void theTellingLineIsTheCause(String lines, String telling) {
        assertThat(FailureText.tellingLine(lines.replace(';', '\n'))).isEqualTo(telling);
    }

    @Test
    void aSentenceEndsInOneFullStopWithOrWithoutOutput() {
        assertThat(FailureText.explained("It failed", " \n")).isEqualTo("It failed.");
        assertThat(FailureText.explained("It failed", "\033[31mNo.\033[0m")).isEqualTo("It failed: No.");
    }

    @Test
    void aLongOutputKeepsItsFailuresAndItsEndWithoutColour() {
        String passes = "\033[32m\u2714 a test that passes\033[0m\n".repeat(3000);
        String excerpt = FailureText.excerpt(
                passes + "\033[31m\u2716 adds tax\033[0m\n  expected 3, got 2\n" + passes + "tests 6001\n");
        assertThat(excerpt)
                .startsWith("[2998 lines left out]")
                .contains("\u2716 adds tax\n  expected 3, got 2\n")
                .endsWith("tests 6001\n")
                .doesNotContain("\033")
                .hasSizeLessThan(4500);
    }

    @Property(tries = 200, seed = "1")
    void noOutputIsCutToMoreThanAPageOrTwo(@ForAll @Size(max = 400) List<@StringLength(max = 900) String> lines) {
        String output = lines.stream()
                .map(line -> line.length() % 3 == 0 ? "error: " + line : line)
                .collect(joining("\n"));
        assertThat(FailureText.excerpt(output)).hasSizeLessThan(8000);
        assertThat(FailureText.tellingLine(output)).hasSizeLessThan(170).doesNotContain("\n");
    }
}
