package org.sqhd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.sqhd.app.ChildJvm;

@Timeout(180)
class ExperimentTest {
  private static final Duration OFTEN = Duration.ofMillis(10);

  private static Experiment endless() {
    return new Experiment()
        .method("twa")
        .grid(8, 1)
        .coupling(0.1)
        .density((x, y, z) -> 800)
        .time(0.001, 20, 2)
        .ensemble(1_000_000_000_000L, 1)
        .observe("density");
  }

  /**
   * Bogoliubov theory gives 0.8953. A false alarm needs 6 standard errors, so has a rate of 2e-9.
   */
  @Test
  void theManualsExampleRuns(@TempDir Path folder) throws Exception {
    Matcher code =
        Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("../docs/library.md")));
    assertThat(code.find()).isTrue();
    Path source = Files.writeString(folder.resolve("ShockWave.java"), code.group(1));
    Path output = folder.resolve("output");
    Process process =
        ChildJvm.of(
                List.of("--add-modules=jdk.incubator.vector", "-Duser.language=en"),
                source.toString(),
                List.of())
            .redirectOutput(output.toFile())
            .start();
    try {
      int status = process.waitFor();
      assertThat(status).as(Files.readString(output)).isZero();
    } finally {
      process.destroyForcibly();
    }
    Matcher answer = Pattern.compile("= (\\S+) \\+- (\\S+)").matcher(Files.readString(output));
    assertThat(answer.find()).isTrue();
    double error = Double.parseDouble(answer.group(2));
    assertThat(error).isBetween(0.001, 0.05);
    assertThat(Double.parseDouble(answer.group(1))).isCloseTo(0.8953, within(6 * error));
  }

  /** Kohn's theorem: whatever g, the centre of mass follows x'' = -x + F(t)/m. */
  @Test
  void aPushedCloudInATrapMovesAsAClassicalOscillator() {
    Series density =
        new Experiment()
            .method("gpe")
            .boundary("walls")
            .grid(63, 16)
            .coupling(t -> 0.1 * (1 + t))
            .drivenPotential((x, y, z, t) -> x * x / 2 - t * x)
            .groundState((x, y, z) -> x * x / 2)
            .particles(10)
            .phase((x, y, z) -> 0.5 * x)
            .time(1, 400, 1)
            .observe("density")
            .run()
            .series("density");
    double[] x = density.axis("x");
    double centre = 0;
    for (int j = 0; j < x.length; j++) {
      centre += x[j] * density.value(1)[j] * (x[1] - x[0]) / 10;
    }
    assertThat(centre).isCloseTo(0.5 * Math.sin(1) + 1 - Math.sin(1), within(1e-4));
    assertThat(density.times()).containsExactly(0, 1);
    assertThat(density.imag(1)).containsOnly(0);
  }

  @Test
  void aSubscriberSeesTheCountRiseAndCanStopTheRun() {
    List<Long> counts = new ArrayList<>();
    Estimates last =
        endless()
            .run(
                OFTEN,
                now -> {
                  counts.add(now.trajectories());
                  if (now.trajectories() > counts.get(0)) {
                    Thread.currentThread().interrupt();
                  }
                });
    assertThat(Thread.interrupted()).isTrue();
    assertThat(last.status()).isEqualTo("interrupted");
    assertThat(counts).isSorted().endsWith(last.trajectories());
    assertThat(last.series("density").largestError()).isPositive();
  }

  @Test
  void aSubscribersExceptionEndsTheRun() {
    RuntimeException enough = new RuntimeException("enough");
    assertThatThrownBy(
            () ->
                endless()
                    .run(
                        OFTEN,
                        now -> {
                          throw enough;
                        }))
        .isSameAs(enough);
  }

  @Test
  void mistakesAreNamed() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Experiment().method("wigner"))
        .withMessageContaining("twa");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Experiment().method("gpe").run())
        .withMessage("call grid before run");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> endless().density((x, y, z) -> x).run())
        .withMessageContaining("initial.density");
  }
}
