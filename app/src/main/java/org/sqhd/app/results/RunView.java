package org.sqhd.app.results;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.sqhd.actors.ConvergencePoint;
import org.sqhd.actors.Estimates;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunStatus;
import org.sqhd.config.Scenario;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.Simulation;

/** Describes a run in this process by summaries and records. Any thread may ask. */
public final class RunView {
  private final Run run;
  private final Problem problem;
  private final String name;
  private final Optional<Warning> fallback;

  /** The warnings and diagnostics of the latest record, without its series. */
  private volatile Results findings;

  public RunView(Run run) {
    this.run = run;
    problem = run.scenario().map(Scenario::problem).orElseGet(() -> run.simulation().problem());
    name = run.scenario().map(Scenario::name).orElse(problem.method().key());
    fallback = fallback(run.simulation());
    findings = new Results(List.of(), run.simulation().warnings(), Map.of());
  }

  /** Says why a simulation runs on the slower kernel, if that was not its method's choice. */
  public static Optional<Warning> fallback(Simulation simulation) {
    return simulation.kernel().equals("vector")
        ? Optional.empty()
        : Simulations.fallbackReason()
            .map(why -> Warning.of("scalar-kernel", "Using the slower scalar kernel: %s", why));
  }

  /** Cheap: the errors come from the convergence history, and warnings from the latest record. */
  public Summary summary() {
    List<ConvergencePoint> history = run.convergence();
    Map<String, Double> errors = new LinkedHashMap<>();
    if (!history.isEmpty()) {
      Map<Observable, Double> latest = history.get(history.size() - 1).errors();
      for (Observable observable : problem.output().observables()) {
        Optional.ofNullable(latest.get(observable)).ifPresent(e -> errors.put(observable.key(), e));
      }
    }
    return summary(run.status(), errors, findings);
  }

  /** Dear: it computes every estimate. */
  public RunRecord record() {
    Estimates estimates = run.estimates();
    Results results = estimates.results();
    findings = new Results(List.of(), results.warnings(), results.diagnostics());
    Map<String, Double> errors = new LinkedHashMap<>();
    results.series().stream()
        .filter(series -> series.largestError() > 0)
        .forEach(s -> errors.merge(s.observable().key(), s.largestError(), Math::max));
    Summary summary = summary(estimates.status(), errors, results);
    return new RunRecord(
        name,
        run.scenario().map(Scenario::text).orElse(""),
        summary,
        new Results(results.series(), summary.warnings(), results.diagnostics()),
        run.convergence());
  }

  private Summary summary(RunStatus status, Map<String, Double> errors, Results results) {
    List<Warning> warnings = new ArrayList<>(results.warnings());
    // The horizon may have fallen since the results were computed.
    status
        .breakdown()
        .map(breakdown -> breakdown.warning(problem.method(), status.validUntil().orElse(0)))
        .ifPresent(
            latest -> {
              warnings.removeIf(warning -> warning.topic().equals(latest.topic()));
              warnings.add(0, latest);
            });
    fallback.ifPresent(warnings::add);
    Map<String, String> versions = new LinkedHashMap<>();
    versions.put("sqhd", Version.SQHD);
    versions.put("java", System.getProperty("java.version"));
    versions.put("numerics", run.simulation().numerics());
    return new Summary(
        name,
        status.state(),
        problem.method(),
        status.trajectories(),
        status.total(),
        status.progress(),
        problem.ensemble().seed(),
        problem.ensemble().target().filter(target -> problem.method().sampled()),
        status.breakdown().map(b -> OptionalDouble.of(b.time())).orElse(OptionalDouble.empty()),
        status.validUntil(),
        problem.time().end(),
        problem.time().samples(),
        run.simulation().kernel(),
        Math.round(status.wallSeconds() * 1000) / 1000.0,
        errors,
        List.copyOf(warnings),
        results.diagnostics(),
        status.failure(),
        versions);
  }
}
