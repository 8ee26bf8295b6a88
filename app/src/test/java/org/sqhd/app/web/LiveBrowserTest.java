package org.sqhd.app.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sqhd.app.web.Browser.figure;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import org.sqhd.app.ChildJvm;

/** The paper's Example 2, run by the command in a process of its own and watched in a browser. */
class LiveBrowserTest {
  private static final String NAME = "<b>shock</b></script>";
  private static final String SCENARIO =
      """
      name = "%s"
      method = positive-p
      grid { points = 300, length = 1 }
      gas { coupling = 4.77327 }
      initial { density = "(1 + exp(-x^2/(2*0.007^2)))^2", particles = 500 }
      time { end = 0.001, steps = 300, samples = 10 }
      ensemble { trajectories = 100000000, seed = 1 }
      observables = [density, g2-same]
      """
          .formatted(NAME);
  private static final String CURVE = figure("g2-same-curve");
  private static final String COUNT = "page.runs[0].summary.trajectories";

  @TempDir Path folder;
  private Browser browser;
  private Process process;

  @BeforeEach
  void startBrowser() throws IOException {
    browser = Browser.start(folder);
  }

  @AfterEach
  void stop() throws InterruptedException {
    if (process != null) {
      process.destroyForcibly().waitFor();
    }
    if (browser != null) {
      browser.close();
    }
  }

  /** Starts the command, and returns its monitor's address. */
  private URI sqhd(String... arguments) throws Exception {
    List<String> command = new ArrayList<>(List.of(arguments));
    command.addAll(List.of("--workers", "1", "--time-limit", "5m"));
    Path log = folder.resolve(arguments[0] + ".log");
    process =
        ChildJvm.of(
                List.of("--add-modules=jdk.incubator.vector", "-Xmx512m"),
                "org.sqhd.app.Main",
                command)
            .directory(folder.toFile())
            .redirectOutput(log.toFile())
            .start();
    while (true) {
      String output = Files.readString(log);
      Matcher address = Pattern.compile("http://127\\.0\\.0\\.1:\\d+/").matcher(output);
      if (address.find()) {
        return URI.create(address.group());
      }
      assertThat(process.waitFor(50, TimeUnit.MILLISECONDS)).as(output).isFalse();
    }
  }

  private JsonObject summaryAtExit() throws Exception {
    process.waitFor();
    return JsonParser.parseString(Files.readString(folder.resolve("out/summary.json")))
        .getAsJsonObject();
  }

  private double meanBand() {
    return browser.number(CURVE + ".lines[0].error.reduce((a, b) => a + b) / 300");
  }

  @Test
  @Timeout(400)
  void pageFollowsARunThroughAStopAndAResumeToItsReport() throws Exception {
    Files.writeString(folder.resolve("shock.conf"), SCENARIO);
    URI address = sqhd("run", "shock.conf", "--out", "out", "--monitor", "0");
    browser.driver.get(address.toString());
    browser.await(CURVE + " && page.runs[0].summary.breakdown_time");
    assertThat(browser.text("#name")).isEqualTo(NAME);
    assertThat(browser.text("#tables")).contains("Workers", "local");

    browser.find("#slider").sendKeys(Keys.HOME, Keys.RIGHT);
    browser.await("sameTime(" + CURVE + "?.time, 0.0001)");
    double band = meanBand();
    double count = browser.number(COUNT);
    String shown = browser.text("#trajectories");
    // Twice the trajectories narrow the band to 0.71; its mean over 300 points scatters by 1%.
    browser.await(COUNT + " >= " + 2 * count + " && !cards.get('g2-same-curve').draw()");
    assertThat(meanBand()).isLessThan(0.85 * band);
    browser.await("byId('trajectories').textContent !== '" + shown + "'");

    assertThat(browser.number("page.runs[0].summary.breakdown_time")).isBetween(2e-4, 9e-4);
    assertThat(browser.text("#warnings")).contains("broke down");
    assertThat(browser.find("#withheld").isDisplayed()).isTrue();
    assertThat(browser.console()).isEmpty();

    process.destroy();
    long counted = summaryAtExit().get("trajectories").getAsLong();
    browser.await("byId('state').textContent === 'interrupted' && " + COUNT + " === " + counted);

    String total = Long.toString(counted + 2000);
    sqhd("resume", "out", "--trajectories", total, "--monitor", "" + address.getPort());
    browser.await("byId('state').textContent === 'complete' && " + COUNT + " === " + total);
    assertThat(browser.console()).allMatch(message -> message.contains("/events - Failed to load"));

    double validUntil = summaryAtExit().get("valid_until").getAsDouble();
    browser.open(folder.resolve("out/report.html"));
    browser.await(CURVE);
    assertThat(browser.text("#name")).isEqualTo(NAME);
    assertThat(browser.number(CURVE + ".time")).isEqualTo(validUntil);
    List<String> rows = Files.readAllLines(folder.resolve("out/g2-same.csv"));
    double lastValue = Double.parseDouble(rows.get(rows.size() - 1).split(",", -1)[2]);
    assertThat(browser.number(CURVE + ".lines[0].y[299]")).isCloseTo(lastValue, within(1e-6));
    // The monitor's tab may have tried once more before it was left.
    assertThat(browser.console()).allMatch(message -> message.startsWith(address + "events - "));
  }
}
