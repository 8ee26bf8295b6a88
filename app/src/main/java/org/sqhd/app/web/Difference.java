package org.sqhd.app.web;

import java.util.List;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.result.Estimate;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Series;

/**
 * How two runs differ in one observable, over all the points and times that both have.
 *
 * <p>z = (a - b) / sqrt(σa² + σb²). Real and imaginary parts count as points of their own. Points
 * where a value is undefined are left out, and those with no error bar are left out of z. A figure
 * with no point to rest on is NaN.
 *
 * @param largest the largest |a - b|
 * @param withinTwo the share of points with |z| ≤ 2
 */
record Difference(int times, double largest, double rmsZ, double largestZ, double withinTwo) {
  /** An error below this share of the values' size is rounding, not an error bar. */
  private static final double ROUNDING = 1e-12;

  static Difference between(Series first, Series second) {
    List<Overlap.Pair> pairs = Overlap.pairs(first, second);
    Sums sums = new Sums(rounding(first), first.is(Quantity.PHASE));
    for (Overlap.Pair pair : pairs) {
      Frame a = first.frames().get(pair.first());
      Frame b = second.frames().get(pair.second());
      sums.add(a.real(), b.real());
      if (a.imaginary().isPresent() && b.imaginary().isPresent()) {
        sums.add(a.imaginary().get(), b.imaginary().get());
      }
    }
    return new Difference(
        pairs.size(),
        sums.defined ? sums.largest : Double.NaN,
        Math.sqrt(sums.squares / sums.withBars),
        sums.withBars > 0 ? sums.largestZ : Double.NaN,
        (double) sums.withinTwo / sums.withBars);
  }

  static boolean hasErrorBars(Series series) {
    return series.largestError() > rounding(series);
  }

  /** The root mean square of a frame's standard errors; 0 if it has no error bars. */
  static double noise(Series series, Frame frame) {
    double squares = 0;
    long count = 0;
    for (double error : frame.real().error()) {
      if (Double.isFinite(error)) {
        squares += error * error;
        count++;
      }
    }
    double noise = Math.sqrt(squares / count);
    return noise > rounding(series) ? noise : 0;
  }

  private static double rounding(Series series) {
    if (series.correlation()) {
      return ROUNDING;
    }
    double size = 0;
    for (Frame frame : series.frames()) {
      for (double value : frame.real().value()) {
        size = Double.isFinite(value) ? Math.max(size, Math.abs(value)) : size;
      }
    }
    return ROUNDING * size;
  }

  private static final class Sums {
    private final double rounding;
    private final boolean angles;
    private boolean defined;
    private double largest;
    private double largestZ;
    private double squares;
    private long withBars;
    private long withinTwo;

    Sums(double rounding, boolean angles) {
      this.rounding = rounding;
      this.angles = angles;
    }

    void add(Estimate a, Estimate b) {
      for (int i = 0; i < a.value().length; i++) {
        double signed = a.value()[i] - b.value()[i];
        double distance = Math.abs(angles ? Math.IEEEremainder(signed, 2 * Math.PI) : signed);
        if (!Double.isFinite(distance)) {
          continue;
        }
        defined = true;
        largest = Math.max(largest, distance);
        double bar = Math.hypot(a.error()[i], b.error()[i]);
        if (bar > rounding && Double.isFinite(bar)) {
          double z = distance / bar;
          withBars++;
          withinTwo += z <= 2 ? 1 : 0;
          squares += z * z;
          largestZ = Math.max(largestZ, z);
        }
      }
    }
  }
}
