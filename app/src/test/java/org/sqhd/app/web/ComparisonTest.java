package org.sqhd.app.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sqhd.app.web.Samples.axis;

import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.sqhd.app.results.RunRecord;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.result.Coordinate;
import org.sqhd.engine.result.Series;

class ComparisonTest {
  private static final Coordinate X = axis("x", 10, 1);

  private static RunRecord flat(Samples samples, double value, double error) {
    return samples.with(Quantity.G2_SAME, error, (t, r) -> value, X).run();
  }

  private static RunRecord flat(Method method, double value, double error) {
    return flat(new Samples(method), value, error);
  }

  /** With single spaces between columns. */
  private static String table(RunRecord... runs) throws Comparison.Mismatch {
    return Comparison.of(List.of(runs)).table().replaceAll(" +", " ");
  }

  private static void assertRefused(RunRecord other, String... words) {
    assertThatThrownBy(() -> table(flat(Method.TWA, 1, 0.1), other))
        .isInstanceOf(Comparison.Mismatch.class)
        .hasMessageContainingAll(words);
  }

  private static Series only(Samples samples) {
    return samples.run().results().series().get(0);
  }

  @Test
  void errorsCombineInQuadratureAndCostGoesAsNoiseSquared() throws Exception {
    assertThat(table(flat(Method.LSQHD, 1, 0.03), flat(Method.TWA, 1.15, 0.04)))
        .contains("g2-same twa 5 0.15 3 3 0.0%")
        .contains("g2-same lsqhd 1 0.03 1 10 s")
        .contains("g2-same twa 1 0.04 1.33 17.8 s")
        .doesNotContain("Note");
  }

  /** 20,000 points; both bounds are five standard deviations, so a false alarm is 1 in 10⁶. */
  @Test
  void runsThatAgreeHaveUnitZ() {
    Random random = new Random(7);
    Coordinate x = axis("x", 4000, 1);
    Difference difference =
        Difference.between(
            only(
                new Samples(Method.TWA)
                    .with(Quantity.DENSITY, 3, (t, r) -> 3 * random.nextGaussian(), x)),
            only(
                new Samples(Method.SQHD)
                    .with(Quantity.DENSITY, 2, (t, r) -> 2 * random.nextGaussian(), x)));
    assertThat(difference.rmsZ()).isCloseTo(1, within(0.025));
    assertThat(difference.withinTwo()).isCloseTo(0.9545, within(0.0074));
  }

  @Test
  void undefinedPointsAreLeftOutAndPhasesWrap() {
    Difference difference =
        Difference.between(
            only(new Samples(Method.TWA).with(Quantity.PHASE, 0.1, (t, r) -> 3.1, X)),
            only(
                new Samples(Method.GPE)
                    .with(Quantity.PHASE, 0, (t, r) -> r[0] < 0 ? Double.NaN : -3.1, X)));
    assertThat(difference.largest()).isCloseTo(2 * Math.PI - 6.2, within(1e-12));
    assertThat(difference.rmsZ()).isCloseTo(10 * (2 * Math.PI - 6.2), within(1e-11));
  }

  @Test
  void runsWithoutErrorBarsGetADifferenceButNoZ() throws Exception {
    assertThat(table(flat(Method.BDG, 1, 0), flat(Method.MPS, 1.002, 1e-17)))
        .contains("g2-same mps 5 0.002 - - -")
        .contains("bdg and mps have no error bars in g2-same")
        .doesNotContain("Noise");
  }

  @Test
  void brokenRunIsComparedBeforeItsBreakdown() throws Exception {
    Samples broken = new Samples(Method.POSITIVE_P);
    broken.breakdown = OptionalDouble.of(0.6);
    assertThat(table(flat(Method.TWA, 1, 0.1), flat(broken, 1, 0.2)))
        .contains("g2-same positive-p 3 0 0 0 100.0%")
        .contains("g2-same positive-p 0.5 0.2 2 40 s")
        .contains("positive-p broke down at t = 0.6");
    broken = new Samples(Method.POSITIVE_P);
    broken.breakdown = OptionalDouble.of(0.1);
    assertThat(table(flat(Method.TWA, 1, 0.1), flat(broken, 1, 0.2)))
        .contains("positive-p 1 0 0 0");
  }

  @Test
  void otherSamplingIsComparedAtSharedTimesWithANote() throws Exception {
    Samples sixths = new Samples(Method.BDG);
    sixths.samples = 6;
    assertThat(table(flat(Method.TWA, 1, 0.1), flat(sixths, 1, 0)))
        .contains("g2-same bdg 3 0")
        .contains("twa has 5 times from 0 to 1, but bdg has 7 times from 0 to 1");
  }

  @Test
  void runsWithNothingToCompareAreRefusedWithTheCause() {
    assertRefused(
        new Samples(Method.BDG).with(Quantity.G2_SAME, 0, (t, r) -> 1, axis("x", 10, 2)).run(),
        "different grids",
        "twa has 10 points in x from -0.5 to 0.4, but bdg has 10 points in x from -1 to 0.8");
    assertRefused(
        new Samples(Method.BDG).with(Quantity.DENSITY, 0, (t, r) -> 1, X).run(),
        "no observable in common");
    Samples shorter = new Samples(Method.BDG);
    shorter.end = 0.7;
    assertRefused(flat(shorter, 1, 0), "share no time after t = 0", "time.end");
    Samples empty = new Samples(Method.SQHD);
    empty.breakdown = OptionalDouble.of(0);
    assertRefused(flat(empty, 1, 0), "sqhd has no results");
  }

  @Test
  void gridsAreToldApartAtSiSizes() {
    Series micron =
        only(new Samples(Method.GPE).with(Quantity.DENSITY, 0, (t, r) -> 1, axis("x", 8, 1e-6)));
    Series longer =
        only(
            new Samples(Method.GPE)
                .with(Quantity.DENSITY, 0, (t, r) -> 1, axis("x", 8, 1.0001e-6)));
    assertThat(Overlap.sameGrid(micron, longer)).isFalse();
  }

  @Test
  void alikeRunsAreNumberedAndWarnedOfTheirSharedSeed() throws Exception {
    Samples samples = new Samples(Method.TWA);
    samples.name = "a\u001b[2J\nb";
    RunRecord run = flat(samples, 1, 0.1);
    assertThat(table(run, run))
        .contains("twa #2 a?[2J?b twa complete 1,000")
        .containsOnlyOnce("one seed");
  }
}
