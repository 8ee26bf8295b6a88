package org.sqhd.engine.formula;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class IntervalTest {
  @Test
  void theBoundsOfRandomFormulasHoldTheirValues() {
    SplittableRandom random = new SplittableRandom(1);
    int finite = 0;
    for (int trial = 0; trial < 20_000; trial++) {
      Formula f = RandomFormulas.of(random, 3, Variable.T);
      double from = random.nextDouble(-3, 3);
      double to = from + Math.exp(random.nextDouble(-5, 2));
      Interval zero = Interval.point(0);
      Interval bounds =
          Interval.of(f, new Interval[] {zero, zero, zero, Interval.of(from, to)}, new double[0]);
      double[] values = random.doubles(8, from, to).map(t -> f.at(0, 0, 0, t)).toArray();
      if (Double.isFinite(bounds.width()) && Arrays.stream(values).allMatch(Double::isFinite)) {
        finite++;
        double slack = 1e-9 * (1 + bounds.magnitude());
        for (double value : values) {
          assertThat(value)
              .as("%s from %s to %s", f, from, to)
              .isBetween(bounds.low() - slack, bounds.high() + slack);
        }
      }
    }
    assertThat(finite).isGreaterThan(10_000);
  }
}
