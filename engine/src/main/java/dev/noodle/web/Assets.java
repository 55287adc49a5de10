package dev.noodle.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.noodle.files.Hashes;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Objects;

/** The static files in the jar. Only those named here are served. */
final class Assets {
    private static final String OWN = "/dev/noodle/web/";
    private static final String SCRIPT = "text/javascript; charset=utf-8";
    private static final String STYLE = "text/css; charset=utf-8";

    private Assets() {}

    static Response file(String name) {
        return switch (name) {
            case "htmx.js" -> packed("/META-INF/resources/webjars/htmx.org/2.0.4/dist/htmx.min.js", SCRIPT);
            case "live.js", "forms.js", "order.js" -> packed(OWN + name, SCRIPT);
            case "base.css", "pages.css" -> packed(OWN + name, STYLE);
            case "icon.svg" -> packed(OWN + name, "image/svg+xml");
            default -> throw new PageNotFound("There is no such file.");
        };
    }

    /** For a visitor without the token, who can fetch no style sheet. */
    static Response locked() {
        String page = read(OWN + "locked.html");
        String style = page.substring(page.indexOf("<style>") + "<style>".length(), page.indexOf("</style>"));
        String digest = Base64.getEncoder().encodeToString(HexFormat.of().parseHex(Hashes.sha256(style)));
        return Response.of(401, Response.HTML, page)
                .with(Response.POLICY, "default-src 'none'; style-src 'sha256-" + digest + "'; frame-ancestors 'none'");
    }

    private static Response packed(String resource, String type) {
        return Response.of(200, type, read(resource));
    }

    private static String read(String resource) {
        try (InputStream in = Objects.requireNonNull(Assets.class.getResourceAsStream(resource), resource)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
