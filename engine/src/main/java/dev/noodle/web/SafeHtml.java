package dev.noodle.web;

import com.vladsch.flexmark.ast.Reference;
import com.vladsch.flexmark.ext.gfm.strikethrough.StrikethroughExtension;
import com.vladsch.flexmark.ext.gfm.tasklist.TaskListExtension;
import com.vladsch.flexmark.ext.tables.TablesExtension;
import com.vladsch.flexmark.html.HtmlRenderer;
import com.vladsch.flexmark.parser.Parser;
import com.vladsch.flexmark.util.ast.Node;
import com.vladsch.flexmark.util.data.DataHolder;
import com.vladsch.flexmark.util.data.MutableDataSet;
import dev.noodle.files.BadInput;
import dev.noodle.markdown.Frontmatter;
import dev.noodle.markdown.Markdown;
import gg.jte.html.HtmlContent;
import gg.jte.html.HtmlTemplateOutput;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import org.jsoup.nodes.Entities;
import org.jsoup.safety.Cleaner;
import org.jsoup.safety.Safelist;

/** Anyone's Markdown as HTML that can run nothing and load nothing from elsewhere. Templates escape all other text. */
final class SafeHtml implements HtmlContent {
    private static final int MAX_LENGTH = 1 << 20;
    /** Stands for a wikilink, by its place among them, while flexmark renders. */
    private static final Pattern WIKILINK = Pattern.compile("wikilink:(\\d{1,7})");

    private static final Pattern WEB = Pattern.compile("(?i)(?:https?://|mailto:).*+");
    private static final Pattern PICTURE = Pattern.compile("(?i)\\.(png|jpe?g|gif|webp)$");
    private static final DataHolder OPTIONS = new MutableDataSet()
            .set(
                    Parser.EXTENSIONS,
                    List.of(TablesExtension.create(), TaskListExtension.create(), StrikethroughExtension.create()))
            .set(Parser.LISTS_ORDERED_NON_ONE_ITEM_INTERRUPTS_PARAGRAPH, true)
            .set(TablesExtension.COLUMN_SPANS, false)
            .set(TablesExtension.MIN_SEPARATOR_DASHES, 1)
            .set(HtmlRenderer.ESCAPE_HTML, true)
            .toImmutable();
    private static final Parser PARSER = Parser.builder(OPTIONS).build();
    private static final HtmlRenderer RENDERER = HtmlRenderer.builder(OPTIONS).build();
    private static final Cleaner CLEANER = new Cleaner(new Safelist()
            .addTags(
                    "p",
                    "br",
                    "hr",
                    "h1",
                    "h2",
                    "h3",
                    "h4",
                    "h5",
                    "h6",
                    "blockquote",
                    "pre",
                    "code",
                    "em",
                    "strong",
                    "del",
                    "ul",
                    "li",
                    "table",
                    "thead",
                    "tbody",
                    "tr")
            .addAttributes("ol", "start")
            .addAttributes("th", "align")
            .addAttributes("td", "align")
            .addAttributes("a", "href", "title")
            .addAttributes("img", "src", "alt", "title")
            .addAttributes("input", "checked")
            .addEnforcedAttribute("input", "type", "checkbox")
            .addEnforcedAttribute("input", "disabled", "disabled"));

    private final String html;

    /** Finds the file in the brain that a link means. */
    interface Targets {
        Targets NONE = link -> Optional.empty();

        Optional<String> find(Markdown.Link link);
    }

    private SafeHtml(String html) {
        this.html = html;
    }

    /** Without frontmatter and comments. */
    static SafeHtml of(String text, Targets targets) {
        return render(Frontmatter.read(text).body(), targets, false);
    }

    /** An agent's message, without its closing line for the engine. */
    static SafeHtml said(String text) {
        return render(DisplayFormats.withoutVerdict(text), Targets.NONE, false);
    }

    /** The words that a reader sees, on one line. */
    String text() {
        return Jsoup.parseBodyFragment(html).text();
    }

    /** With the comments, which an agent reads too, for a text that a person is to approve. */
    static SafeHtml whole(String text, Targets targets) {
        return render(text, targets, true);
    }

    /** The media type of an attachment that is safe to show, which SVG is not. */
    static Optional<String> pictureType(String path) {
        Matcher ending = PICTURE.matcher(path);
        return ending.find()
                ? Optional.of(
                        "image/" + ending.group(1).toLowerCase(Locale.ROOT).replace("jpg", "jpeg"))
                : Optional.empty();
    }

    private static SafeHtml render(String text, Targets targets, boolean comments) {
        if (text.length() > MAX_LENGTH) {
            return plain(text);
        }
        try {
            // This also holds the text to the limits within which flexmark is quick.
            Markdown located = Markdown.parse(text, "the text");
            List<Markdown.Link> wikilinks =
                    located.links().stream().filter(Markdown.Link::wiki).toList();
            Node parsed = PARSER.parse(prepared(located, wikilinks, comments));
            Document page = CLEANER.clean(Jsoup.parseBodyFragment(RENDERER.render(parsed)));
            if (comments) {
                reveal(parsed, page);
            }
            page.outputSettings().prettyPrint(false);
            makeReadable(page);
            page.select("a, img").forEach(element -> relink(element, wikilinks, targets));
            // Escaped blocks of HTML, comments among them, come as bare text.
            page.body().textNodes().stream()
                    .filter(bare -> !bare.isBlank())
                    .forEach(bare -> bare.wrap("<p class=aside></p>"));
            return new SafeHtml(page.body().html());
        } catch (BadInput | StackOverflowError e) {
            return plain(text);
        }
    }

