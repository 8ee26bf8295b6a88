package org.sqhd.engine.accuracy.step;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.StepEstimate;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.AmendedSimulation;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.Simulation;
import org.sqhd.engine.simulation.Snapshot;

/**
 * Ends a run by comparing it with the last trial, or replays that trial if it was the run.
 *
 * @param known the trial's samples, if it was the run
 */
record MeasuredRun(Problem problem, Optional<LastTrial> lastTrial, List<Snapshot> known)
    implements AmendedSimulation.Amendment {

  static Simulation of(Simulation run, Optional<LastTrial> lastTrial, List<Snapshot> known) {
    return lastTrial.isEmpty() && known.isEmpty()
        ? run
        : AmendedSimulation.of(run, new MeasuredRun(run.problem(), lastTrial, known));
  }

  @Override
  public Results results(Results results, List<Snapshot> totals) {
    if (lastTrial.isEmpty()
        || totals.size() <= problem.time().samples()
        || results.series().isEmpty()) {
      return results;
    }
    StepEstimate measured = lastTrial.get().estimate(problem, results.series());
    List<Warning> warnings = new ArrayList<>(results.warnings());
    warnings.removeIf(warning -> warning.topic().equals("step"));
    measured.warning().ifPresent(text -> warnings.add(new Warning("step", text)));
    Map<String, Double> diagnostics = new TreeMap<>(results.diagnostics());
    if (Double.isFinite(measured.error())) {
      diagnostics.put("measured_step_error", measured.error());
    }
    return new Results(results.series(), warnings, diagnostics);
  }

  @Override
  public Optional<Evolution> evolution() {
    return known.isEmpty() ? Optional.empty() : Optional.of(new Replay(known));
  }

  /** Hands out samples that are made already. */
  private static final class Replay implements Evolution {
    private final List<Snapshot> samples;
    private int next;

    Replay(List<Snapshot> samples) {
      this.samples = samples;
    }

    @Override
    public Event advance() {
      return new Sampled(samples.get(next++).loaded());
    }

    @Override
    public double progress() {
      return (double) next / samples.size();
    }

    @Override
    public Optional<SavedState> save() {
      return Optional.empty();
    }
  }
}
