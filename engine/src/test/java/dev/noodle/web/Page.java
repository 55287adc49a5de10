package dev.noodle.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import dev.noodle.e2e.TestProject;
import dev.noodle.files.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** A sandbox's running loop with its page, and plain HTTP to it with any headers. */
record Page(TestProject project, Process loop, String url) {
    private static final Pattern ADDRESS = Pattern.compile("(http://localhost:\\d+/\\?token=\\w+)\n");

    record Reply(int code, String headers, String body) {
        JsonNode json() {
            return Json.parse(body).orElseThrow();
        }

        String header(String name) {
            return headers.lines()
                    .filter(line -> line.regionMatches(true, 0, name + ": ", 0, name.length() + 2))
                    .map(line -> line.substring(name.length() + 2))
                    .findFirst()
                    .orElse("");
        }
    }

    static Page start(TestProject project) {
        return start(
                project.set("server.enabled", "true").set("server.port", "0").commit(), "start");
    }

    static Page start(TestProject project, String... command) {
        int before = project.log().length();
        Process loop = project.start(command);
        project.until("the page starts", () -> ADDRESS.matcher(project.log()).find(before));
        return new Page(
                project,
                loop,
                ADDRESS.matcher(project.log().substring(before))
                        .results()
                        .findFirst()
                        .orElseThrow()
                        .group(1));
    }

    int port() {
        return URI.create(url).getPort();
    }

    String origin() {
        return "http://localhost:" + port();
    }

    String token() {
        return url.substring(url.indexOf("token=") + "token=".length());
    }

    String bearer() {
        return "Authorization: Bearer " + token();
    }

    Reply get(String path) {
        return send("GET " + path, "", bearer());
    }

    /** {@code json} has single quotes for double ones. */
    Reply control(String json) {
        return send("POST /api/control", json.replace('\'', '"'), bearer());
    }

    /** Java's own clients refuse to send a Host of the caller's choice, or a path with dots in it. */
    Reply send(String line, String body, String... headers) {
        List<String> lines =
                new ArrayList<>(List.of(line + " HTTP/1.0", "Content-Length: " + body.getBytes(UTF_8).length));
        lines.addAll(List.of(headers));
        if (lines.stream().noneMatch(header -> header.startsWith("Host:"))) {
            lines.add("Host: localhost:" + port());
        }
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port())) {
            socket.setSoTimeout(60_000);
            socket.getOutputStream().write((String.join("\r\n", lines) + "\r\n\r\n" + body).getBytes(UTF_8));
            String[] reply = new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
            return new Reply(Integer.parseInt(reply[0].substring(9, 12)), reply[0], reply[1]);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
