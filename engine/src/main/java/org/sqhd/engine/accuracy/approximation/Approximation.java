package org.sqhd.engine.accuracy.approximation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.sqhd.engine.accuracy.approximation.Verdict.SeriesError;
import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.ensemble.Review;
import org.sqhd.engine.method.field.HandOver;
import org.sqhd.engine.observable.SampleDiagnostics;
import org.sqhd.engine.observable.operator.Lazy;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Method.PhaseSpace;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.result.Series;
import org.sqhd.engine.result.Warning;

/**
 * Warns when the terms that a linear method or truncated Wigner drops move a series that was asked
 * for. Their effect is measured by the first theory that keeps them, is cheap enough, and settles
 * the matter: the master equation, positive-P, or for a linear method a {@link WignerPilot}. If
 * none does, it is estimated from their size. Each is a function of the problem alone, and is found
 * once, when there are first results to judge.
 */
final class Approximation implements Review {
  /** The share of positive-P's trajectories that is tried first. */
  private static final double FIRST_TRY = 0.125;

  /** The share of the run that a pilot may take, where nothing else would judge a series. */
  private static final double INDISPENSABLE = 0.25;

  /** A theory that keeps the dropped terms, with its name in a message. */
  private record Reference(String name, Supplier<Verdict> verdict) {}

  private final Discretisation run;
  private final Problem problem;
  private final boolean linear;
  private final Nonlinearity nonlinearity;
  private final ApproximationWarnings messages;

  /** The observables that the method does not give exactly. */
  private final List<Observable> approximated;

  private final WignerTruncation truncation;
  private final Lazy<Optional<ExactSeries>> masterEquation;
  private final List<Lazy<Optional<ExactSeries>>> positiveP;
  private final Lazy<Optional<WignerPilot>> wigner;
  private final Lazy<Verdict> byWigner;

  Approximation(Discretisation run, Predicate<Problem> runnable) {
    this.run = run;
    problem = run.problem();
    linear = problem.method().phaseSpace() == PhaseSpace.LINEARISED;
    nonlinearity = new Nonlinearity(problem);
    messages = new ApproximationWarnings(problem.method());
    truncation = new WignerTruncation(run, nonlinearity);
    boolean gaussian = nonlinearity.absent();
    approximated =
        problem.output().observables().stream()
            .filter(observable -> observable.domain() != Quantity.Domain.SHOTS)
            .filter(observable -> !gaussian || expanded(observable))
            .filter(
                observable -> linear || observable != Quantity.NUMBER || !truncation.keepsAtoms())
            .toList();
    masterEquation = new Lazy<>(() -> ExactSeries.inFockSpace(run));
    positiveP =
        Stream.of(FIRST_TRY, 1.0)
            .map(share -> new Lazy<>(() -> ExactSeries.byPositiveP(run, runnable, share)))
            .toList();
    wigner = new Lazy<>(() -> WignerPilot.of(run, approximated));
    byWigner = new Lazy<>(() -> wigner.get().map(WignerPilot::measure).orElse(Verdict.OPEN));
  }

  static boolean concerns(Method method) {
    return method.phaseSpace() == PhaseSpace.LINEARISED || method.phaseSpace() == PhaseSpace.WIGNER;
  }

  /** Whether the method expands the observable itself, and so errs even in a Gaussian state. */
  private boolean expanded(Observable observable) {
    return linear
        && (problem.method().hydrodynamic()
            || (observable.correlation() && !observable.is(Quantity.Trait.WICK)));
  }

  @Override
  public List<Warning> warnings(List<Series> all, List<SampleDiagnostics> samples) {
    if (approximated.isEmpty()
        || problem.time().steps() == 0
        || (samples.size() < 2
            && HandOver.trajectories(problem) * Pilots.cost(problem, 0) > Pilots.LEAST_BUDGET)
        || (!linear && truncation.bound() < WignerTruncation.NEGLIGIBLE)) {
      return List.of();
    }
    if (samples.size() < 2) {
      boolean known = !linear && truncation.keepsAtoms() && !ExactSeries.withinReach(run);
      return known ? estimatedTruncation() : List.of();
    }
    List<Series> series =
        all.stream()
            .filter(
                one ->
                    approximated.stream()
                        .anyMatch(o -> !Pilots.ofOneMethod(o) && o.key().equals(one.observable())))
            .toList();
    if (series.isEmpty() && !linear) {
      return estimatedTruncation();
    }
    double trajectories =
        problem.sampled()
            ? samples.get(samples.size() - 1).trajectories()
            : Double.POSITIVE_INFINITY;
    for (Reference reference : references(series, samples, trajectories)) {
      Verdict verdict = reference.verdict.get();
      if (verdict.sound()) {
        // No other method has checked what spans times, so for that the estimate stands.
        if (approximated.stream().noneMatch(Observable::spansTimes)) {
          return List.of();
        }
        break;
      }
      if (verdict.wrong()) {
        return withCause(messages.measured(verdict, reference.name), samples);
      }
    }
    return linear ? estimatedNextOrder(series, samples, trajectories) : estimatedTruncation();
  }

