package dev.noodle.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.orders.Spend;
import dev.noodle.status.Report;
import dev.noodle.status.Status;
import java.time.Instant;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ReportTextTest {
    private static Report night(int orders) {
        List<Report.Landed> landed = IntStream.rangeClosed(1, orders)
                .mapToObj(i -> new Report.Landed(
                        "todo-" + i,
                        "A long title ".repeat(i),
                        Instant.EPOCH,
                        "0123456789",
                        i == 2 ? "abc" : null,
                        new Spend(0.5, 10),
                        List.of(new Status.FindingView("gate-edits", "a.js", "The gate changed\nthis file."))))
                .toList();
        List<Report.Pending> pending = IntStream.rangeClosed(1, orders)
                .mapToObj(i -> new Report.Pending(
                        "todo-10" + i, "Ask", "question", "Which?\n".repeat(i), "", Spend.NONE, List.of()))
                .toList();
        return new Report(Instant.EPOCH, landed, pending, pending, 3, new Spend(9.5, 120_000), List.of());
    }

    @Test
    void anyNightFitsAScreenAndKeepsEachPart() {
        for (int orders = 1; orders < 40; orders++) {
            List<String> lines = ReportText.lines(night(orders), "24h", false, 80, false);
            assertThat(lines).hasSizeLessThan(23).allMatch(line -> line.length() <= 80 && !line.contains("\n"));
            assertThat(String.join("\n", lines))
                    .containsSubsequence(
                            "$9.50",
                            "Landed (",
                            "todo-" + orders + " ",
                            "Findings (",
                            "gate-edits",
                            "Failed (",
                            "Waiting for you (",
                            "todo-101");
        }
    }

    @Test
    void whatIsLeftOutIsCountedAndCanBeHad() {
        assertThat(String.join("\n", ReportText.lines(night(30), "24h", false, 80, false)))
                .contains(" of 30)", "noodle report --all");
        assertThat(String.join("\n", ReportText.lines(night(30), "24h", false, 80, true)))
                .contains("Landed (30)", "todo-2  0123456  reverted: ", "todo-1030")
                .doesNotContain("--all");
    }
}
