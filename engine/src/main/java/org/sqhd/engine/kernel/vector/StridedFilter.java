package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.SITE;

import org.sqhd.engine.kernel.Filter;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.RingPlan;
import org.sqhd.engine.numerics.fourier.Lines;

/**
 * Maps lines that lie side by side where they are, each butterfly for several lines in turn. It has
 * the bits of a {@link VectorFilter}, whose copies cost as much as the few passes of a transform.
 */
final class StridedFilter implements Filter {
  private static final int MOST_ABREAST = 32;

  private final Lines lines;
  private final int abreast;
  private final RingPlan.Pass[] passes;

  private StridedFilter(RingMap map) {
    lines = map.lines();
    int count = Math.min(MOST_ABREAST, lines.stride());
    while (lines.stride() % count != 0) {
      count--;
    }
    abreast = count;
    passes = map.passes().stream().map(this::spread).toArray(RingPlan.Pass[]::new);
  }

  /** Of a transform, whose passes have no factors. */
  static Filter of(RingMap map) {
    return map.inPlace() ? new StridedFilter(map) : new VectorFilter(map);
  }

  private RingPlan.Pass spread(RingPlan.Pass pass) {
    int radix = pass.radix();
    int[] points = new int[pass.points().length * abreast];
    double[] twiddles = new double[pass.twiddles().length * abreast];
    for (int first = 0, to = 0; first < pass.points().length; first += radix) {
      for (int line = 0; line < abreast; line++, to += radix) {
        for (int leg = 0; leg < radix; leg++) {
          points[to + leg] = pass.points()[first + leg] * lines.stride() + line * SITE;
        }
        if (twiddles.length > 0) {
          System.arraycopy(pass.twiddles(), 2 * first, twiddles, 2 * to, 2 * radix);
        }
      }
    }
    return new RingPlan.Pass(radix, pass.backward(), points, twiddles, pass.factors());
  }

  @Override
  public void apply(double[] field) {
    for (int line = 0; line < lines.count(); line += abreast) {
      int start = Lanes.PAD + lines.firstSite(line) * SITE;
      for (RingPlan.Pass pass : passes) {
        Butterflies.apply(pass, field, start);
      }
    }
  }
}
