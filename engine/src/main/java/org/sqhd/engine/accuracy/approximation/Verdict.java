package org.sqhd.engine.accuracy.approximation;

import java.util.List;
import java.util.OptionalDouble;

/**
 * What a comparison with a better theory showed.
 *
 * @param errors of the series that are wrong, the worst first
 * @param sound whether every series is known to be right, at all times
 * @param until the last time that was compared, if the run goes on beyond it
 */
record Verdict(List<SeriesError> errors, boolean sound, OptionalDouble until) {
  static final Verdict OPEN = new Verdict(List.of(), false);

  /**
   * The error of a series.
   *
   * @param share the largest, over the series' size
   * @param from the first time at which it counted as wrong
   */
  record SeriesError(String series, double share, double from) {}

  Verdict(List<SeriesError> errors, boolean sound) {
    this(errors, sound, OptionalDouble.empty());
  }

  boolean wrong() {
    return !errors.isEmpty();
  }

  /** For a comparison that left out some times or series. */
  Verdict partial() {
    return new Verdict(errors, false);
  }

  /** For one that ended at that time, before the run did. */
  Verdict endingAt(double time) {
    return new Verdict(errors, false, OptionalDouble.of(time));
  }
}
