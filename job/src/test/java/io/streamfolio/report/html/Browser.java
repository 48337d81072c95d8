package io.streamfolio.report.html;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.logging.Level;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.json.Json;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/**
 * A headless Chromium for a class of tests, each of which fails if the page logs or requests
 * anything. Without a browser they are skipped, or fail if {@code shared.required} is set.
 */
final class Browser implements BeforeEachCallback, AfterEachCallback, AfterAllCallback {
  private ChromeDriver driver;
  private String page = "";

  @Override
  public void beforeEach(ExtensionContext context) {
    if (driver == null) {
      driver = start();
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    if (driver != null) {
      assertThat(complaints()).isEmpty();
    }
  }

  @Override
  public void afterAll(ExtensionContext context) {
    if (driver != null) {
      driver.quit();
    }
  }

  private static ChromeDriver start() {
    Optional<File> chromium = onPath("chromium", "chromium-browser", "google-chrome");
    Optional<File> chromedriver = onPath("chromedriver");
    boolean installed = chromium.isPresent() && chromedriver.isPresent();
    if (Boolean.getBoolean("shared.required")) {
      assertThat(installed).as("chromium and chromedriver are on the PATH").isTrue();
    }
    assumeTrue(installed, "no chromium and chromedriver on the PATH");
    ChromeDriverService service =
        new ChromeDriverService.Builder().usingDriverExecutable(chromedriver.orElseThrow()).build();
    ChromeDriver driver = new ChromeDriver(service, options().setBinary(chromium.orElseThrow()));
    driver.manage().timeouts().implicitlyWait(Duration.ofSeconds(30));
    return driver;
  }

  private static Optional<File> onPath(String... names) {
    return Pattern.compile(File.pathSeparator)
        .splitAsStream(System.getenv("PATH"))
        .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
        .filter(Files::isExecutable)
        .map(Path::toFile)
        .findFirst();
  }

  private static ChromeOptions options() {
    ChromeOptions options =
        new ChromeOptions()
            .addArguments(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--disable-dev-shm-usage",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1");
    if (System.getProperty("user.name").equals("root")) {
      options.addArguments("--no-sandbox");
    }
    LoggingPreferences logs = new LoggingPreferences();
    logs.enable(LogType.BROWSER, Level.ALL);
    logs.enable(LogType.PERFORMANCE, Level.ALL);
    options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
    return options;
  }

  /** Opens a report at a desktop's width, and waits until it is drawn. */
  void open(Path report) {
    resize(1280);
    assertThat(load(report)).isEmpty();
    find("body[data-drawn-ms]");
  }

  /** Loads any page, and gives the complaints. */
  /** Opens a page that a server on loopback serves. It may ask that server for more. */
  void open(String address) {
    resize(1280);
    page = address;
    driver.get(address);
    find("body[data-drawn-ms]");
  }

  List<String> load(Path file) {
    page = file.toUri().toString();
    driver.get(page);
    return complaints();
  }

  void resize(int width) {
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 900, "deviceScaleFactor", 1, "mobile", false));
    driver.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
  }

  /** What the console said, and what the page asked for besides itself, since the last call. */
  List<String> complaints() {
    List<String> complaints = new ArrayList<>();
    driver.manage().logs().get(LogType.BROWSER).forEach(e -> complaints.add(e.getMessage()));
    for (LogEntry entry : driver.manage().logs().get(LogType.PERFORMANCE)) {
      Object event = member(new Json().toType(entry.getMessage(), Json.MAP_TYPE), "message");
      if (member(event, "method").equals("Network.requestWillBeSent")) {
        Object parameters = member(event, "params");
        String url = member(member(parameters, "request"), "url").toString();
        if (member(parameters, "documentURL").equals(page)
            && !url.startsWith(page)
            && !url.startsWith("data:")) {
          complaints.add("requested " + url);
        }
      }
    }
    return complaints;
  }

  private static Object member(Object object, String name) {
    return ((Map<?, ?>) object).get(name);
  }

  WebElement find(String selector) {
    return driver.findElement(By.cssSelector(selector));
  }

  String text(String selector) {
    return find(selector).getDomProperty("textContent");
  }

  List<String> texts(String selector) {
    Object texts =
        run(
            "return [...document.querySelectorAll(arguments[0])].map(e => e.textContent)",
            selector);
    return ((List<?>) texts).stream().map(Object::toString).toList();
  }

  /** Clicks the first match whose text is this. */
  void click(String selector, String text) {
    int position = texts(selector).indexOf(text);
    assertThat(position).as("%s among %s", text, texts(selector)).isNotNegative();
    driver.findElements(By.cssSelector(selector)).get(position).click();
  }

  /** Moves the mouse to the middle of a chart, and gives its tooltip's text. */
  String hover(String chart) {
    run("document.querySelector(arguments[0]).scrollIntoView({block: 'center'})", chart);
    new Actions(driver).moveToElement(find(chart)).perform();
    return text(chart + " .tip");
  }

  /** Evaluates an expression in which {@code series} are those that a chart now draws. */
  double ofSeries(String chart, String expression) {
    return number(
        "(series => %s)(echarts.getInstanceByDom(document.querySelector('%s')).getOption().series)"
            .formatted(expression, chart));
  }

  double number(String expression) {
    return ((Number) run("return " + expression)).doubleValue();
  }

  Object run(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }
}
