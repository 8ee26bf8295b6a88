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
  /** Lines that lie side by side are copied together, so that memory is read in longer runs. */
  private static final int ABREAST = 8;

  /**
   * Fused passes need the 32 registers of AVX-512. With 16 they spill, which is slow, and several
   * times slower when a spill straddles two pages of the stack.
   */
  private static final boolean FUSED = LANES == Lanes.MOST;

  private final Lines lines;
  private final RingPlan.Pass[] passes;
  private final boolean inPlace;
  private final int abreast;

  /**
   * The doubles of a ring, and from one ring's start to the next: a site more, against aliasing.
   */
  private final int ringLength;

  private final int pitch;
  private final double[] rings;

  VectorFilter(Lines lines, ComplexField factors) {
    this.lines = lines;
    ComplexField planned = Padding.factors(factors);
    passes = RingPlan.passes(planned, SITE, FUSED).toArray(RingPlan.Pass[]::new);
    inPlace = planned.sites() == lines.points() && lines.stride() == 1;
    ringLength = Math.multiplyExact(planned.sites(), SITE);
    pitch = ringLength + SITE;
    abreast = abreast(lines.stride(), pitch);
    rings = new double[inPlace ? 0 : Lanes.PAD + abreast * pitch];
  }

  /** As many rings as lie side by side and fit one array. */
  static int abreast(int stride, int pitch) {
    return Math.min(Math.min(ABREAST, stride), Lanes.LARGEST_ARRAY / pitch);
  }

  @Override
  public void apply(double[] field) {
    for (int line = 0; line < lines.count(); ) {
      int start = Lanes.PAD + lines.firstSite(line) * SITE;
      int count = Math.min(abreast, lines.stride() - line % lines.stride());
      if (inPlace) {
        filterRing(field, start);
      } else {
        filterCopies(field, start, count);
      }
      line += count;
    }
  }

  private void filterCopies(double[] field, int start, int count) {
    int points = lines.points();
    int step = lines.stride() * SITE;
    int offset = lines.ringOffset() * SITE;
    for (int j = 0; j < points; j++) {
      copy(field, start + j * step, SITE, rings, Lanes.PAD + offset + j * SITE, pitch, count, 1);
    }
    for (int ring = Lanes.PAD; ring < Lanes.PAD + count * pitch; ring += pitch) {
      int end = ring + lines.ringSize() * SITE;
      if (lines.odd()) {
        Arrays.fill(rings, ring, ring + SITE, 0);
        Arrays.fill(rings, ring + (points + 1) * SITE, ring + (points + 2) * SITE, 0);
        copy(rings, ring + SITE, SITE, rings, end - SITE, -SITE, points, -1);
      }
      Arrays.fill(rings, end, ring + ringLength, 0);
      filterRing(rings, ring);
    }
    for (int j = 0; j < points; j++) {
      copy(rings, Lanes.PAD + offset + j * SITE, pitch, field, start + j * step, SITE, count, 1);
    }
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
      int sites,
      double sign) {
    for (int j = 0, s = from, t = to; j < sites; j++, s += fromStep, t += toStep) {
      DoubleVector.fromArray(DOUBLES, source, s).mul(sign).intoArray(target, t);
      DoubleVector.fromArray(DOUBLES, source, s + LANES).mul(sign).intoArray(target, t + LANES);
    }
  }
}
