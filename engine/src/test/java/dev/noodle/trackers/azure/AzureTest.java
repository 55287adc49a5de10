package dev.noodle.trackers.azure;

import static dev.noodle.trackers.standin.StandIn.MAINTAINER;
import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.trackers.Markdowns;
import dev.noodle.trackers.Ticket;
import dev.noodle.trackers.TrackerContract;
import dev.noodle.trackers.standin.AzureStandIn;
import dev.noodle.trackers.standin.Call;
import dev.noodle.trackers.standin.Server;
import java.util.Map;
import java.util.stream.IntStream;
import org.jsoup.Jsoup;
import org.jsoup.safety.Safelist;
import org.junit.jupiter.api.Test;

class AzureTest extends TrackerContract<AzureStandIn> {
    AzureTest() {
        super(AzureStandIn::new, Can.THUMB_COMMENTS, Can.TELL_WHO_LABELLED, Can.MOVE);
    }

    @Test
    void readsAndKeepsRichContent() {
        String html =
                "<div>See <b>this </b><img src=\"https://example.com/a.png\"><!-- unseen --></div><script>unseen</script>"
                        + "<ul><li>One</li><ul><li>Two</li></ul></ul><pre><div>a</div><div> b</div></pre>";
        board.editRawBody(key, MAINTAINER, html);
        tracker.appendPlan(key, PLAN);

        assertThat(board.body(key)).startsWith(html);
        assertThat(ticket(key).body().text())
                .isEqualTo("See **this** [(image)](https://example.com/a.png)\n\n- One\n\n  - Two\n\n```\na\n b\n```");
    }

    @Test
    void thePlanComesBackAsItWasWritten() {
        assertThat(tracker.post(key, "plan", PLAN).text()).isEqualTo(PLAN);
    }

    @Test
    void noMarkdownBecomesActiveHtml() {
        Safelist harmless = Safelist.relaxed()
                .addTags("hr", "s")
                .addAttributes("code", "class")
                .removeTags("img");

        assertThat(Markdowns.samples().map(HtmlWriter::html)).allMatch(html -> Jsoup.isValid(html, harmless));
    }

    @Test
    void deepHtmlKeepsItsWords() {
        assertThat(HtmlReader.markdown("<blockquote><ul>".repeat(2_000) + "deep"))
                .endsWith("deep");
    }

    @Test
    void tablesInTablesAreEscapedOnce() {
        assertThat(HtmlReader.markdown("<table><tr><td>".repeat(30) + "a*b")).isEqualTo("| a\\*b |\n| --- |");
    }

    @Test
    void anEditSavedMeanwhileIsNotOverwritten() {
        board.before(Call::writes, () -> board.editBody(key, MAINTAINER, "Saved meanwhile"));
        assertThat(failure(() -> tracker.appendPlan(key, PLAN)).passing()).isTrue();
        tracker.appendPlan(key, PLAN);

        assertThat(board.body(key)).contains("Saved meanwhile", "The end");
    }

    @Test
    void readsItemsAndUpdatesInBatchesOf200() {
        IntStream.range(0, 250).forEach(i -> board.editTitle(key, MAINTAINER, board.open(MAINTAINER, "More", "")));
        board.editTitle(key, OUTSIDER, "Last");

        assertThat(tracker.queue()).hasSize(251);
        assertThat(ticket(key).title().edits()).hasSize(251);
    }

    @Test
    void aBugHasItsDescriptionInItsReproStepsAndAFieldMayBeMarkdown() {
        WorkItem bug = new WorkItem(Server.json(Map.of(
                "fields",
                        Map.of(
                                "System.WorkItemType",
                                "Bug",
                                WorkItem.REPRO_STEPS,
                                "*Click* <it>",
                                WorkItem.DESCRIPTION,
                                "<i>Why</i>"),
                "multilineFieldsFormat", Map.of(WorkItem.REPRO_STEPS, "markdown"))));

        assertThat(bug.description()).isEqualTo(WorkItem.REPRO_STEPS);
        assertThat(bug.body()).isEqualTo("*Why*\n\n*Click* <it>");
    }

    @Test
    void aNamedTeamHasItsOwnSprint() {
        board.addToSprint(board.open(MAINTAINER, "Of the default team", ""));
        assertThat(board.tracker("current_sprint = true", "team = 'Other team'").queue())
                .extracting(Ticket.Listed::key)
                .containsExactly(key);
    }

    @Test
    void pastedBlocksOfAnyKindStayApart() {
        assertThat(HtmlReader.markdown("<dl><dt>Port</dt><dd>80</dd></dl><section>one</section><section>two</section>"
                        + "<table><caption>Limits</caption><tr><td>5</td></tr></table>"))
                .isEqualTo("Port\n\n80\n\none\n\ntwo\n\nLimits\n\n| 5 |\n| --- |");
        assertThat(HtmlReader.markdown("a <ins>new</ins> <font>word</font> <o:p>here</o:p>"))
                .isEqualTo("a new word here");
    }

    @Test
    void anAddressWithSpacesIsKept() {
        assertThat(
                        HtmlReader.markdown(
                                "<img src='https://example.com/1?fileName=my shot.png'> <a href=' https://example.com/a b '>it</a>"))
                .isEqualTo("[(image)](https://example.com/1?fileName=my%20shot.png) [it](https://example.com/a%20b)");
    }
}
