package dev.noodle.brain.plans;

import static dev.noodle.brain.plans.Samples.brain;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.noodle.files.BadInput;
import dev.noodle.files.DecodedText;
import dev.noodle.files.Hashes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlansTest {
    private static final Instant NOW = Instant.parse("2026-04-08T10:00:00.123Z");

    private static PlanStatus status(Path brain) {
        return Plans.load(brain, "p").orElseThrow().status();
    }

    @Test
    void approvalIsOfTheseBytes() throws IOException {
        Path brain = brain("plans/p.md", "abc");
        PlanApproval.approve(brain, "p", null, NOW);
        assertThat(Files.readString(brain.resolve("plans/p.approved")))
                .isEqualTo(
                        "sha256=ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad\napproved_at=2026-04-08T10:00:00Z\n");
        assertThat(Plans.load(brain, "p").orElseThrow().whyNot(true)).isEmpty();
        Files.writeString(brain.resolve("plans/p.md"), "abc\n");
        assertThat(Plans.load(brain, "p").orElseThrow().whyNot(false).orElseThrow())
                .contains("changed since it was approved");
    }

    @Test
    void aFoldersHashIsOverItsMarkdownFiles() {
        Path brain = brain(
                "plans/p/overview.md",
                "o",
                "plans/p/phase-1.md",
                "1",
                "plans/p/a/n.md",
                "n",
                "plans/p/x.png",
                "x",
                "plans/p/.#lock.md",
                "l");
        assertThat(PlanApproval.approve(brain, "p", null, NOW).hash())
                .isEqualTo(Hashes.sha256(Hashes.sha256("n") + "  a/n.md\n" + Hashes.sha256("o") + "  overview.md\n"
                        + Hashes.sha256("1") + "  phase-1.md\n"));
        assertThat(status(brain)).isEqualTo(PlanStatus.APPROVED);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "sha256=HASH\n",
                "sha256=HASH\napproved_at=today\n",
                "sha256=HASHx\napproved_at=2026-04-08T10:00:00Z\n",
                "\0"
            })
    void aMalformedMarkerIsStale(String marker) {
        assertThat(status(brain("plans/p.md", "x", "plans/p.approved", marker.replace("HASH", Hashes.sha256("x")))))
                .isEqualTo(PlanStatus.STALE);
    }

    @ParameterizedTest
    @CsvSource({
        "p,### Clarifying Questions;Why?,,questions",
        "p,## Feedback;No.,,feedback",
        "p,<!-- depends_on: [4] -->,,invalid",
        "p,Fine,00,changed since it was shown",
        "../plans/p,Fine,,no plan named"
    })
    void approvalIsRefused(String name, String text, String shown, String why) {
        Path brain = brain("plans/p.md", text.replace(';', '\n'));
        assertThatThrownBy(() -> PlanApproval.approve(brain, name, shown, NOW))
                .isInstanceOf(BadInput.class)
                .hasMessageContaining(why);
        assertThat(Files.exists(brain.resolve("plans/p.approved"))).isFalse();
    }

    @Test
    void oneBrokenPlanHidesNoOther() throws IOException {
        Path brain = brain(
                "plans/a.md",
                "\0",
                "plans/b/overview.md",
                "B",
                "plans/index.md",
                "",
                "plans/gone.approved",
                "",
                "plans/pictures/x.png",
                "",
                "../../secret.md",
                "S");
        Files.write(brain.resolve("plans/huge.md"), new byte[DecodedText.MAX_BYTES + 1]);
        Files.createSymbolicLink(brain.resolve("plans/out.md"), brain.resolve("/secret.md"));
        Plans plans = Plans.list(brain);
        assertThat(plans.all())
                .extracting(plan -> plan.name() + " " + plan.status().label())
                .containsExactly("a invalid", "b planned");
        assertThat(plans.warnings())
                .hasSize(2)
                .anyMatch(text -> text.contains("huge.md"))
                .anyMatch(text -> text.contains("out.md"));
        assertThat(Plans.list(brain.resolve("nowhere")).all()).isEmpty();
    }

    @Test
    void onlyWhatChangedIsReadAgain() throws IOException {
        Path brain = brain("plans/a.md", "# A", "plans/b.md", "# B", "plans/c.md", "# C", "plans/young.md", "# Y");
        FileTime young = FileTime.from(Instant.now().plusSeconds(600));
        for (String name : List.of("a", "b", "c", "young")) {
            Files.setLastModifiedTime(
                    brain.resolve("plans/" + name + ".md"), name.equals("young") ? young : FileTime.fromMillis(0));
        }
        Plans first = Plans.list(brain);
        Files.writeString(brain.resolve("plans/b.md"), "# 2");
        Files.delete(brain.resolve("plans/c.md"));
        Files.setLastModifiedTime(Files.writeString(brain.resolve("plans/young.md"), "# Z"), young);
        Plans second = first.relist();
        assertThat(second.all()).extracting(Plan::title).containsExactly("A", "2", "Z");
        assertThat(second.get("a").orElseThrow()).isSameAs(first.get("a").orElseThrow());
    }
}
