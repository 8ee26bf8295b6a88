package org.sqhd.engine.accuracy.approximation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.sqhd.engine.accuracy.approximation.SeriesDifferences.Row;
import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.fock.FockSolution;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Output;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.result.Estimate;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Series;

/**
 * A problem's series by a theory that keeps what its method drops, to hold a run's own to.
 *
 * @param floors by name, the size of a series that a symmetry makes zero
 * @param until the last time at which they hold
 * @param whole whether that is the end
 */
record ExactSeries(List<Series> series, Map<String, Double> floors, double until, boolean whole) {
  /** Multiplications: about a second's. */
  private static final double FOCK_BUDGET = 0x1p31;

  private static final int MOST_SAMPLES = 32;

  private static final long FEWEST_TRAJECTORIES = 1 << 10;
  private static final long MOST_TRAJECTORIES = 1 << 13;

  /** Positive-P's noise needs these steps, however few the run's own method does. */
  private static final int FEWEST_STEPS = 200;

  /** Positive-P is biased shortly before a spike, and is believed for this share of the time. */
  private static final double BEFORE_SPIKE = 0.7;

  /** By the master equation, as far as that is cheap. */
  static Optional<ExactSeries> inFockSpace(Discretisation run) {
    Problem problem = run.problem();
    if (!FockSolution.suits(problem, run.initial())) {
      return Optional.empty();
    }
    FockSolution solution =
        FockSolution.of(
            problem,
            run.initial().meanFields(),
            Pilots.samples(problem.time(), MOST_SAMPLES),
            FOCK_BUDGET);
    Map<String, Double> floors =
        IntStream.range(0, solution.series().size())
            .boxed()
            .collect(
                Collectors.toMap(
                    i -> solution.series().get(i).name(),
                    i -> change(solution.series().get(i), solution.disturbed().get(i))));
    List<Series> series =
        IntStream.range(0, solution.series().size())
            .mapToObj(i -> withErrors(solution.series().get(i), solution.clipped().get(i)))
            .toList();
    return Optional.of(new ExactSeries(series, floors, problem.time().end(), solution.whole()));
  }

  /** With half its distance from another as its standard error. */
  private static Series withErrors(Series series, Series other) {
    List<Frame> frames = new ArrayList<>();
    for (int i = 0; i < series.frames().size(); i++) {
      Frame frame = series.frames().get(i);
      double[] values = frame.real().value();
      double[] errors =
          SeriesDifferences.difference(series, values, other.frames().get(i).real().value());
      Arrays.setAll(errors, entry -> Math.abs(errors[entry]) / 2);
      frames.add(
          new Frame(
              frame.time(), new Estimate(values, errors), frame.imaginary(), Optional.empty()));
    }
    return new Series(series.name(), series.observable(), series.axes(), frames);
  }

  private static double change(Series series, Series disturbed) {
    double change = series.correlation() ? FockSolution.LEAST_DEPARTURE : 0;
    for (int i = 0; i < series.frames().size(); i++) {
      Row row = row(series, disturbed.frames().get(i), series.frames().get(i));
      change = Math.max(change, SeriesDifferences.largest(row.difference(), 0));
    }
    return change;
  }

  /**
   * By positive-P, if it takes the problem and enough trajectories are cheap.
   *
   * @param share of those that can be afforded
   */
  static Optional<ExactSeries> byPositiveP(
      Discretisation run, Predicate<Problem> runnable, double share) {
    Problem problem = inPositiveP(run.problem());
    long trajectories = (long) (share * affordable(problem));
    if (affordable(problem) < FEWEST_TRAJECTORIES || !runnable.test(problem)) {
      return Optional.empty();
    }
    Ensemble ensemble = new Ensemble(trajectories, Pilots.SEED, Optional.empty());
    double end = problem.time().end();
    return Pilots.run(problem.withEnsemble(ensemble), run)
        .map(
            trial -> {
              List<Series> series = trial.results().series();
              double reached =
                  series.stream()
                      .flatMapToDouble(one -> Arrays.stream(one.frames().times()))
                      .max()
                      .orElse(0);
              boolean spiked = trial.brokeDown() || reached < end * (1 - 1e-9);
              boolean heavyTails =
                  trial.results().warnings().stream()
                      .anyMatch(warning -> warning.topic().equals("dominant-trajectory"));
              return new ExactSeries(
                  series,
                  series.stream()
                      .collect(Collectors.toMap(Series::name, one -> floor(one, trajectories))),
                  spiked ? BEFORE_SPIKE * reached : reached,
                  !spiked && !heavyTails);
            });
  }

