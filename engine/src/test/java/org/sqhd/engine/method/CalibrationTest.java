package org.sqhd.engine.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sqhd.engine.problem.Quantity.G2_ORIGIN;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.result.Estimate;
import org.sqhd.engine.testing.Case;
import org.sqhd.engine.testing.ExactRing;
import org.sqhd.engine.testing.Quench;

/**
 * About 68% of seeds must land within one error of the exact g2. Over 600 seeds the share scatters
 * by 1.9%, so the band of 61% to 75% raises a false alarm once in 3,000 runs, and catches errors
 * that are a fifth too large or too small.
 */
class CalibrationTest {
  private static final int SEEDS = 600;

  private static List<Estimate> bySeed(Case problem) {
    return IntStream.range(0, SEEDS)
        .mapToObj(
            seed -> problem.seed(seed).trajectories(200).runWithoutBoundaryTest().last("g2-origin"))
        .toList();
  }

  private static void assertCalibrated(List<Estimate> bySeed, int site, double exact) {
    long inside =
        bySeed.stream()
            .filter(g2 -> Math.abs(g2.value()[site] - exact) <= g2.error()[site])
            .count();
    assertThat(inside / (double) SEEDS).as("site %d", site).isBetween(0.61, 0.75);
  }

  /** At this occupation twa's truncation is far below its error, and its ratio cancels heavily. */
  @ParameterizedTest
  @EnumSource(names = {"LSQHD", "TWA"})
  void inAQuench(Method method) {
    Case quench =
        Case.ring(4, 4)
            .method(method)
            .coupling(0.005)
            .uniform(200)
            .time(0.5, 20, 1)
            .observe(G2_ORIGIN);
    assertCalibrated(bySeed(quench), 2, Quench.g2Origin(quench.problem(), 200, true)[2]);
  }

  @Test
  void inPositiveP() {
    List<Estimate> g2 =
        bySeed(ExactDynamicsTest.ring(0.3).method(Method.POSITIVE_P).observe(G2_ORIGIN));
    ExactRing exact = ExactDynamicsTest.exact(0.3);
    assertCalibrated(g2, 0, exact.g2(0, 1));
    assertCalibrated(g2, 1, exact.g2(1, 1));
  }
}
