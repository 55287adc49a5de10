package dev.noodle.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.noodle.Tools;
import dev.noodle.e2e.TestProject;
import dev.noodle.files.Folders;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.openqa.selenium.Keys;

/**
 * A person works through what a night has left, in one browser and one project. With {@code -Dpictures=FOLDER}, the
 * first test saves a screenshot of every view. With {@code -Dreadme}, the second saves the README's picture.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class MorningIT {
    private static final List<String> VIEWS = List.of(
            "/",
            "/orders/todo-2",
            "/orders/todo-2?tab=activity",
            "/orders/todo-2?tab=protocol",
            "/orders/todo-1",
            "/orders/todo-4",
            "/orders/todo-5",
            "/orders/todo-6",
            "/orders/todo-7",
            "/todos",
            "/todos/9",
            "/plans",
            "/plans/gift-cards",
            "/brain",
            "/brain?q=rounding",
            "/brain/money.md",
            "/skills",
            "/skills/execute",
            "/history",
            "/nothing");

    private Browser browser;
    private TestProject p;
    private Page page;

    @BeforeAll
    void theNightPasses() throws IOException {
        p = SampleShop.create();
        page = Page.start(p);
        browser = new Browser();
        p.until(
                "the work is done",
                () -> needs().containsAll(List.of("todo-1", "todo-2", "todo-3", "todo-4", "todo-5", "todo-6")));
        page.control("{'action': 'accept', 'order_id': '1'}");
        p.landed("todo-1");
        browser.driver.get(page.url());
    }

    private List<String> needs() {
        return page.get("/api/snapshot").json().path("needs").findValuesAsText("id");
    }

    private void go(String path) {
        browser.driver.get(page.origin() + path);
    }

    @AfterEach
    void noScriptFailed() {
        assertThat(browser.faults()).isEmpty();
    }

    @AfterAll
    void end() {
        try (TestProject project = p) {
            Optional.ofNullable(browser).ifPresent(Browser::close);
        }
    }

    /** Colours don't depend on the width, nor the layout on the colours, so two of the four looks show every barrier. */
    private List<String> look(String view) throws IOException {
        String folder = System.getProperty("pictures");
        List<String> barriers = new ArrayList<>();
        for (String look : folder == null
                ? List.of("narrow-dark", "wide-light")
                : List.of("narrow-light", "narrow-dark", "wide-dark", "wide-light")) {
            browser.resize(look.startsWith("wide") ? 1366 : 390);
            browser.dark(look.endsWith("dark"));
            if (look.equals("narrow-dark") || look.equals("wide-light")) {
                browser.barriers().forEach(barrier -> barriers.add(view + ", " + look + ": " + barrier));
            }
            if (folder != null) {
                browser.photograph(Path.of(folder, look + view.replaceAll("\\W", "-") + ".png"));
            }
        }
        return barriers;
    }

    @Test
    @Order(1)
    void everyViewIsAccessibleAndFits() throws IOException {
        List<String> barriers = new ArrayList<>();
        for (String view : VIEWS) {
            go(view);
            barriers.addAll(look(view));
        }
        go("/orders/todo-2");
        browser.press("s");
        browser.pickLine(".paired .add");
        browser.find(".hljs-keyword");
        barriers.addAll(look("/side-by-side"));
        browser.press(Keys.ESCAPE, "s", "?");
        barriers.addAll(look("/shortcuts"));
        browser.press(Keys.ESCAPE);
        browser.clickOn("#mode");
        barriers.addAll(look("/modes"));
        assertThat(barriers).isEmpty();
    }

    private String text(String css) {
        return browser.find(css).getText();
    }

    @Test
    @Order(2)
    void theBoardSaysWhatHappenedInPlainWords() throws IOException {
        go("/");
        if (System.getProperty("readme") != null) {
            browser.driver.executeCdpCommand(
                    "Emulation.setDeviceMetricsOverride",
                    Map.of("width", 1280, "height", 1090, "deviceScaleFactor", 1, "mobile", true));
            browser.photograph(Tools.root().resolve("docs/images/board.png"));
            browser.resize(1366);
        }
        browser.sees("#landed", "Add a /healthz route");
        browser.sees("#spent", "of $60.00");
        browser.sees("#need-review-todo-6", "tools denied");
        browser.sees("#order-todo-7", "19.1k tokens so far");
        browser.sees("#need-question-todo-4 strong", "Store credit");
        assertThat(text("#needs")).doesNotContain("VERDICT", "**");
        browser.until("document.querySelector('#todo-10 bdi').matches(':dir(rtl)')");
        browser.script("document.querySelector('#new-todo').after(document.createElement('input'))");
        assertThat(browser.barriers()).as("axe-core does find things").anyMatch(barrier -> barrier.startsWith("label"));

        go("/orders/todo-7");
        browser.sees(".feed", "Grep def list_orders in src");
        browser.sees(".feed", "[>] Back off");
        browser.press("2");
        browser.sees(".add", "RETRIES = 5");
        p.write(".worktrees/todo-7/src/webhooks.py", "RETRIES = 6\n");
        browser.sees(".add", "RETRIES = 6");
        assertThat(p.git("-C", ".worktrees/todo-7", "status", "--short", "src")).isEqualTo("?? src/webhooks.py");

        go("/brain?q=rounding");
        browser.sees(".rows mark", "rounded");
        assertThat(text(".rows")).contains("Prices are whole cents");
        go("/skills");
        browser.click("verify");
        browser.sees("article", "VERDICT");
    }

    @Test
    @Order(3)
    void theModeChangesOnlyOnAnExplicitAct() {
        go("/");
        browser.find("#mode").sendKeys(Keys.ARROW_UP, Keys.ENTER);
        browser.press(Keys.ARROW_UP, Keys.ARROW_DOWN);
        browser.clickOn("#modes [value=auto]");
        assertThat(browser.answer(false)).contains("3 orders that wait for review will land");
        // The loop takes commands in turn, so it has had any that went before this one.
        page.control("{'action': 'resume'}");
        assertThat(page.get("/api/snapshot").json().path("mode").asText()).isEqualTo("supervised");
    }

    @Test
    @Order(4)
    void aReviewHasWhatOneJudgesBy() {
        go("/orders/todo-6");
        browser.sees("#findings", "mcp__figma");
        go("/orders/todo-2");
        assertThat(text("#brief"))
                .contains("Use a cursor, not an offset", "edge cases", "The list is paged by cursor now.");
        assertThat(text("#heading")).contains("noodle/todo-2", ".worktrees/todo-2");
        assertThat(text("#tabs")).contains("4", "test passed");
        assertThat(text(".file-list"))
                .containsSubsequence("http.md", "orders.py", "test_paging.py", "package-lock.json");
        assertThat(browser.find("[data-path='package-lock.json'] .lines").isDisplayed())
                .isFalse();
        browser.until("document.querySelector('#evidence img').naturalWidth === 240");
        assertThat(page.get("/orders/todo-2/evidence?file=link.png").code()).isEqualTo(404);
        Page.Reply drawing = page.get("/orders/todo-2/evidence?file=probe.svg");
        assertThat(drawing.header("Content-Type")).startsWith("text/plain");
        assertThat(drawing.header("Content-Security-Policy")).contains("sandbox");

        browser.press("jj");
        browser.sees(".add .word", "after");
        browser.sees(".add .hljs-keyword", "def");
        browser.click("↑ Show more");
        browser.click("↕ Show 20 lines");
        browser.sees(".same[data-new='1'] .hljs-keyword", "import");
        String sameRow =
                "document.querySelector('.paired .add').offsetTop === document.querySelector('.paired .del').offsetTop";
        browser.press("s");
        browser.until(sameRow);
        browser.press("s");
        browser.until("!(" + sameRow + ")");
        browser.script("scrollTo(0, 300)");
        browser.until("document.querySelector('#accept').getBoundingClientRect().bottom < innerHeight");
        browser.press("v");
        browser.driver.navigate().refresh();
        browser.sees(".file-list .done", "orders.py");
        assertThat(browser.find("[data-path='src/orders.py'] .lines").isDisplayed())
                .isFalse();
    }

    @Test
    @Order(5)
    void draftsSurviveAndTheNextRoundShowsOnlyWhatIsNew() {
        go("/orders/todo-2");
        browser.pickLine("[data-path='tests/test_paging.py'] .add");
        browser.press(Keys.ESCAPE);
        assertThat(browser.count(".comment")).isZero();
        browser.pickLine("[data-path='tests/test_paging.py'] .add");
        browser.press("Test a full page too", Keys.ESCAPE, "c", "Make the size a setting", Keys.ESCAPE);
        browser.click("Accept");
        assertThat(browser.answer(false)).contains("not sent");
        browser.driver.navigate().refresh();
        assertThat(browser.find(".add + .comment textarea").getDomProperty("value"))
                .isEqualTo("Test a full page too");
        browser.click("gates");
        browser.sees("#send", "(1 comment)");
        p.write("NEWS.md", "Main moves on\n").git("add", "NEWS.md");
        p.git("commit", "-qm", "Add news");
        browser.click("Request changes");
        browser.sees(".timeline", "verify, run 2");
        assertThat(p.prompt("todo-2", 2))
                .contains("Make the size a setting", "On tests/test_paging.py:1", "Test a full page too");
        browser.click("Review the changes");
        browser.click("Since my last review");
        browser.sees(".tools h2", "1 file +1 −1");
        browser.sees(".add", "settings.page_size");
        assertThat(browser.count(".comment, .file-list .done")).isZero();
        assertThat(browser.find("#words").getDomProperty("value")).isEmpty();

        browser.press("a", Keys.ENTER);
        browser.until("document.activeElement.id === 'next'");
        p.landed("todo-2");
        browser.press(Keys.ENTER);
        browser.sees("h1", "Round prices half up");
    }

    @Test
    @Order(6)
    void theBacklogIsSearchedAndEdited() {
        go("/");
        browser.press("/", "healthz", Keys.ENTER);
        browser.sees("#todo-1", "done");
        go("/?q=ACCOUNTANTS");
        browser.sees(".backlog", "Export orders");
        go("/todos?q=zebra");
        browser.sees(".empty", "No match");
        browser.click("Show every open todo");
        browser.click("#web");
        browser.until("document.querySelectorAll('.backlog li').length === 2");
        go("/todos");
        browser.clickOn("#todo-11 [aria-label='Move up']");
        browser.find("#todo-11 + #todo-10");
        browser.press(Keys.ENTER);
        browser.find("#todo-11 + #todo-9");

        browser.clickOn("#todo-9 a.button");
        browser.find("#editor").sendKeys(Keys.chord(Keys.CONTROL, Keys.END), " Use semicolons.");
        p.write("brain/todos.md", p.read("brain/todos.md").replace("orders as CSV", "invoices as CSV"));
        browser.sees("h1", "Export invoices");
        browser.click("Save");
        browser.sees("#toast", "changed meanwhile");
        browser.driver.navigate().refresh();
        browser.click("Save");
        browser.sees("#details", "Use semicolons.");
        browser.find("#section").sendKeys("Some day", Keys.ENTER);
        browser.sees(".crumbs", "Some day");
        browser.click("To the top");
        browser.sees(".crumbs", "This week");

        go("/todos/8");
        browser.click("Put on hold");
        browser.sees("#state", "on hold");
        browser.click("Release");
        browser.sees("#state", "open");
        go("/todos/11");
        browser.click("Remove");
        browser.answer(true);
        browser.sees("#toast", "Todo 11 is removed");
        assertThat(p.read("brain/todos.md"))
                .doesNotContain("cart tables")
                .containsSubsequence("Use semicolons.", "Round prices", "## Later");
    }

    @Test
    @Order(7)
    void aHiddenTabKeepsCountAndTells() {
        go("/");
        browser.script("""
        window.told = [];
        window.Notification = class { static permission = "granted"; static requestPermission = async () => "granted";
                                      constructor(title, { body }) { told.push(body); } };
        """);
        browser.click("Notify me");
        browser.sees("#toast", "You are told");
        int before = needs().size();
        browser.script(
                "Object.defineProperty(document, 'hidden', { value: true }); document.dispatchEvent(new Event('visibilitychange'))");
        page.control("{'action': 'add-todo', 'prompt': 'Cache the prices'}");
        browser.until("document.title.startsWith('(" + (before + 1) + ")')");
        assertThat(browser.script("return told")).isEqualTo(List.of("review: Cache the prices"));
    }

    @Test
    @Order(8)
    void theFocusStaysNearAnAnsweredQuestion() {
        go("/");
        browser.find(".answer textarea").sendKeys("Store credit", Keys.chord(Keys.CONTROL, Keys.ENTER));
        browser.until("!document.querySelector('.answer') && document.activeElement.matches('#needs li a')");
    }

    @Test
    @Order(9)
    void aFailureOpensOnItsGateAndIsRetriedWithAHint() {
        go("/orders/todo-5");
        assertThat(text(".gate pre")).isEqualTo("FAILED tests/test_tax.py::test_reduced_rate");
        browser.find("#words").sendKeys("The reduced rate is 7%");
        browser.click("Retry");
        browser.sees(".timeline", "verify");
        browser.find("#to-changes");
        assertThat(p.prompt("todo-5", 2)).contains("The reduced rate is 7%");
    }

    @Test
    @Order(10)
    void aRejectionKeepsItsReasonAndAFailureIsDismissed() {
        go("/orders/todo-3");
        browser.find("#words").sendKeys("Bankers round to even");
        browser.click("Reject");
        browser.sees("#toast", "Rejected");
        browser.sees("#decision", "Bankers round to even");
        p.until("the todo is held", () -> p.read("brain/todos.md").contains("#billing #hold"));
        browser.click("Retry");
        p.until("it fails", () -> p.read("brain/todos.md").contains("#billing #failed") && needs().contains("todo-3"));
        go("/");
        browser.click("Dismiss");
        browser.sees("#todo-3", "Release");
        assertThat(needs()).doesNotContain("todo-3");
    }

    @Test
    @Order(11)
    void aLandingIsRevertedOrHandedToAnAgent() throws IOException {
        go("/orders/todo-2");
        browser.sees("#asked", "Use a cursor");
        browser.clickOn("#undo summary");
        browser.find("#undo textarea").sendKeys("It skips orders");
        browser.click("Revert");
        browser.sees("#state", "reverted");
        assertThat(p.git("show", "main:src/orders.py")).contains("offset=0");
        assertThat(p.git("log", "--format=%B", "-3")).contains("It skips orders");
        browser.click("History");
        browser.sees(".rows .tag", "reverted");

        p.write("src/todo-1.py", "changed by hand\n").git("commit", "-qm", "Change it", "src/todo-1.py");
        go("/orders/todo-1");
        browser.clickOn("#undo summary");
        browser.click("Revert");
        browser.sees(".refusal", "nothing has changed");
        assertThat(text(".refusal")).doesNotContain("type:");
        assertThat(look("/refused")).isEmpty();
        browser.click("Hand it to an agent");
        p.until("a todo asks for it", () -> p.read("brain/todos.md").contains("Revert todo-1"));
    }

    @Test
    @Order(12)
    void theSchedulingAgentIsWatchedAndSteered() throws IOException {
        p.skill("schedule", "");
        go("/");
        browser.click("The scheduling agent");
        browser.sees(".feed", "Billing comes first");
        assertThat(look("/scheduler")).isEmpty();
        browser.find("#steer textarea").sendKeys("Leave the webhooks alone");
        browser.click("Steer");
        p.until(
                "it is told",
                () -> p.sh("cat ../control/calls/schedule.*/prompt").contains("Leave the webhooks alone"));
        Folders.delete(p.directory.resolve(".agents"));
    }

    @Test
    @Order(20)
    void aStoppedProjectIsServedAndFollowsTheNextLoop() throws IOException {
        p.end(page.loop(), false);
        int calls = p.calls().size();
        page = Page.start(p, "ui");
        browser.driver.get(page.url());
        browser.sees("#stopped", "The loop is stopped");
        browser.sees("#landed", "Add a /healthz route");
        assertThat(look("/stopped")).isEmpty();
        browser.click("Show the delivery date at checkout");
        browser.click("Accept");
        browser.sees("#pending", "applies when the loop starts");
        assertThat(p.calls()).hasSize(calls);
        p.start();
        browser.sees("#state", "landed");
        assertThat(browser.count("#stopped")).isZero();
        assertThat(p.end(page.loop(), false)).isZero();
    }
}