    /** For a screen reader, a keyboard, and text that runs from right to left. */
    private static void makeReadable(Document page) {
        // The text sits below the page's own h1, and may skip a level where a screen reader expects none to be skipped.
        int level = 1;
        for (Element heading : page.select("h1, h2, h3, h4, h5, h6")) {
            level = Math.min(level + 1, Math.max(2, heading.tagName().charAt(1) - '0'));
            heading.id(PageLinks.anchor(heading.text())).attr("aria-level", Integer.toString(level));
        }
        page.select("input").forEach(box -> box.attr("aria-label", box.hasAttr("checked") ? "done" : "to do"));
        page.select("table").attr("tabindex", "0");
        page.select("th:matches(^$)").forEach(corner -> corner.tagName("td"));
        page.select("p, ul, ol, blockquote, h1, h2, h3, h4, h5, h6, td, th").stream()
                .filter(block -> block.parents().stream().noneMatch(outer -> outer.hasAttr("dir")))
                .forEach(block -> block.attr("dir", "auto"));
    }

    /** Link definitions and titles are text too, though no renderer shows them. */
    private static void reveal(Node parsed, Document page) {
        page.select("[title]")
                .forEach(link ->
                        link.after(new Element("span").addClass("aside").text(" (" + link.attr("title") + ")")));
        for (Node node : parsed.getDescendants()) {
            if (node instanceof Reference) {
                page.body()
                        .appendElement("p")
                        .addClass("aside")
                        .text(node.getChars().toString());
            }
        }
    }

    private static SafeHtml plain(String text) {
        return new SafeHtml("<pre>" + Entities.escape(text) + "</pre>");
    }

    private record Splice(int start, int end, String text) {}

    private static String prepared(Markdown located, List<Markdown.Link> wikilinks, boolean comments) {
        List<Splice> splices = new ArrayList<>();
        for (int i = 0; i < wikilinks.size(); i++) {
            Markdown.Link link = wikilinks.get(i);
            String label = !link.label().isEmpty()
                    ? link.label()
                    : link.target() + (link.anchor().isEmpty() ? "" : "#" + link.anchor());
            splices.add(new Splice(link.start(), link.end(), "[" + Markdown.inline(label) + "](wikilink:" + i + ")"));
        }
        if (!comments) {
            located.comments().forEach(comment -> splices.add(new Splice(comment.start(), comment.end(), "")));
        }
        splices.sort(Comparator.comparingInt(Splice::start));
        StringBuilder text = new StringBuilder();
        int at = 0;
        for (Splice splice : splices) {
            if (splice.start() >= at) {
                text.append(located.text(), at, splice.start()).append(splice.text());
                at = splice.end();
            }
        }
        return text.append(located.text(), at, located.text().length()).toString();
    }

    /** No address that the text gave survives, unless it is one of the web's. All others are made here. */
    private static void relink(Element element, List<Markdown.Link> wikilinks, Targets targets) {
        boolean image = element.nameIs("img");
        String url = element.attr(image ? "src" : "href");
        String alt = element.attr("alt");
        element.clearAttributes();
        boolean web = WEB.matcher(url).matches();
        Markdown.Link link = link(url, wikilinks);
        Optional<String> file = web || link.target().isEmpty() ? Optional.empty() : targets.find(link);
        if (image && file.flatMap(SafeHtml::pictureType).isPresent()) {
            element.attr("src", PageLinks.note(file.orElseThrow())).attr("alt", alt);
            return;
        }
        Element shown = element;
        if (image) {
            shown = new Element("a").text(alt.isBlank() ? url : alt);
            element.replaceWith(shown);
        }
        String anchor = link.anchor().isEmpty() ? "" : "#" + PageLinks.anchor(link.anchor());
        if (web) {
            shown.attr("href", url).attr("rel", "noopener noreferrer").attr("target", "_blank");
        } else if (file.isPresent() || (link.target().isEmpty() && !anchor.isEmpty())) {
            shown.attr("href", file.map(PageLinks::note).orElse("") + anchor);
        } else {
            shown.tagName("span").addClass("dead").attr("title", "This link leads to no note");
        }
    }

    private static Markdown.Link link(String url, List<Markdown.Link> wikilinks) {
        Matcher wiki = WIKILINK.matcher(url);
        if (wiki.matches() && Integer.parseInt(wiki.group(1)) < wikilinks.size()) {
            return wikilinks.get(Integer.parseInt(wiki.group(1)));
        }
        String[] halves = url.split("#", 2);
        return new Markdown.Link(false, halves[0], halves.length == 2 ? halves[1] : "", "", 1, 0, 0, 0);
    }

    @Override
    public void writeTo(HtmlTemplateOutput output) {
        output.writeContent(html);
    }

    @Override
    public String toString() {
        return html;
    }
}
