package dev.noodle.web;

import dev.noodle.Tools;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.logging.Level;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionTimeoutException;
import org.openqa.selenium.By;
import org.openqa.selenium.Dimension;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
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
        driver.manage().window().setSize(new Dimension(width, 900));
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
            driver.findElement(By.xpath("//*[self::a or self::button][normalize-space(text())='" + words + "']"))
                    .click();
            return true;
        });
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
                    .atMost(Duration.ofMinutes(1))
                    .ignoreExceptionsInstanceOf(WebDriverException.class)
                    .until(attempt, Objects::nonNull);
        } catch (ConditionTimeoutException e) {
            throw new AssertionError(
                    "Never happened: " + what + "\n" + script("return document.body.innerText") + faults(), e);
        }
    }

    @Override
    public void close() {
        driver.quit();
    }
}
