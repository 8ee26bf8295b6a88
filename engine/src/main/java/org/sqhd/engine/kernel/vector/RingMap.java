package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.LANES;
import static org.sqhd.engine.kernel.vector.Simd.SITE;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.Padding;
import org.sqhd.engine.kernel.RingPlan;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.numerics.fourier.Fft;
import org.sqhd.engine.numerics.fourier.Lines;

/**
 * A filter or a Fourier transform of one line in each lane, in place in a contiguous ring. Threads
 * may share it.
 */
final class RingMap {
  /**
   * Fused passes need the 32 registers of AVX-512. With 16 they spill, which is slow, and several
   * times slower when a spill straddles two pages of the stack.
   */
  private static final boolean FUSED = LANES == Lanes.MOST;

  private static final double[] NONE = new double[0];

  private final Lines lines;
  private final RingPlan.Pass[] passes;

  /** The doubles of the ring that the passes work on. */
  private final int length;

  /** (re, im) that multiply each point before and after the passes; empty if there are none. */
  private final double[] chirp;

  private final int[] results;

  /** Whether it starts from a line, which it must extend to the ring. */
  private final boolean extending;

  /** To modes and back, with the place at which each mode lies between the two. */
  record Transform(RingMap there, RingMap back, int[] placeOfMode) {}

  private RingMap(
      Lines lines,
      int size,
      List<RingPlan.Pass> passes,
      double[] chirp,
      IntUnaryOperator resultPoint) {
    this(lines, size, passes, chirp, resultPoint, true);
  }

  private RingMap(
      Lines lines,
      int size,
      List<RingPlan.Pass> passes,
      double[] chirp,
      IntUnaryOperator resultPoint,
      boolean extending) {
    this.extending = extending;
    this.lines = lines;
    this.passes =
        passes.stream().map(pass -> pass.withTables(Simd::pack)).toArray(RingPlan.Pass[]::new);
    this.chirp = chirp;
    length = Math.multiplyExact(size, SITE);
    results = new int[lines.points()];
    Arrays.setAll(results, j -> resultPoint.applyAsInt(lines.ringOffset() + j) * SITE);
  }

  /** With a factor for each plane wave of the ring, in FFT order. */
  static RingMap filter(Lines lines, ComplexField factors) {
    ComplexField padded = Padding.factors(factors);
    return new RingMap(
        lines, padded.sites(), RingPlan.passes(padded, SITE, FUSED), NONE, point -> point);
  }

  /** To the plane waves of the line's ring, padded to a smooth size, and back, short of 1/size. */
  static Transform ofRing(Lines lines, int size) {
    RingPlan.Transform plan = RingPlan.transform(size, SITE, FUSED);
    return new Transform(
        new RingMap(lines, size, plan.passes(), NONE, point -> point),
        new RingMap(lines, size, plan.inverse(), NONE, point -> point, false),
        plan.pointOfMode());
  }

  /** To the line's modes in the cheapest order and back, short of {@link #normalisation}. */
  static Transform ofLine(Lines lines) {
    return !lines.odd() && RingPlan.smooth(lines.points())
        ? ofRing(lines, lines.points())
        : new Transform(
            transform(lines, true),
            transform(lines, false),
            IntStream.range(0, lines.points()).toArray());
  }

  /**
   * To the line's modes in their own order or back, short of {@link #normalisation}. The forward
   * transform taken twice reverses a ring, and so negates an odd one.
   */
  static RingMap transform(Lines lines, boolean toModes) {
    int n = lines.ringSize();
    boolean forward = toModes || lines.odd();
    if (RingPlan.smooth(n)) {
      RingPlan.Transform plan = RingPlan.transform(n, SITE, FUSED);
      return new RingMap(
          lines, n, plan.passes(), NONE, j -> plan.pointOfMode()[forward ? j : (n - j) % n]);
    }
    // Bluestein: with w(j) = exp(∓iπj²/n), F(k) = w(k) Σ f(j) w(j) conj w(k - j).
    int size = Padding.size(n, true);
    double[] chirp = new double[2 * n];
    double[] response = new double[2 * size];
    for (int j = 0; j < n; j++) {
      double angle = Math.PI * ((long) j * j % (2L * n)) / n;
      chirp[2 * j] = FastMath.cos(angle);
      chirp[2 * j + 1] = (forward ? -1 : 1) * FastMath.sin(angle);
      for (int lag : new int[] {j, (size - j) % size}) {
        response[2 * lag] = chirp[2 * j];
        response[2 * lag + 1] = -chirp[2 * j + 1];
      }
    }
    new Fft(size).forward(response);
    ComplexField factors = ComplexField.zeros(size);
    Arrays.setAll(factors.re(), k -> response[2 * k]);
    Arrays.setAll(factors.im(), k -> response[2 * k + 1]);
    return new RingMap(lines, size, RingPlan.passes(factors, SITE, FUSED), chirp, point -> point);
  }

  /** What undoes a {@link #transform} to the modes of these axes and back. */
  static double normalisation(List<Lines> axes) {
    double product = 1;
    for (Lines lines : axes) {
      product *= lines.odd() ? -lines.ringSize() : lines.ringSize();
    }
    return 1 / product;
  }

  Lines lines() {
    return lines;
  }

  List<RingPlan.Pass> passes() {
    return List.of(passes);
  }

  /** From one ring's start to the next: a site more than it needs, against aliasing. */
  int pitch() {
    return length + SITE;
  }

  /** Where in the ring the line's first site goes. The others follow it. */
  int input() {
    return lines.ringOffset() * SITE;
  }

  /** Where in the ring each of the line's results is left. */
  int[] results() {
    return results;
  }

  /** Whether each result is left where its site went. */
  boolean keepsOrder() {
    return IntStream.range(0, results.length).allMatch(j -> results[j] == input() + j * SITE);
  }

  /** Whether, besides, the ring is just the line. */
  boolean inPlace() {
    return length == results.length * SITE && keepsOrder();
  }

  void apply(double[] data, int ring) {
    if (extending) {
      extend(data, ring);
    }
    Tiles.multiplyBySite(data, ring, chirp);
    for (RingPlan.Pass pass : passes) {
      Butterflies.apply(pass, data, ring);
    }
    Tiles.multiplyBySite(data, ring, chirp);
  }

  private void extend(double[] data, int ring) {
    int end = ring + lines.ringSize() * SITE;
    if (lines.odd()) {
      int points = lines.points();
      Arrays.fill(data, ring, ring + SITE, 0);
      Arrays.fill(data, ring + (points + 1) * SITE, ring + (points + 2) * SITE, 0);
      Tiles.copy(data, ring + SITE, SITE, data, end - SITE, -SITE, points, -1);
    }
    Arrays.fill(data, end, ring + length, 0);
  }
}
