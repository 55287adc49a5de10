package dev.noodle.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.Tools;
import dev.noodle.e2e.TestProject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each rule on who gets in and what they can reach, against one loop. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AccessIT {
    private static final String SECRET = "zebrasecret";
    private static final String ADD = "{\"action\": \"add-todo\", \"prompt\": \"Intruder\"}";

    private TestProject project;
    private Page page;
    private String cookie;

    @BeforeAll
    void start() {
        project = new TestProject(TestProject.todos(1), "echo working; signal started; await never")
                .write("brain/drawing.svg", "<svg onload='x()'/>");
        project.sh(
                "echo " + SECRET
                        + " >../outside.md; mkdir brain/plans; ln -s ../../outside.md brain/link.md; ln -s ../.. brain/up; ln -s ../../../outside.md brain/plans/linked.md");
        page = Page.start(project);
        project.signalled("started");
        cookie = "Cookie: other=1; "
                + page.send("GET /?token=" + page.token(), "")
                        .header("Set-Cookie")
                        .split(";", 2)[0];
    }

    @AfterAll
    void stop() {
        project.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/",
                "/api/snapshot",
                "/api/events",
                "/static/live.js",
                "/orders/todo-1",
                "/orders/todo-1/log",
                "/orders/todo-1/evidence",
                "/todos/1",
                "/scheduler",
                "/plans",
                "/brain/todos.md",
                "/skills",
                "/history",
                "/nothing"
            })
    void everyRouteNeedsTheToken(String path) {
        for (Page.Reply reply : List.of(
                page.send("GET " + path, ""),
                page.send("GET " + path + "?token=" + "0".repeat(64), ""),
                page.send("GET " + path, "", "Authorization: Bearer wrong"),
                page.send("GET " + path, "", cookie + "0"))) {
            assertThat(reply.code()).isEqualTo(401);
            assertThat(reply.body()).contains("noodle ui").doesNotContain("Task 1", page.token());
        }
    }

    @Test
    void theAddressSetsACookieAndLeavesTheTokenBehind() {
        Page.Reply reply = page.send("GET /?token=" + page.token(), "");

        assertThat(reply.header("Location")).isEqualTo("/");
        assertThat(reply.header("Set-Cookie")).contains("HttpOnly", "SameSite=Lax");
        assertThat(page.send("GET /", "", cookie).body()).contains("Task 1").doesNotContain(page.token());
        assertThat(page.send("GET /%2Felsewhere.invalid/%5Cx?token=" + page.token(), "")
                        .header("Location"))
                .isEqualTo("/elsewhere.invalid/%5Cx");
    }

    @Test
    void aTicketWorksOnceAndBriefly() {
        PageAddress address = new PageAddress(page.port(), page.token());
        String fresh = "GET /?ticket=" + address.ticket(System.currentTimeMillis());

        assertThat(page.send(fresh, "").code()).isEqualTo(303);
        assertThat(page.send(fresh, "").code()).isEqualTo(401);
        assertThat(page.send("GET /?ticket=" + address.ticket(System.currentTimeMillis() - 600_000), "")
                        .code())
                .isEqualTo(401);
        assertThat(page.send("GET /?ticket=" + new PageAddress(1, "other").ticket(System.currentTimeMillis()), "")
                        .code())
                .isEqualTo(401);
    }

    @ParameterizedTest
    @ValueSource(strings = {"elsewhere.invalid", "localhost.elsewhere.invalid", "localhost:1@elsewhere.invalid", ""})
    void anotherHostIsRefusedEvenWithTheToken(String host) {
        assertThat(page.send("GET /api/snapshot", "", page.bearer(), "Host: " + host)
                        .code())
                .isEqualTo(403);
    }

    @Test
    void onlyThePageItselfMayPostWithTheCookie() {
        for (String origin : List.of("http://elsewhere.invalid", "http://localhost:" + (page.port() + 1), "null", "")) {
            assertThat(page.send("POST /api/control", ADD, cookie, "Origin: " + origin)
                            .code())
                    .as(origin)
                    .isEqualTo(403);
        }
        assertThat(page.send("POST /api/control", ADD, "Origin: " + page.origin())
                        .code())
                .isEqualTo(401);
        assertThat(page.get("/api/control?action=add-todo&prompt=Intruder").code())
                .isEqualTo(405);
        assertThat(project.read("brain/todos.md")).doesNotContain("Intruder");

        assertThat(page.send("POST /api/control", "{\"action\": \"resume\"}", cookie, "Origin: " + page.origin())
                        .code())
                .isEqualTo(200);
    }

    @Test
    void itListensOnLoopbackOnly() throws IOException {
        Tools.require(Files.exists(Path.of("/proc/net/tcp")), "there is no /proc/net/tcp");
        List<String> addresses = new ArrayList<>();
        for (Path table : Stream.of("/proc/net/tcp", "/proc/net/tcp6")
                .map(Path::of)
                .filter(Files::exists)
                .toList()) {
            Pattern.compile("(\\w+):%04X \\w+:0000 0A".formatted(page.port()))
                    .matcher(Files.readString(table))
                    .results()
                    .forEach(found -> addresses.add(found.group(1)));
        }

        assertThat(addresses)
                .isNotEmpty()
                .allMatch(address -> address.matches("(0{16}FFFF0000)?0100007F|0{24}01000000"));
    }

    @Test
    void theTokenIsTheUsersAlone() throws IOException {
        assertThat(PosixFilePermissions.toString(
                        Files.getPosixFilePermissions(project.directory.resolve(".noodle/ui-token"))))
                .isEqualTo("rw-------");
        assertThat(project.sh("grep -rl " + page.token() + " . ../control").lines())
                .containsExactly("./.noodle/ui-token");
        assertThat(project.noodle("ui").out()).isEqualTo(page.url() + "\n");

        project.environment.put("NOODLE_SESSION_ID", "some");
        assertThat(project.noodle(2, "ui").out()).isEmpty();
        project.environment.remove("NOODLE_SESSION_ID");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/brain/../../outside.md",
                "/brain/%2e%2e/%2e%2e/outside.md",
                "/brain/link.md",
                "/brain/up/outside.md",
                "/brain/../.noodle/ui-token",
                "/brain/up/project/.noodle/ui-token",
                "/static/../cli/Main.class",
                "/static/languages/../highlight.min.js",
                "/orders/todo-1/evidence?file=../../ui-token",
                "/orders/todo-1/lines?commit=HEAD&path=README.md",
                "/scheduler/log?session=../../..",
                "/plans/linked",
                "/plans/..%2F..%2F..%2Foutside",
                "/orders/..%2F..",
                "/orders/todo-1/log?session=../../..",
                "/brain/a%00b"
            })
    void noPathLeadsOutside(String path) {
        Page.Reply reply = page.get(path);

        assertThat(reply.code()).isEqualTo(404);
        assertThat(reply.body()).doesNotContain(SECRET, page.token());
    }

    @Test
    void linksThatAnAgentPlantsAreNotFollowed() {
        String outside = project.top.resolve("outside.md").toString();
        project.sh("ln -sf " + outside + " .worktrees/todo-1/.protocols/todo-1/handoff.md");

        assertThat(page.get("/orders/todo-1?tab=protocol&file=handoff.md").body())
                .contains("Handoff")
                .doesNotContain(SECRET);
        assertThat(page.get("/brain?q=" + SECRET).body()).contains("No note has any of these words.");
        assertThat(page.control("{'action': 'plan-feedback', 'plan': 'linked', 'prompt': 'More'}")
                        .code())
                .isEqualTo(404);
        assertThat(Path.of(outside)).hasContent(SECRET);
    }

    @Test
    void nothingServedCanRunOrBeFramed() {
        assertThat(page.get("/").header("Content-Security-Policy"))
                .contains("default-src 'none'", "frame-ancestors 'none'")
                .doesNotContain("unsafe");
        assertThat(page.get("/brain/drawing.svg").header("Content-Type")).isEqualTo("application/octet-stream");
        Page.Reply log = page.get("/orders/todo-1/log");
        assertThat(log.body()).contains("working");
        assertThat(log.header("Content-Type")).startsWith("text/plain");
        assertThat(log.header("X-Content-Type-Options")).isEqualTo("nosniff");
    }
}
