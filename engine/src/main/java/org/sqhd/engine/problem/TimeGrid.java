package org.sqhd.engine.problem;

import java.math.BigDecimal;
import java.math.RoundingMode;

/**
 * Equal steps from 0 to {@code end}, with output at {@code samples} + 1 times.
 *
 * @param checkStep whether to estimate the step error by also integrating at half the step
 */
public record TimeGrid(double end, int steps, int samples, boolean checkStep) {
  /** The most that a problem may ask for; the step check takes twice as many. */
  public static final int MAX_STEPS = 1_000_000_000;

  public TimeGrid {
    if (!(end > 0) || Double.isInfinite(end)) {
      throw new IllegalArgumentException("the end time must be positive and finite");
    }
    if (samples < 1 || steps < 1 || steps > 2 * MAX_STEPS || steps % samples != 0) {
      throw new IllegalArgumentException("steps must be a positive multiple of samples");
    }
  }

  /** The same samples at half the step. */
  public TimeGrid refined() {
    return new TimeGrid(end, 2 * steps, samples, checkStep);
  }

  /** Δt. */
  public double step() {
    return end / steps;
  }

  public int stepsPerSample() {
    return steps / samples;
  }

  /** The time of a sample, rounded in decimal so that 3/10 of 0.001 prints as 0.0003. */
  public double sampleTime(int sample) {
    BigDecimal product = BigDecimal.valueOf(end).multiply(BigDecimal.valueOf(sample));
    return product
        .divide(BigDecimal.valueOf(samples), product.scale() + 40, RoundingMode.HALF_EVEN)
        .doubleValue();
  }

  /** The middle of a step; steps are numbered from 1. */
  public double midpoint(int step) {
    return (step - 0.5) * step();
  }

  /** How many samples, t = 0 included, are complete before step number {@code horizon}. */
  public int samplesBefore(int horizon) {
    return horizon < 1 ? 0 : Math.min(samples, (horizon - 1) / stepsPerSample()) + 1;
  }
}
