package org.sqhd.engine.observable;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.sqhd.engine.result.Estimate;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.statistics.Moments;

/**
 * A function of the means of a few variables, entry by entry.
 *
 * @param sampler fills values[variable][entry]
 */
record SiteMeasure(int entries, int variables, Sampler sampler, Formula formula)
    implements Measure {
  @FunctionalInterface
  interface Sampler {
    void sample(Reading reading, double[][] values);
  }

  @FunctionalInterface
  interface Formula {
    /** Returns the value at these means, and fills in its gradient. */
    double apply(double[] means, double[] gradient);
  }

  /** The plain mean of a field. */
  static SiteMeasure mean(int entries, Function<Reading, double[]> field) {
    return mean(entries, (reading, values) -> copy(field.apply(reading), values[0]));
  }

  /** The plain mean of a number. */
  static SiteMeasure scalar(ToDoubleFunction<Reading> number) {
    return mean(1, (reading, values) -> values[0][0] = number.applyAsDouble(reading));
  }

  static SiteMeasure mean(int entries, Sampler sampler) {
    return new SiteMeasure(
        entries,
        1,
        sampler,
        (means, gradient) -> {
          gradient[0] = 1;
          return means[0];
        });
  }

  static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, from.length);
  }

  @Override
  public Shape shape() {
    return new Shape(1, entries, variables);
  }

  @Override
  public void evaluate(Reading reading, int row, double[][] values, Workspace workspace) {
    sampler.sample(reading, values);
  }

  @Override
  public Frame estimate(Moments moments, double time) {
    Estimate estimate = new Estimate(new double[entries], new double[entries]);
    double[] means = new double[variables];
    double[] gradient = new double[variables];
    for (int entry = 0; entry < entries; entry++) {
      for (int k = 0; k < variables; k++) {
        means[k] = moments.mean(0, entry, k);
      }
      double value = formula.apply(means, gradient);
      estimate.value()[entry] = value;
      estimate.error()[entry] = Double.isNaN(value) ? value : moments.error(0, entry, gradient);
    }
    return new Frame(time, estimate, Optional.empty(), Optional.empty());
  }
}
