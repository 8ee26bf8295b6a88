package org.sqhd.engine.result;

import java.util.List;
import java.util.Optional;

/**
 * An observable at one time.
 *
 * @param imaginary present for a complex observable
 * @param stepError the size of the time-step error, present with {@code time.check-step}
 * @param gridError the size of the change on a finer grid, present with {@code time.check-grid}
 */
public record Frame(
    double time,
    Estimate real,
    Optional<Estimate> imaginary,
    Optional<double[]> stepError,
    Optional<double[]> gridError) {
  public Frame(
      double time, Estimate real, Optional<Estimate> imaginary, Optional<double[]> stepError) {
    this(time, real, imaginary, stepError, Optional.empty());
  }

  public Frame withGridError(double[] change) {
    return new Frame(time, real, imaginary, stepError, Optional.of(change));
  }

  /** From the real part and any imaginary part, with no step error. */
  public static Frame of(double time, List<Estimate> parts) {
    return new Frame(time, parts.get(0), parts.stream().skip(1).findFirst(), Optional.empty());
  }

  /** The largest finite standard error of either part, or 0. */
  public double largestError() {
    return Math.max(largest(real.error()), imaginary.map(i -> largest(i.error())).orElse(0.0));
  }

  private static double largest(double[] errors) {
    double largest = 0;
    for (double error : errors) {
      if (Double.isFinite(error) && error > largest) {
        largest = error;
      }
    }
    return largest;
  }
}
