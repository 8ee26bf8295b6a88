package org.sqhd.engine.accuracy.approximation;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.sqhd.engine.accuracy.approximation.Verdict.SeriesError;
import org.sqhd.engine.observable.SampleDiagnostics;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.result.Warning;

/** The words of {@link Approximation}'s warnings about a method. */
record ApproximationWarnings(Method method) {
  private static final int MOST_NAMED = 4;

  Warning measured(Verdict verdict, String reference) {
    String later =
        verdict.until().isEmpty()
            ? ""
            : String.format(
                Locale.ROOT,
                " That comparison ends at t = %.4g, and later the error may be far larger.",
                verdict.until().getAsDouble());
    return dropping("Against " + reference + " it is off " + list(verdict.errors()) + "." + later);
  }

  Warning estimated(List<SeriesError> errors) {
    return dropping("Judged by their size, it is off " + list(errors) + ".");
  }

  Warning estimated(double error) {
    return dropping("Judged by their size, its results may be off by " + share(error) + ".");
  }

  Warning unchecked() {
    return dropping("They may matter here, and the run is too large for sqhd to measure them.");
  }

  private Warning dropping(String finding) {
    boolean linear = method.phaseSpace() == Method.PhaseSpace.LINEARISED;
    String dropped =
        linear
            ? " drops the terms that are nonlinear in the fluctuations. "
            : " drops the quantum terms of third order. ";
    return new Warning("approximation", method.key() + dropped + finding)
        .offering(
            "Compare with %s.", Method.MASTER_EQUATION, Method.TWA, Method.POSITIVE_P, Method.MPS);
  }

  private static String list(List<SeriesError> errors) {
    String named =
        errors.stream()
            .limit(MOST_NAMED)
            .map(
                error ->
                    String.format(
                        Locale.ROOT,
                        "by %s%s in %s (first at t = %.4g)",
                        error.share() < 1 ? "about " : "",
                        share(error.share()),
                        error.series(),
                        error.from()))
            .collect(Collectors.joining(", "));
    int others = errors.size() - MOST_NAMED;
    return others > 0 ? named + ", and in " + others + " more" : named;
  }

  private static String share(double share) {
    return share < 1 ? Warning.percent(share) : "100% or more";
  }

  Warning populationGrowth(SampleDiagnostics worst) {
    return Warning.of(
        "population-growth",
        "Population growth reaches %.1f%% by t = %.4g. Past about 10%% the fluctuations are not"
            + " small, as %s assumes.",
        100 * worst.growth(),
        worst.time(),
        method.key());
  }

  Warning wignerOccupation(double atoms, long modes) {
    return Warning.of(
        "wigner-occupation",
        "%s has fewer atoms (%.3g) than modes (%d), so its noise is large, and its truncation may"
            + " not hold.",
        method.key(),
        atoms,
        modes);
  }
}
