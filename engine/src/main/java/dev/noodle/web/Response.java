package dev.noodle.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpExchange;
import dev.noodle.files.Json;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Map;

/** An HTTP response. Every one goes out with the headers that keep a browser from running or sharing what is in it. */
record Response(int code, Map<String, String> headers, Body body) {
    static final String HTML = "text/html; charset=utf-8";
    static final String TEXT = "text/plain; charset=utf-8";
    static final String POLICY = "Content-Security-Policy";

    private static final Map<String, String> ALWAYS = Map.of(
            POLICY,
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
                    + " form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
            "X-Content-Type-Options",
            "nosniff",
            "Referrer-Policy",
            "same-origin",
            "Cross-Origin-Resource-Policy",
            "same-origin",
            "Cache-Control",
            "no-store");

    interface Body {
        void write(OutputStream out) throws IOException;
    }

    static Response of(int code, String type, Body body) {
        return new Response(code, ALWAYS, body).with("Content-Type", type);
    }

    static Response of(int code, String type, String text) {
        return of(code, type, out -> out.write(text.getBytes(UTF_8)));
    }

    static Response json(int code, JsonNode json) {
        return of(code, "application/json", Json.line(json) + "\n");
    }

    static Response refusal(int code, String message) {
        return json(code, Json.object().put("ok", false).put("message", message));
    }

    static Response redirect(String path) {
        return of(303, TEXT, "").with("Location", path);
    }

    Response with(String header, String value) {
        Map<String, String> more = new HashMap<>(headers);
        more.put(header, value);
        return new Response(code, more, body);
    }

    /** Sends the headers, and leaves the body open. */
    OutputStream begin(HttpExchange exchange) throws IOException {
        headers.forEach(exchange.getResponseHeaders()::set);
        exchange.sendResponseHeaders(code, 0);
        return exchange.getResponseBody();
    }

    void send(HttpExchange exchange) throws IOException {
        try (exchange) {
            if (exchange.getRequestMethod().equals("HEAD")) {
                exchange.sendResponseHeaders(code, -1);
                return;
            }
            OutputStream out = new BufferedOutputStream(begin(exchange));
            body.write(out);
            out.flush();
        }
    }
}
