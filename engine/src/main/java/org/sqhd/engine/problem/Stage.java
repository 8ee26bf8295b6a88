package org.sqhd.engine.problem;

/**
 * A stretch of equal steps, with output after each of {@code samples} equal parts.
 *
 * @param imaginary whether it runs in imaginary time, at fixed atom numbers
 * @param automatic whether the steps are still to be chosen; until then there is one for each
 *     sample
 */
public record Stage(double duration, int steps, int samples, boolean imaginary, boolean automatic) {
  /** The only stage of a run that gives the initial state alone. */
  public static final Stage NONE = new Stage(0, 0, 0, false);

  public Stage {
    if (duration != 0 || steps != 0 || samples != 0) {
      if (!(duration > 0) || Double.isInfinite(duration)) {
        throw new IllegalArgumentException("the end time must be positive and finite");
      }
      if (samples < 1 || steps < 1 || steps % samples != 0) {
        throw new IllegalArgumentException("steps must be a positive multiple of samples");
      }
    }
  }

  public Stage(double duration, int steps, int samples, boolean imaginary) {
    this(duration, steps, samples, imaginary, false);
  }

  /** A stage whose steps are to be chosen. */
  public static Stage automatic(double duration, int samples, boolean imaginary) {
    return new Stage(duration, samples, samples, imaginary, true);
  }

  /** Δt. */
  public double step() {
    return steps == 0 ? 0 : duration / steps;
  }

  public int stepsPerSample() {
    return steps == 0 ? 1 : steps / samples;
  }

  public Stage withSteps(int other) {
    return new Stage(duration, other, samples, imaginary);
  }
}
