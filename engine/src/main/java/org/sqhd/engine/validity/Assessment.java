package org.sqhd.engine.validity;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.sqhd.engine.observable.SampleDiagnostics;
import org.sqhd.engine.observable.SnapshotLayout;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Series;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.engine.state.PreparedState;
import org.sqhd.engine.state.Resolution;
import org.sqhd.engine.watch.InteractionEnergy;

/** Turns snapshots into results, with all that should be known before trusting them. */
public final class Assessment {
  private final Problem problem;
  private final PreparedState initial;
  private final SnapshotLayout layout;
  private final List<Warning> known;
  private final double potentialSpread;
  private final Resolution start;

  /** {@code known} are the method's own warnings. */
  public Assessment(
      Problem problem, PreparedState initial, SnapshotLayout layout, List<Warning> known) {
    this.problem = problem;
    this.initial = initial;
    this.layout = layout;
    this.known = known;
    start =
        initial
            .resolution()
            .worst(
                new Resolution(
                    0,
                    1,
                    new InteractionEnergy(problem.lattice(), problem.modelOfStep(0))
                        .largest(initial.densities(), 0),
                    0));
    potentialSpread = ResolutionWarnings.potentialSpread(problem, initial.density());
  }

  public Results results(List<Snapshot> totals) {
    List<Snapshot> filled = totals.stream().filter(total -> layout.count(total) > 0).toList();
    List<Series> series = filled.isEmpty() ? List.of() : layout.series(filled, observable -> true);
    List<SampleDiagnostics> vitals = filled.stream().map(layout::diagnostics).toList();
    Resolution resolution =
        vitals.stream().map(SampleDiagnostics::resolution).reduce(start, Resolution::worst);

    List<Warning> warnings = new ArrayList<>(known);
    ResolutionWarnings.grid(problem, resolution).ifPresent(warnings::add);
    ResolutionWarnings.step(problem, resolution, potentialSpread).ifPresent(warnings::add);
    MethodWarnings.density(problem, resolution).ifPresent(warnings::add);
    MethodWarnings.growth(problem.method(), vitals).ifPresent(warnings::add);
    MethodWarnings.dominance(vitals).ifPresent(warnings::add);
    if (problem.time().checkStep()) {
      MethodWarnings.stepError(series).ifPresent(warnings::add);
    }

    Map<String, Double> diagnostics = new TreeMap<>(initial.diagnostics());
    if (!vitals.isEmpty() && vitals.get(vitals.size() - 1).growth() != 0) {
      diagnostics.put("population_growth", vitals.get(vitals.size() - 1).growth());
    }
    return new Results(series, warnings, diagnostics);
  }
}
