package dev.noodle.web;

import dev.noodle.files.BundledFiles;
import dev.noodle.files.Hashes;
import java.util.Base64;
import java.util.HexFormat;

/** The static files in the jar. Only those named here are served. */
final class Assets {
    private static final String OWN = "/dev/noodle/web/";
    private static final String HIGHLIGHT = "/META-INF/resources/webjars/highlightjs/11.11.1/";
    private static final String SCRIPT = "text/javascript; charset=utf-8";
    private static final String STYLE = "text/css; charset=utf-8";

    private Assets() {}

    static Response file(String name) {
        return switch (name) {
            case "htmx.js" -> packed("/META-INF/resources/webjars/htmx.org/2.0.4/dist/htmx.min.js", SCRIPT);
            case "highlight.js" -> packed(HIGHLIGHT + "highlight.min.js", SCRIPT);
            case "live.js",
                    "forms.js",
                    "feed.js",
                    "store.js",
                    "diff.js",
                    "colours.js",
                    "comments.js",
                    "keys.js",
                    "notify.js" -> packed(OWN + name, SCRIPT);
            case "base.css", "pages.css", "review.css" -> packed(OWN + name, STYLE);
            case "icon.svg" -> packed(OWN + name, "image/svg+xml");
            default -> language(name);
        };
    }

    private static Response language(String name) {
        if (!name.matches("languages/[a-z]+\\.min\\.js") || Assets.class.getResource(HIGHLIGHT + name) == null) {
            throw new PageNotFound("There is no such file.");
        }
        return packed(HIGHLIGHT + name, SCRIPT);
    }

    /** For a visitor without the token, who can fetch no style sheet. */
    static Response locked() {
        String page = BundledFiles.resource(OWN + "locked.html");
        String style = page.substring(page.indexOf("<style>") + "<style>".length(), page.indexOf("</style>"));
        String digest = Base64.getEncoder().encodeToString(HexFormat.of().parseHex(Hashes.sha256(style)));
        return Response.of(401, Response.HTML, page)
                .with(Response.POLICY, "default-src 'none'; style-src 'sha256-" + digest + "'; frame-ancestors 'none'");
    }

    private static Response packed(String resource, String type) {
        return Response.of(200, type, BundledFiles.resource(resource));
    }
}
