package org.sqhd.app.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The commands that run, through the real pipeline, on a tiny gas. */
@Timeout(120)
class RunCommandsTest {
  private static final String SCENARIO =
      """
      method = lsqhd
      grid { points = 8, length = 1 }
      gas { coupling = 0.1 }
      initial { density = "2 + cos(2*pi*x)", particles = 800 }
      time { end = 0.001, steps = 20, samples = 2 }
      ensemble { trajectories = 300 }
      observables = [density, g2-same, g2]
      """;

  @TempDir Path folder;
  private Path scenario;
  private Path out;

  @BeforeEach
  void writeScenario() throws IOException {
    scenario = Files.writeString(folder.resolve("gas.conf"), SCENARIO);
    out = folder.resolve("my results/gas");
  }

  @Test
  void runWithResumeStartsContinuesOrRefuses() throws IOException {
    assertThat(run("--resume").status()).isZero();
    long seed = summary().get("seed").getAsLong();

    assertThat(run("--resume").err()).contains("already complete");
    Outcome extended = run("--resume", "--set", "ensemble.trajectories=400");
    assertThat(extended.err()).contains("with 300 of 400");
    assertThat(summary().get("seed").getAsLong()).isEqualTo(seed);
    assertThat(summary().get("trajectories").getAsInt()).isEqualTo(400);

    for (String other : List.of("gas.coupling=0.2", "ensemble.seed=" + (seed + 1))) {
      Outcome refused = run("--resume", "--set", other);
      assertThat(refused.status()).isEqualTo(2);
      assertThat(refused.err())
          .contains("another scenario, with '" + other.replaceFirst("\\..*", ""));
    }
    assertThat(run("--resume").err()).contains("already holds 400");
    assertThat(run("--resume", "--force", "--set", "method=gpe").status()).isZero();
    assertThat(summary().get("method").getAsString()).isEqualTo("gpe");
  }

  @Test
  void aResumeWithLessWorkLeavesTheResults() throws IOException {
    run("--set", "ensemble.trajectories=40");
    Path checkpoint = out.resolve("checkpoint/current.ckpt");
    byte[] early = Files.readAllBytes(checkpoint);
    Outcome.of("resume", out, "--trajectories", 300);
    String density = Files.readString(out.resolve("density.csv"));
    Files.write(checkpoint, early);

    // With no threads and no workers, nothing is added.
    Outcome idle =
        Outcome.of(
            "resume",
            out,
            "--trajectories=300",
            "--workers=0",
            "--listen=127.0.0.1:0",
            "--time-limit=1ms");

    assertThat(idle.status()).as(idle.err()).isZero();
    assertThat(out.resolve("density.csv")).hasContent(density);
    assertThat(summary().get("trajectories").getAsInt()).isEqualTo(300);
    assertThat(summary().get("status").getAsString()).isEqualTo("time-limit");
  }

  @Test
  void aRunLeavesItsFilesAndItsScenarioReproducesIt() throws IOException {
    Outcome outcome = run();
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.out()).startsWith("gas: complete").contains("300 of 300", "g2-same");
    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder(
            "scenario.conf",
            "summary.json",
            "results.h5",
            "density.csv",
            "g2-same.csv",
            "report.html",
            "checkpoint",
            "run.log",
            ".sqhd-files");
    assertThat(summary().get("status").getAsString()).isEqualTo("complete");
    assertThat(summary().get("breakdown_time").isJsonNull()).isTrue();
    assertThat(summary().get("valid_until").getAsDouble()).isEqualTo(0.001);
    // At t = 0 and x = -1/2 the density is 800 (2 - 1)/2.
    String first = Files.readAllLines(out.resolve("density.csv")).get(1);
    assertThat(Double.parseDouble(first.split(",", -1)[2])).isCloseTo(400, within(1e-9));
    assertThat(Outcome.of("status", out).out()).isEqualTo(outcome.out());

