package dev.noodle.brain.plans;

import static dev.noodle.brain.plans.Samples.files;
import static dev.noodle.brain.plans.Samples.plan;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.brain.notes.BrainEdits;
import dev.noodle.files.DecodedText;
import dev.noodle.files.Encoding;
import dev.noodle.files.SampleEncodings;
import java.util.Map;
import org.junit.jupiter.api.Test;

class PlanArchiveTest {
    private static String text(BrainEdits changes, String path) {
        return new String(changes.written().get(path), UTF_8);
    }

    @Test
    void movesThePlanAndMakesLinksFollow() {
        String note =
                "[[%1$splans/search#Phase 1|it]] [x](../%1$splans/search.md#a) [[search]] [[plans/search-2]] `[[plans/search]]`\r\n";
        BrainEdits changes = PlanArchive.of(
                "brain",
                "search",
                files(
                        "plans/search.md",
                        "# S\n[[../notes/n]] [[notes/n]] [code](../../src/a.py) [web](https://example.com/a)\n",
                        "plans/search.approved",
                        "m"),
                files(
                        "todos.md",
                        "1. [x] S [[Plans/Search]]\n",
                        "notes/n.md",
                        note.formatted(""),
                        "notes/other.md",
                        "No search here.",
                        "plans/search-2.md",
                        "",
                        "plans/index.md",
                        "- [ ] [[plans/search]]\n- [ ] [[plans/search-2]], after [[search]]\n",
                        "../todos.md",
                        "[[plans/search]] [p](brain/plans/search.md)"));
        assertThat(changes.removed()).containsExactly("plans/search.approved", "plans/search.md");
        assertThat(changes.written())
                .containsOnlyKeys(
                        "archive/plans/search.md",
                        "archive/plans/search.approved",
                        "todos.md",
                        "notes/n.md",
                        "plans/index.md",
                        "../todos.md");
        assertThat(text(changes, "archive/plans/search.md"))
                .isEqualTo(
                        "---\nstatus: done\n---\n\n# S\n[[notes/n]] [[notes/n]] [code](../../../src/a.py) [web](https://example.com/a)\n");
        assertThat(text(changes, "todos.md")).isEqualTo("1. [x] S [[archive/plans/search]]\n");
        assertThat(text(changes, "notes/n.md")).isEqualTo(note.formatted("archive/"));
        assertThat(text(changes, "plans/index.md"))
                .isEqualTo("- [x] [[archive/plans/search]]\n- [ ] [[plans/search-2]], after [[search]]\n");
        assertThat(text(changes, "../todos.md"))
                .isEqualTo("[[archive/plans/search]] [p](brain/archive/plans/search.md)");
    }

    @Test
    void anEarlierArchiveStaysAndKeepsItsLinks() {
        BrainEdits changes = PlanArchive.of(
                "brain",
                "x",
                files(
                        "plans/x/overview.md",
                        "---\nstatus: active\n---\n[[phase-1-a]] [b](phase-1-a.md)",
                        "plans/x/phase-1-a.md",
                        "[[plans/x/overview]]",
                        "plans/x/a.png",
                        "\0"),
                files(
                        "archive/plans/x/overview.md",
                        "old",
                        "n.md",
                        "[[archive/plans/x/overview]] [[x/overview]] [[plans/x]] ![[plans/x/a.png]]",
                        "plans/index.md",
                        "# Plans"));
        assertThat(changes.written()).doesNotContainKey("archive/plans/x/overview.md");
        assertThat(text(changes, "archive/plans/x-2/overview.md"))
                .isEqualTo("---\nstatus: done\n---\n[[phase-1-a]] [b](phase-1-a.md)");
        assertThat(text(changes, "archive/plans/x-2/phase-1-a.md")).isEqualTo("[[archive/plans/x-2/overview]]");
        assertThat(text(changes, "archive/plans/x-2/a.png")).isEqualTo("\0");
        assertThat(text(changes, "n.md"))
                .isEqualTo(
                        "[[archive/plans/x/overview]] [[archive/plans/x-2/overview]] [[archive/plans/x-2]] ![[archive/plans/x-2/a.png]]");
        assertThat(text(changes, "plans/index.md")).isEqualTo("# Plans\n\n- [x] [[archive/plans/x-2/overview]]\n");
    }

