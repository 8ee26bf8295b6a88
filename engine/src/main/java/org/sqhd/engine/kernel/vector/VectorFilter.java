package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.DOUBLES;
import static org.sqhd.engine.kernel.vector.Simd.LANES;
import static org.sqhd.engine.kernel.vector.Simd.SITE;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import org.sqhd.engine.fourier.Lines;
import org.sqhd.engine.kernel.Filter;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.Padding;
import org.sqhd.engine.kernel.RingPlan;
import org.sqhd.engine.lattice.ComplexField;

/**
 * Filters each line of a field. A line that is not already a contiguous, smooth ring is copied into
 * one, which also keeps power-of-two strides from crowding a few cache sets.
 */
final class VectorFilter implements Filter {
  private final Lines lines;
  private final RingPlan.Pass[] passes;
  private final boolean inPlace;
  private final double[] ring;

  VectorFilter(Lines lines, ComplexField factors) {
    this.lines = lines;
    ComplexField planned = Padding.factors(factors);
    passes = RingPlan.passes(planned, SITE).toArray(RingPlan.Pass[]::new);
    inPlace = planned.sites() == lines.points() && lines.stride() == 1;
    ring = new Lanes(LANES).newField(inPlace ? 0 : planned.sites());
  }

  @Override
  public void apply(double[] field) {
    for (int line = 0; line < lines.count(); line++) {
      int start = Lanes.PAD + lines.firstSite(line) * SITE;
      if (inPlace) {
        filterRing(field, start);
      } else {
        filterCopy(field, start);
      }
    }
  }

  private void filterCopy(double[] field, int start) {
    int points = lines.points();
    int step = lines.stride() * SITE;
    int first = Lanes.PAD + lines.ringOffset() * SITE;
    int end = Lanes.PAD + lines.ringSize() * SITE;
    copy(field, start, step, ring, first, SITE, points, 1);
    if (lines.odd()) {
      Arrays.fill(ring, Lanes.PAD, first, 0);
      Arrays.fill(ring, first + points * SITE, first + (points + 1) * SITE, 0);
      copy(ring, first, SITE, ring, end - SITE, -SITE, points, -1);
    }
    Arrays.fill(ring, end, ring.length, 0);
    filterRing(ring, Lanes.PAD);
    copy(ring, first, SITE, field, start, step, points, 1);
  }

  private void filterRing(double[] data, int start) {
    for (RingPlan.Pass pass : passes) {
      Butterflies.apply(pass, data, start);
    }
  }

  private static void copy(
      double[] source,
      int from,
      int fromStep,
      double[] target,
      int to,
      int toStep,
      int points,
      double sign) {
    for (int j = 0, s = from, t = to; j < points; j++, s += fromStep, t += toStep) {
      DoubleVector.fromArray(DOUBLES, source, s).mul(sign).intoArray(target, t);
      DoubleVector.fromArray(DOUBLES, source, s + LANES).mul(sign).intoArray(target, t + LANES);
    }
  }
}
