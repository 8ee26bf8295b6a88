package org.sqhd.app.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.jhdf.HdfFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A run whose moments, mean fields and estimates together would fill the heap twice over. */
class LargeOutputTest {
  private static final int SAMPLES = 65;

  /** A coherent state swings in a trap: at the centre n = 1e9 exp(-cos²t). */
  private static final String SCENARIO =
      """
      method = twa, grid { points = [256, 256], length = 16 }, observables = [density]
      gas { coupling = 0, potential = "(x^2 + y^2)/2" }, initial.density = "1e9*exp(-(x - 1)^2 - y^2)"
      time { end = 1.3, steps = 65, samples = 65 }, ensemble { trajectories = 2, seed = 1 }
      """;

  @TempDir Path root;
  private @Nullable Child child;

  private Child sqhd(Path scratch, String... arguments) {
    List<String> jvm = List.of("-Xmx100m");
    child =
        new Child(
            jvm,
            List.of(arguments),
            Map.of("TMPDIR", scratch.toString()),
            root.resolve("output.txt"));
    return child;
  }

  @AfterEach
  void stop() {
    if (child != null) {
      child.kill();
    }
  }

  /** The samples are 100 MiB, and so are the heaps of the coordinator and of the worker. */
  @Test
  @Tag("slow")
  void aWorkerStreamsAnEvolutionThatNoHeapHolds() throws IOException {
    String scenario = Files.writeString(root.resolve("swing.conf"), SCENARIO).toString();
    String address = Lab.address(Lab.freePort());
    Child worker =
        new Child(
            List.of("-Xmx100m"),
            List.of("worker", "--join", address, "--workers=1", "--give-up-after=2m"),
            Map.of(),
            root.resolve("worker.txt"));
    try {
      sqhd(
              root,
              "run",
              scenario,
              "--out",
              root.resolve("scan").toString(),
              "--scan=method=gpe",
              "--set=time.steps=100",
              "--set=time.samples=100",
              "--workers=0",
              "--listen",
              address,
              "--time-limit=10m")
          .exits(0);
      assertThat(worker.exits(0).output()).contains("ended: complete");
    } finally {
      worker.kill();
    }
    try (HdfFile file = new HdfFile(root.resolve("scan/points/0001/results.h5"))) {
      double[][][] centre =
          (double[][][])
              file.getDatasetByPath("density/value")
                  .getData(new long[] {100, 128, 128}, new int[] {1, 1, 1});
      assertThat(centre[0][0][0] / 1e9)
          .isCloseTo(Math.exp(-Math.pow(Math.cos(1.3), 2)), within(1e-3));
    }
  }

  @Test
  void samplesGoThroughTheDiskAndAMissingScratchFolderLosesNothing() throws IOException {
    String scenario = Files.writeString(root.resolve("swing.conf"), SCENARIO).toString();
    String out = root.resolve("run").toString();
    Path scratch = root.resolve("scratch");

    assertThat(sqhd(scratch, "run", scenario, "--out", out).exits(1).output()).contains("TMPDIR");
    Files.createDirectory(scratch);
    sqhd(scratch, "resume", out).exits(0);
    Files.delete(Path.of(out, "results.h5"));
    sqhd(scratch, "resume", out).exits(0);

    assertThat(scratch).isEmptyDirectory();
    assertThat(Files.size(Path.of(out, "results.h5"))).isGreaterThan(64L << 20);
    try (HdfFile file = new HdfFile(Path.of(out, "results.h5"))) {
      for (int sample = 0; sample <= SAMPLES; sample += 13) {
        double[][][] centre =
            (double[][][])
                file.getDatasetByPath("density/value")
                    .getData(new long[] {sample, 128, 128}, new int[] {1, 1, 1});
        // The Wigner noise is 5e-4 of the peak for each trajectory, so the bound is ten errors.
        assertThat(centre[0][0][0] / 1e9)
            .isCloseTo(Math.exp(-Math.pow(Math.cos(sample / 50.0), 2)), within(3e-3));
      }
    }
  }
}
