package dev.noodle.web;

import dev.noodle.Tools;
import dev.noodle.files.TextFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionTimeoutException;
import org.openqa.selenium.Alert;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** The machine's Chromium, headless. Selenium is told where both programs are, so it fetches and reports nothing. */
final class Browser implements AutoCloseable {
    final ChromeDriver driver;

    Browser() {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Tools.program("chromium").toFile())
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--no-proxy-server",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost");
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(Tools.program("chromedriver").toFile())
                        .build(),
                options);
        resize(1280);
    }

    void resize(int width) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    }

    void dark(boolean on) {
        driver.executeCdpCommand(
                "Emulation.setEmulatedMedia",
                Map.of(
                        "features",
                        List.of(
                                Map.of("name", "prefers-color-scheme", "value", on ? "dark" : "light"),
                                Map.of("name", "prefers-reduced-motion", "value", "reduce"))));
    }

    /** Sends keys to whatever has the focus. */
    void press(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
    }

    /** Answers the question that the page asks, and gives its words. */
    String answer(boolean yes) {
        Alert question = eventually("a question", () -> driver.switchTo().alert());
        String words = question.getText();
        if (yes) {
            question.accept();
        } else {
            question.dismiss();
        }
        return words;
    }

    /** Waits until an expression is true in the page. */
    void until(String expression) {
        eventually(expression, () -> Boolean.TRUE.equals(script("return !!(" + expression + ")")) ? true : null);
    }

    /** What axe-core finds on the page as it is, and whether that is wider than the window. */
    List<String> barriers() {
        if (script("return window.axe?.version") == null) {
            script(TextFiles.read(Tools.npm("axe-core/axe.min.js")).orElseThrow());
        }
        return String.valueOf(script("""
        const wide = document.documentElement.scrollWidth > innerWidth ? ["the page is too wide"] : [];
        return axe.run({ preload: false, resultTypes: ["violations"] }).then(({ violations }) =>
          [...wide, ...violations.flatMap((rule) => rule.nodes.map((node) => `${rule.id} at ${node.target}`))].join("\\n"));
        """)).lines().toList();
    }

    void photograph(Path file) throws IOException {
        Files.write(file, driver.getScreenshotAs(OutputType.BYTES));
    }

    WebElement find(String css) {
        return eventually("there is " + css, () -> driver.findElement(By.cssSelector(css)));
    }

    int count(String css) {
        return driver.findElements(By.cssSelector(css)).size();
    }

    /** Waits until some element of this kind shows the text. */
    void sees(String css, String text) {
        eventually(
                css + " shows " + text,
                () -> driver.findElements(By.cssSelector(css)).stream()
                        .filter(element -> element.getText().contains(text))
                        .findFirst()
                        .orElse(null));
    }

    /** Clicks the button or link with these words, once there is one. */
    void click(String words) {
        eventually("a click on " + words, () -> {
            driver.findElement(By.xpath("//*[self::a or self::button][normalize-space(text())='" + words
                            + "' or normalize-space(bdi)='" + words + "']"))
                    .click();
            return true;
        });
    }

    void clickOn(String css) {
        eventually("a click on " + css, () -> {
            driver.findElement(By.cssSelector(css)).click();
            return true;
        });
    }

    /** Clicks the numbers of a line in a diff. */
    void pickLine(String css) {
        WebElement line = find(css);
        driver.executeScript("arguments[0].scrollIntoView({ block: 'center' })", line);
        new Actions(driver)
                .moveToElement(line, 30 - line.getSize().width / 2, 0)
                .click()
                .perform();
    }

    Object script(String source) {
        return driver.executeScript(source);
    }

    /** Uncaught errors and breaches of the content security policy since the last call. */
    List<String> faults() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .filter(entry -> entry.getLevel().equals(Level.SEVERE))
                .map(LogEntry::getMessage)
                .filter(message -> message.contains("Uncaught")
                        || message.contains("Content Security Policy")
                        || message.contains("status of 500"))
                .toList();
    }

    private <T> T eventually(String what, Callable<T> attempt) {
        try {
            return Awaitility.await()
                    .pollInSameThread()
                    .pollDelay(Duration.ZERO)
                    .atMost(Duration.ofSeconds(Long.getLong("browser.patience", 60)))
                    .ignoreExceptionsInstanceOf(WebDriverException.class)
                    .until(attempt, Objects::nonNull);
        } catch (ConditionTimeoutException e) {
            throw new AssertionError(
                    "Never happened: " + what + "\n" + script("return document.body.innerText.replaceAll(/\\s+/g, ' ')")
                            + faults(),
                    e);
        }
    }

    @Override
    public void close() {
        driver.quit();
    }
}
