package org.sqhd.engine.convergence;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Frames;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Series;
import org.sqhd.engine.watch.Probes;

/**
 * Holds the errors of trial runs to what a problem allows: {@code tolerance} times an observable's
 * largest value, or a correlation's largest departure from 1; or, if that is more, {@code
 * samplingShare} of the sampling error that the whole ensemble will have.
 */
record Allowance(Problem problem, double tolerance, double samplingShare) {
  /** Richardson: a second-order scheme's error is 4/3 of its change when the step is halved. */
  private static final double RICHARDSON = 4.0 / 3;

  /** A density that was not asked for shows whether a trial went astray, and is held to this. */
  private static final double GUIDE_TOLERANCE = 0.03;

  /** A size below this share of its natural scale is rounding. */
  private static final double ROUNDING = 1e-10;

  /** The error of {@code coarse}, from a trial with twice its steps. */
  StepError of(Trial coarse, Trial fine) {
    if (coarse.brokeDown() != fine.brokeDown() || fine.results().series().isEmpty()) {
      return StepError.ASTRAY;
    }
    StepError worst = StepError.NONE;
    for (Series series : fine.results().series()) {
      List<Frame> others =
          coarse.results().find(series.name()).map(Series::frames).orElse(Frames.NONE);
      if (others.size() != series.frames().size()) {
        return StepError.ASTRAY;
      }
      IntFunction<double[]> errors =
          frame -> {
            double[] change =
                Changes.between(series, series.frames().get(frame), others.get(frame), i -> i);
            Arrays.setAll(change, i -> RICHARDSON * change[i]);
            return change;
          };
      worst = worst.worse(of(series, errors, fine.results(), 0, true));
    }
    return worst;
  }

  /** The error of a trial of that many trajectories, which checked its own step. */
  StepError of(Trial checked, double trajectories) {
    Results results = checked.results();
    if (results.series().stream().allMatch(series -> series.frames().size() < 2)) {
      return StepError.ASTRAY;
    }
    double planned = problem.ensemble().trajectories();
    for (Ensemble.Target target : problem.ensemble().target().stream().toList()) {
      double error =
          results.series().stream()
              .filter(series -> series.observable().equals(target.observable()))
              .mapToDouble(
                  series -> new Sizes(problem.lattice(), series, results.series()).samplingError())
              .max()
              .orElse(Double.POSITIVE_INFINITY);
      planned =
          Math.min(
              planned,
              Math.max(
                  trajectories,
                  trajectories * (error / target.error()) * (error / target.error())));
    }
    double sampling = samplingShare * Math.sqrt(trajectories / planned);
    return results.series().stream()
        .map(
            series ->
                of(
                    series,
                    frame -> series.frames().get(frame).stepError().orElse(new double[0]),
                    results,
                    sampling,
                    false))
        .reduce(StepError.NONE, StepError::worse);
  }

  private StepError of(
      Series series, IntFunction<double[]> errors, Results all, double sampling, boolean finer) {
    Sizes sizes = new Sizes(problem.lattice(), series, all.series());
    double error = sizes.largest(errors);
    double size = sizes.value();
    double scatter = sizes.samplingError();
    boolean pure = series.correlation() || series.is(Quantity.PHASE);
    boolean noise =
        pure ? error < 10 * ROUNDING : error > 0.1 * size && size < ROUNDING * scale(all);
    // What falls with the step, as the current of a stationary state does, is 0 and has no size.
    boolean vanishes = finer && error > 2.5 * size && !series.is(Quantity.DENSITY);
    if (error == 0 || noise || vanishes) {
      return StepError.NONE;
    }
    boolean asked =
        !series.is(Quantity.DENSITY) || problem.output().find(series.observable()).isPresent();
    double allowed =
        Math.max(
            (asked ? tolerance : Math.max(tolerance, GUIDE_TOLERANCE)) * size, sampling * scatter);
    return new StepError(
        series.name(), error / allowed, error / size, error / Math.max(size, scatter));
  }

  /** Above the atoms and their density in any units, to tell rounding from a small result. */
  private double scale(Results all) {
    double[] density =
        all.find(Quantity.DENSITY.key()).orElseThrow().frames().get(0).real().value();
    return Math.max(
        1, Math.max(problem.lattice().integrate(density), density[Probes.peak(density)]));
  }
}