    @Test
    void encodingsAreKept() {
        for (Encoding encoding : SampleEncodings.ALL) {
            BrainEdits changes = PlanArchive.of(
                    "brain",
                    "my plan",
                    files("plans/my plan.md", ""),
                    Map.of(
                            "n.md",
                            new DecodedText("Café [[plans/my plan]] [a](plans/my%20plan.md)", encoding).bytes(),
                            "binary.md",
                            new byte[] {0}));
            assertThat(changes.written().get("n.md"))
                    .isEqualTo(
                            new DecodedText("Café [[archive/plans/my plan]] [a](archive/plans/my%20plan.md)", encoding)
                                    .bytes());
        }
    }

    @Test
    void aNewPlanIsListedOnce() {
        assertThat(PlanIndex.add("", plan("# P"))).isEqualTo("# Plans\n\n- [ ] [[plans/p]]\n");
        String index = PlanIndex.add("- [x] [[archive/plans/p]]\r\n", plan("# P"));
        assertThat(index).isEqualTo("- [x] [[archive/plans/p]]\r\n- [ ] [[plans/p]]\r\n");
        assertThat(PlanIndex.add(index, plan("# P"))).isEqualTo(index);
    }

    @Test
    void whatOnlyLooksLikeALinkFromThePlansFolderStaysAsTyped() {
        String kept = "Call handlers[i](event) in [a](src/a.py), see [b](www.example.com).\n";
        BrainEdits changes =
                PlanArchive.of("brain", "p", files("plans/p.md", kept + "![](d.png) [c](../../src/)"), Map.of());
        assertThat(text(changes, "archive/plans/p.md")).endsWith(kept + "![](../../plans/d.png) [c](../../../src/)");
    }

    @Test
    void linksThroughTheBrainsFolderFollowOnlyThePlanThatMoves() {
        String old = " [old](brain/archive/plans/p.md) [[brain/archive/plans/p]]";
        BrainEdits changes = PlanArchive.of(
                "brain",
                "p",
                files("plans/p.md", ""),
                files("archive/plans/p.md", "", "../todos.md", "1. [x] A [[brain/plans/p]]" + old));
        assertThat(text(changes, "../todos.md")).isEqualTo("1. [x] A [[brain/archive/plans/p-2]]" + old);
    }

    @Test
    void aLinkToAnotherFolderOfPlansStays() {
        String others = "[a](docs/plans/p.md) [b](/docs/plans/p.md) [c](plans/p.md) [[docs/plans/p]] ";
        BrainEdits changes = PlanArchive.of(
                "brain",
                "p",
                files("plans/p.md", ""),
                files(
                        "../todos.md",
                        others + "[d](/brain/plans/p.md)",
                        "n.md",
                        "[a](/docs/plans/p.md) [b](../docs/plans/p.md) [c](../brain/plans/p.md)"));
        assertThat(text(changes, "../todos.md")).isEqualTo(others + "[d](/brain/archive/plans/p.md)");
        assertThat(text(changes, "n.md"))
                .isEqualTo("[a](/docs/plans/p.md) [b](../docs/plans/p.md) [c](archive/plans/p.md)");
    }

    @Test
    void theBrainMayHaveAnyNameAndPlace() {
        String links =
                "[[docs/kb/%1$splans/p]] [[app/docs/kb/%1$splans/p]] [a](docs/kb/%1$splans/p.md) [b](/app/docs/kb/%1$splans/p.md) [[brain/plans/p]]";
        BrainEdits changes = PlanArchive.of(
                "app/docs/kb", "p", files("plans/p.md", ""), files("../../todos.md", links.formatted("")));
        assertThat(text(changes, "../../todos.md")).isEqualTo(links.formatted("archive/"));
    }
}
