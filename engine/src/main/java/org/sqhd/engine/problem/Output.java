package org.sqhd.engine.problem;

import java.util.List;

/** What to measure, and at which samples to keep the g1 and g2 matrices. */
public record Output(List<Observable> observables, MatrixSamples matrixSamples) {
  public Output {
    observables = observables.stream().distinct().toList();
    if (observables.isEmpty()) {
      throw new IllegalArgumentException("at least one observable is needed");
    }
  }

  /** When matrices are kept. */
  public enum MatrixSamples {
    LAST,
    ALL
  }

  public boolean wants(Observable observable) {
    return observables.contains(observable);
  }

  /** Whether an observable is recorded at a sample. */
  public boolean keeps(Observable observable, int sample, TimeGrid time) {
    return !observable.matrix() || matrixSamples == MatrixSamples.ALL || sample == time.samples();
  }
}
