package dev.noodle.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.brain.notes.LinkResolver;
import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SafeHtmlTest {
    private static final LinkResolver BRAIN =
            new LinkResolver(List.of("a b.md", "plans/x.md", "shot.png", "drawing.svg"));

    private static Document render(String markdown) {
        return Jsoup.parseBodyFragment(
                SafeHtml.of(markdown, link -> BRAIN.resolve(link, "index.md")).toString());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[x](javascript:run())",
                "[x](JaVaScRiPt:run())",
                "[x](java&#9;script:run())",
                "[x](<  javascript:run()>)",
                "<javascript:run()>",
                "[x][r]\n\n[r]: javascript:run()",
                "[x](data:text/html,hi)",
                "[x](//elsewhere.invalid)",
                "[x](/api/control)",
                "[x](wikilink:7)",
                "<a href='javascript:run()'>x</a>",
                "<div onclick=run()>x</div>",
                "<form hx-post=/api/control>",
                "![x](data:image/png;base64,AA)",
                "```\"><script>run()</script>\nx\n```",
                "[[nowhere|x](javascript:run())]]",
                "[[nowhere|<img src=x>]]",
                "<style>*{}</style>"
            })
    void nothingRunsOrLeadsAnywhere(String markdown) {
        assertThat(render(markdown).select("[href], [src], [onclick], script, style, form, div"))
                .isEmpty();
    }

    @Test
    void rawHtmlIsShownAsTyped() {
        assertThat(render("Use <b>bold</b> & more").text()).isEqualTo("Use <b>bold</b> & more");
    }

    @Test
    void onlyTheBrainsOwnPicturesAreLoaded() {
        Document page =
                render("![far](https://elsewhere.invalid/a.png) ![near](shot.png) ![[shot.png]] ![](drawing.svg)");

        assertThat(page.select("img").stream().map(image -> image.attr("src")))
                .containsExactly("/brain/shot.png", "/brain/shot.png");
        assertThat(page.select("a").eachAttr("href"))
                .containsExactly("https://elsewhere.invalid/a.png", "/brain/drawing.svg");
    }

    @Test
    void linksLeadToNotesAndHeadings() {
        Document page =
                render("## The Top\n\n[[a b]] [[x#Phase 1|the plan]] [y](a%20b.md) [[#The Top]] [[gone]] `[[a b]]`");

        assertThat(page.select("a").eachAttr("href"))
                .containsExactly("/brain/a%20b.md", "/brain/plans/x.md#h-phase-1", "/brain/a%20b.md", "#h-the-top");
        assertThat(page.select("#h-the-top, .dead, code").eachText()).containsExactly("The Top", "gone", "[[a b]]");
    }

    @Test
    void aTextToApproveHidesNothingThatAnAgentWouldRead() {
        String text = "Do it. <!-- and more -->\n\n[x](https://a.invalid \"titled\")\n\n[//]: # (unused)\n";

        assertThat(render(text).text()).isEqualTo("Do it. x");
        assertThat(Jsoup.parse(SafeHtml.whole(text, SafeHtml.Targets.NONE).toString())
                        .text())
                .contains("and more", "titled", "unused");
    }

    @Test
    void whatIsTooDeepToRenderIsPlainText() {
        assertThat(render("> ".repeat(500) + "<i>").select("pre").text()).endsWith("> <i>");
    }

    @Test
    void tasksTablesAndStrikesAreRendered() {
        assertThat(render("- [x] ~~old~~\n\n| a |\n|-|\n| b |\n").select("input[checked][disabled], del, td"))
                .hasSize(3);
    }
}