  /** The density of the whole mean-field equation, for a method that linearises that too. */
  static ExactSeries ofMeanField(Discretisation run, List<Series> own) {
    TimeGrid time = run.problem().time();
    List<Series> series = new ArrayList<>();
    for (Series density : own.stream().filter(one -> one.is(Quantity.DENSITY)).toList()) {
      List<Frame> frames =
          Arrays.stream(Pilots.samples(time, MOST_SAMPLES))
              .mapToObj(
                  sample -> {
                    double[] values = run.meanFields().apply(sample).get(0).density();
                    return Frame.of(time.sampleTime(sample), List.of(Estimate.exact(values)));
                  })
              .toList();
      series.add(new Series(density.name(), density.observable(), density.axes(), frames));
    }
    return new ExactSeries(series, Map.of(), time.end(), false);
  }

  /** Whether either theory may be cheap enough. */
  static boolean withinReach(Discretisation run) {
    return FockSolution.suits(run.problem(), run.initial())
        || affordable(inPositiveP(run.problem())) >= FEWEST_TRAJECTORIES;
  }

  private static Problem inPositiveP(Problem problem) {
    Problem pilot = Pilots.comparable(problem).withMethod(Method.POSITIVE_P);
    return pilot.withTime(Pilots.steps(pilot, FEWEST_STEPS));
  }

  private static long affordable(Problem pilot) {
    double cost = 2 * Pilots.cost(pilot, pilot.time().samples());
    return (long) Math.min(MOST_TRAJECTORIES, Pilots.LEAST_BUDGET / cost);
  }

  private static double floor(Series series, long trajectories) {
    return Math.max(
        series.correlation() ? FockSolution.LEAST_DEPARTURE : 0,
        Pilots.floor(series.largestError(), trajectories));
  }

  /** Judges those of a run's series, from that many trajectories if it samples. */
  Verdict judge(Output output, List<Series> run, double trajectories) {
    SeriesDifferences comparison = new SeriesDifferences(output, trajectories - 1);
    double compared = 0;
    double end = 0;
    for (Series exact : series) {
      for (Series own : run) {
        if (own.name().equals(exact.name())) {
          List<Row> rows = rows(own, exact);
          comparison.add(own, rows, floors.getOrDefault(own.name(), 0.0));
          compared = rows.stream().mapToDouble(Row::time).reduce(compared, Math::max);
          end = Arrays.stream(own.frames().times()).reduce(end, Math::max);
        }
      }
    }
    Verdict verdict = comparison.verdict(false);
    if (whole) {
      return verdict;
    }
    return compared < end * (1 - 1e-9) ? verdict.endingAt(compared) : verdict.partial();
  }

  private List<Row> rows(Series own, Series exact) {
    double[] times = own.frames().times();
    double rounding = 1e-12 * until;
    List<Row> rows = new ArrayList<>();
    int at = 0;
    for (Frame frame : exact.frames()) {
      while (at < times.length && times[at] < frame.time() - rounding) {
        at++;
      }
      if (at < times.length && times[at] <= Math.min(frame.time(), until) + rounding) {
        rows.add(row(own, own.frames().get(at), frame));
      }
    }
    return rows;
  }

  private static Row row(Series series, Frame own, Frame exact) {
    Estimate a = SeriesDifferences.entries(series, own);
    Estimate b = SeriesDifferences.entries(series, exact);
    double[] difference = SeriesDifferences.difference(series, a.value(), b.value());
    double[] error = new double[difference.length];
    Arrays.setAll(error, i -> Math.sqrt(a.error()[i] * a.error()[i] + b.error()[i] * b.error()[i]));
    return new Row(exact.time(), b, new Estimate(difference, error));
  }
}