  private List<Reference> references(
      List<Series> series, List<SampleDiagnostics> samples, double trajectories) {
    List<Reference> references = new ArrayList<>();
    references.add(
        new Reference("the master equation", () -> judged(masterEquation, series, trajectories)));
    if (problem.method() == Method.LOW_ENERGY || problem.method() == Method.LUTTINGER) {
      references.add(
          new Reference(
              "the whole mean field",
              () ->
                  ExactSeries.ofMeanField(run, series)
                      .judge(problem.output(), series, trajectories)));
    }
    for (Lazy<Optional<ExactSeries>> pilot : positiveP) {
      references.add(
          new Reference(
              "a small positive-P run",
              () -> positivePIsWorthwhile() ? judged(pilot, series, trajectories) : Verdict.OPEN));
    }
    references.add(
        new Reference(
            "a small Wigner run",
            () -> linear && wignerIsWorthwhile(samples) ? byWigner.get() : Verdict.OPEN));
    return references;
  }

  private Verdict judged(
      Lazy<Optional<ExactSeries>> exact, List<Series> series, double trajectories) {
    return exact
        .get()
        .map(found -> found.judge(problem.output(), series, trajectories))
        .orElse(Verdict.OPEN);
  }

  /** Where few atoms share a cell, Wigner's noise is large and its truncation may fail too. */
  private boolean positivePIsWorthwhile() {
    double doubtful = linear ? SeriesDifferences.WRONG : 2 * WignerTruncation.NOTICEABLE;
    return masterEquation.get().filter(ExactSeries::whole).isEmpty()
        && ((linear && truncation.dilute()) || truncation.error(approximated) > doubtful);
  }

  /** {@link Linearity} says nothing of a measure, nor of a gas with no mean field. */
  private boolean wignerIsWorthwhile(List<SampleDiagnostics> samples) {
    double cost = wigner.get().map(WignerPilot::leastCost).orElse(Double.POSITIVE_INFINITY);
    boolean alone =
        approximated.stream().anyMatch(observable -> observable.quantity().isEmpty())
            || withoutMeanField(samples);
    if (alone) {
      double share = Math.min(Pilots.MOST_BUDGET, INDISPENSABLE * Pilots.costOfRun(problem));
      return cost <= Math.max(Pilots.budget(problem), share);
    }
    return cost <= Pilots.budget(problem)
        && !truncation.dilute()
        && truncation.error(approximated) < SeriesDifferences.TOLERATED;
  }

  private boolean withoutMeanField(List<SampleDiagnostics> samples) {
    return run.initial().peakDensity() == 0 && samples.stream().allMatch(at -> at.growth() == 0);
  }

  /** Whether the next order may matter, though it could be neither measured nor estimated. */
  private boolean unchecked(List<SampleDiagnostics> samples) {
    if (nonlinearity.absent() || wignerIsWorthwhile(samples)) {
      return false;
    }
    return withoutMeanField(samples)
        || (approximated.stream()
                .filter(each -> !each.expectations().isEmpty())
                .anyMatch(WignerTruncation::correlates)
            && Linearity.mayMoveVariances(samples, truncation.atoms()));
  }

  /** A gas with fewer atoms than modes is warned of from a smaller error on. */
  private List<Warning> estimatedTruncation() {
    double error = truncation.error(approximated);
    if (error >= SeriesDifferences.WRONG) {
      return withCause(messages.estimated(error), List.of());
    }
    return error >= WignerTruncation.NOTICEABLE ? cause(List.of()).stream().toList() : List.of();
  }

  private List<Warning> estimatedNextOrder(
      List<Series> series, List<SampleDiagnostics> samples, double trajectories) {
    List<SeriesError> errors = Linearity.excessBunching(run, series, trajectories);
    Optional<Warning> warning =
        errors.isEmpty()
            ? Linearity.excessGrowth(samples).map(at -> messages.estimated(at.growth()))
            : Optional.of(messages.estimated(errors));
    return warning
        .or(() -> unchecked(samples) ? Optional.of(messages.unchecked()) : Optional.empty())
        .map(found -> withCause(found, samples))
        .orElse(List.of());
  }

  private List<Warning> withCause(Warning warning, List<SampleDiagnostics> samples) {
    return Stream.concat(Stream.of(warning), cause(samples).stream()).toList();
  }

  /** The warning that names the cause, where that is a plain one. */
  private Optional<Warning> cause(List<SampleDiagnostics> samples) {
    if (linear) {
      return Linearity.excessGrowth(samples).map(messages::populationGrowth);
    }
    long modes = Pilots.modes(problem);
    return truncation.atoms() < modes * (1 - 1e-9)
        ? Optional.of(messages.wignerOccupation(truncation.atoms(), modes))
        : Optional.empty();
  }
}
