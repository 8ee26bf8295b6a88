package org.sqhd.engine.convergence;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.result.Frame;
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

  /** Ratios and phases are left out where the density is below this share of its peak. */
  private static final double THIN = 1e-3;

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
          coarse.results().find(series.name()).map(Series::frames).orElse(List.of());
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
                  series ->
                      largest(series, results, frame -> series.frames().get(frame).real().error()))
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
    List<Frame> frames = series.frames();
    double error = largest(series, all, errors);
    double size = largest(series, all, frame -> departures(series, frames.get(frame)));
    double scatter = largest(series, all, frame -> frames.get(frame).real().error());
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

  private static double[] departures(Series series, Frame frame) {
    double[] sizes = frame.real().value().clone();
    for (int i = 0; i < sizes.length; i++) {
      double re = sizes[i] - (series.correlation() ? 1 : 0);
      double im = frame.imaginary().isPresent() ? frame.imaginary().get().value()[i] : 0;
      sizes[i] = Math.sqrt(re * re + im * im);
    }
    return sizes;
  }

  /** The largest finite one of a series' numbers, where they mean something. */
  private double largest(Series series, Results all, IntFunction<double[]> numbers) {
    boolean ratio =
        (series.correlation() || series.is(Quantity.PHASE) || series.is(Quantity.VELOCITY))
            && series.quantity().orElseThrow().domain() == Quantity.Domain.SITES;
    boolean mirrored = series.is(Quantity.G1_OPPOSITE) || series.is(Quantity.G2_OPPOSITE);
    String prefix = series.observable().substring(0, series.observable().indexOf('.') + 1);
    Optional<Series> densities = all.find(prefix + Quantity.DENSITY.key()).filter(found -> ratio);
    double largest = 0;
    for (int frame = 0; frame < series.frames().size(); frame++) {
      double[] values = numbers.apply(frame);
      double[] density =
          densities.isPresent()
              ? densities.get().frames().get(frame).real().value()
              : new double[0];
      double thin = density.length == 0 ? 0 : THIN * density[Probes.peak(density)];
      for (int i = 0; i < values.length; i++) {
        boolean meant =
            density.length == 0
                || (density[i] > thin
                    && (!mirrored || density[problem.lattice().opposite(i)] > thin));
        if (meant && Double.isFinite(values[i])) {
          largest = Math.max(largest, values[i]);
        }
      }
    }
    return largest;
  }
}
