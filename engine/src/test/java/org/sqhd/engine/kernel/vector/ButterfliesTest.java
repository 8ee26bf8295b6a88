package org.sqhd.engine.kernel.vector;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.RingPlan;
import org.sqhd.engine.lattice.ComplexField;

/** A processor uses only one of the two plans, so the other is tested against it. */
class ButterfliesTest {
  @ParameterizedTest
  @ValueSource(ints = {5, 60, 125, 300, 500, 3000})
  void fusedAndSplitPassesGiveTheSameBits(int points) {
    Random random = new Random(points);
    ComplexField factors =
        new ComplexField(random.doubles(points).toArray(), random.doubles(points).toArray());
    List<RingPlan.Pass> fused = RingPlan.passes(factors, Simd.SITE, true);
    List<RingPlan.Pass> split = RingPlan.passes(factors, Simd.SITE, false);
    assertThat(split).hasSizeGreaterThan(fused.size());
    assertThat(Arrays.mismatch(filtered(points, fused), filtered(points, split))).isEqualTo(-1);
    assertThat(Arrays.mismatch(thereAndBack(points, true), thereAndBack(points, false)))
        .isEqualTo(-1);
  }

  private static double[] thereAndBack(int points, boolean fused) {
    RingPlan.Transform plan = RingPlan.transform(points, Simd.SITE, fused);
    return filtered(
        points, Stream.concat(plan.passes().stream(), plan.inverse().stream()).toList());
  }

  private static double[] filtered(int points, List<RingPlan.Pass> passes) {
    double[] field = new Lanes(Simd.LANES).newField(points);
    Arrays.setAll(field, Math::sin);
    passes.forEach(pass -> Butterflies.apply(pass, field, Lanes.PAD));
    return field;
  }

  @Test
  void longRingsAreCopiedFewerAtATimeThanWouldOverflowAnIndex() {
    assertThat(VectorFilter.abreast(100, 1 << 10)).isEqualTo(8);
    assertThat(VectorFilter.abreast(8, 1 << 29)).isEqualTo(3);
  }
}