    Path again = folder.resolve("again");
    Outcome.of("run", out.resolve("scenario.conf"), "--out", again, "--workers", 1);
    assertThat(again.resolve("g2-same.csv")).hasSameBinaryContentAs(out.resolve("g2-same.csv"));
    Path page = folder.resolve("pages/both.html");
    assertThat(Outcome.of("compare", out, again, "--out", page).out()).contains("g2-same");
    assertThat(page).isNotEmptyFile();
    assertThat(Outcome.of("compare", out, again, "--out", scenario).status()).isEqualTo(2);
    assertThat(scenario).hasContent(SCENARIO);
  }

  @Test
  void onlyForceReplacesARunAndItRemovesOnlyWhatSqhdWrote() throws IOException {
    run();
    Path mine = Files.writeString(out.resolve("energy.csv"), "measured in the lab");
    Outcome refused = run("--set", "method=gpe");
    assertThat(refused.status()).isEqualTo(2);
    assertThat(refused.err()).contains("resume", "--force");
    assertThat(run("--force", "--set", "observables=[energy]").err()).contains("did not write");
    assertThat(summary().get("method").getAsString()).isEqualTo("lsqhd");

    assertThat(run("--force", "--set", "method=gpe", "--set", "observables=[number]").status())
        .isZero();
    assertThat(out).isDirectoryContaining("glob:**/number.csv");
    assertThat(out).isDirectoryNotContaining("glob:**/{density,g2-same}.csv");
    assertThat(mine).hasContent("measured in the lab");
  }

  @Test
  void aMovedRunIsExtendedWithoutItsScenario() throws IOException {
    run("--set", "ensemble.seed=7", "--set", "ensemble.trajectories=700");
    Path whole = Files.move(out, folder.resolve("whole"));
    run("--set", "ensemble.seed=7");
    Path moved = Files.move(out, folder.resolve("moved"));
    Files.delete(scenario);
    assertThat(Outcome.of("resume", moved, "--trajectories", "7e2").out()).contains("700 of 700");
    for (String file : List.of("g2-same.csv", "scenario.conf")) {
      assertThat(moved.resolve(file)).hasSameBinaryContentAs(whole.resolve(file));
    }
  }

  @Test
  void aTimeLimitIsNoFailureAndSaysHowToGoOn() throws IOException {
    Outcome outcome =
        run(
            "--set",
            "ensemble.trajectories=1e12",
            "--time-limit",
            "0.5s",
            "--checkpoint-every",
            "10ms");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.out()).contains("sqhd resume '" + out + "'");
    assertThat(summary().get("status").getAsString()).isEqualTo("time-limit");
    assertThat(out.resolve("report.html")).isNotEmptyFile();
  }

  @Test
  void badInputLeavesNoFolder() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(
              List.of(
                  run("--set", "grid.pionts=8"),
                  run("--workers", 0),
                  run(
                      "--set",
                      "method=twa",
                      "--set",
                      "initial=null",
                      "--set",
                      "initial.thermal.temperature=1",
                      "--set",
                      "initial.thermal.chemical-potential=-1",
                      "--set",
                      "gas.potential=-50*cos(2*pi*x)"),
                  run("--key", "cluster.key"),
                  run("--listen", "127.0.0.1:0", "--key", folder.resolve("no.key")),
                  run("--monitor", taken.getLocalPort()),
                  Outcome.of("run", scenario, "--out", scenario.resolve("inside"))))
          .allSatisfy(outcome -> assertThat(outcome.status()).as(outcome.err()).isEqualTo(2));
    }
    assertThat(folder.toFile().list()).containsExactly("gas.conf");
  }

  @Test
  void checkPrintsMemoryAndTimeAndWritesNothing() {
    Outcome outcome =
        Outcome.of("check", scenario, "--set", "method=gpe", "--set", "observables=[density]");
    assertThat(outcome.status()).as(outcome.err()).isZero();
    assertThat(outcome.out()).contains("gas: valid", "800", "MiB").containsPattern("about \\d");
    assertThat(folder.toFile().list()).containsExactly("gas.conf");
  }

  private Outcome run(Object... options) {
    return Outcome.of(
        Stream.concat(Stream.of("run", scenario, "--out", out), Stream.of(options)).toArray());
  }

  private JsonObject summary() throws IOException {
    return JsonParser.parseString(Files.readString(out.resolve("summary.json"))).getAsJsonObject();
  }
}
