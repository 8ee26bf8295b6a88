package org.sqhd.app.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import io.jhdf.HdfFile;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Scans through the real pipeline, on a tiny gas. */
@Timeout(180)
class ScanCommandsTest {
  private static final String SCENARIO =
      """
      method = twa
      parameters { g = 0.1 }
      grid { points = 8, length = 8 }
      gas { coupling = g }
      initial { density = "2 + cos(pi*x/4)", particles = 800 }
      time { end = 0.01, steps = 20, samples = 2 }
      ensemble { trajectories = 40, seed = 3 }
      observables = [density, energy]
      scan { parameters.g = [0.1, 0.2], method = [twa, gpe] }
      """;

  @TempDir Path folder;
  private Path scenario;
  private Path out;

  @BeforeEach
  void writeScenario() throws IOException {
    scenario = Files.writeString(folder.resolve("gas.conf"), SCENARIO);
    out = folder.resolve("scan");
  }

  private Outcome run(Path into, Object... more) {
    return Outcome.of(
        Stream.concat(Stream.of("run", scenario, "--out", into), Stream.of(more)).toArray());
  }

  private static void assertGood(Outcome outcome) {
    assertThat(outcome.status()).as(outcome.err()).isZero();
  }

  private List<String> statuses() throws IOException {
    JsonObject summary =
        JsonParser.parseString(Files.readString(out.resolve("summary.json"))).getAsJsonObject();
    return summary.getAsJsonArray("points").asList().stream()
        .map(point -> point.getAsJsonObject().get("status").getAsString())
        .toList();
  }

  /** The last two points, against each run alone. */
  private void assertBitsOfSingleRuns(int trajectories) {
    Map.of("twa", "points/0003", "gpe", "points/0004")
        .forEach(
            (method, point) -> {
              Path alone = folder.resolve(method);
              assertGood(
                  run(
                      alone,
                      "--set=parameters.g=0.2",
                      "--set=method=" + method,
                      "--set=ensemble.trajectories=" + trajectories));
              assertThat(out.resolve(point).resolve("density.csv"))
                  .hasSameBinaryContentAs(alone.resolve("density.csv"));
            });
  }

  @Test
  void aStoppedAndExtendedScanGivesEachPointItsOwnBits() throws IOException {
    assertGood(run(out, "--time-limit=1ms"));
    assertThat(Outcome.of("status", out).out()).contains("time-limit", "To continue");
    assertGood(run(out, "--resume"));
    assertThat(run(out, "--resume", "--scan=parameters.g=0.1,0.3").err())
        .contains("another scenario");
    assertThat(Outcome.of("resume", out, "--trajectories=30").err()).contains("already holds 40");

    assertGood(Outcome.of("resume", out, "--trajectories=70"));

    assertThat(statuses()).hasSize(4).containsOnly("complete");
    assertBitsOfSingleRuns(70);
    try (HdfFile top = new HdfFile(out.resolve("results.h5"));
        HdfFile point = new HdfFile(out.resolve("points/0003/results.h5"))) {
      double[][][] energies = (double[][][]) top.getDatasetByPath("energy/value").getData();
      assertThat(energies[1][0]).isEqualTo(point.getDatasetByPath("energy/value").getData());
    }
  }

  @Test
  void aWorkerDoesSampledAndMeanFieldPoints() throws IOException {
    String address;
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      address = "127.0.0.1:" + free.getLocalPort();
    }
    CompletableFuture<Outcome> worker =
        CompletableFuture.supplyAsync(
            () -> Outcome.of("worker", "--join", address, "--workers=2", "--give-up-after=2m"),
            task -> new Thread(task).start());

    assertGood(run(out, "--workers=0", "--listen", address));

    assertGood(worker.join());
    assertBitsOfSingleRuns(40);
  }

  @Test
  void aFailedPointLeavesTheOthersAndIsTriedAgain() throws IOException {
    assertGood(run(out));
    Path checkpoints = out.resolve("points/0002/checkpoint");
    Files.delete(out.resolve("points/0002/results.h5"));
    Files.delete(out.resolve("points/0002/summary.json"));
    Files.writeString(checkpoints.resolve("current.ckpt"), "torn");
    Files.delete(checkpoints.resolve("previous.ckpt"));

    Outcome outcome = Outcome.of("resume", out, "--trajectories=50");

    assertThat(outcome.status()).isEqualTo(1);
    assertThat(outcome.err())
        .contains("At parameters.g = 0.1, method = gpe", "1 of 4 points failed");
    assertThat(statuses()).containsExactly("complete", "failed", "complete", "complete");
    Files.delete(checkpoints.resolve("current.ckpt"));
    assertGood(Outcome.of("resume", out));
  }

  @Test
  void aPointWithNoGroundStateLeavesTheOthers() throws IOException {
    Outcome outcome =
        run(
            out,
            "--set=method=gpe",
            "--scan=parameters.g=-1,0.001",
            "--set=grid.points=[12,12]",
            "--set=initial.density=null",
            "--set=initial.ground-state.potential=x^2+y^2");

    assertThat(outcome.status()).as(outcome.err()).isEqualTo(1);
    assertThat(outcome.err()).contains("At parameters.g = -1", "initial.ground-state");
    assertThat(statuses()).containsExactly("failed", "complete");
  }

  @Test
  void oneBadPointRefusesTheScanAndForceRemovesOnlyItsOwnFiles() throws IOException {
    assertThat(run(out, "--scan=grid.points=8,-1").status()).isEqualTo(2);
    assertThat(out).doesNotExist();
    assertGood(run(out, "--set=method=gpe"));
    Path notes = Files.writeString(out.resolve("points/0002/notes.txt"), "mine");
    assertThat(run(out).status()).isEqualTo(2);

    assertGood(run(out, "--force", "--set=scan=null"));

    assertThat(out.resolve("points/0001")).doesNotExist();
    assertThat(notes.getParent().toFile().list()).containsExactly("notes.txt");
  }
}
