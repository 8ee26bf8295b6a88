package org.sqhd.actors.checkpoint;

import java.util.Map;
import java.util.Optional;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.wire.Wire;
import org.sqhd.config.Scenario;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.simulation.NumericsLabel;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.protocol.ScenarioFiles;

/**
 * Everything that a resume needs.
 *
 * @param fingerprint of the scenario, as the build that wrote it read it
 * @param numerics of the simulation that made the saved work; empty until one is prepared
 * @param prepared what the engine's preparation has kept, by name
 */
public record Checkpoint(
    ScenarioFiles scenario,
    String fingerprint,
    String numerics,
    double wallSeconds,
    SavedWork savedWork,
    Map<String, SavedState> prepared) {

  /** In place of the numerics, marks a scan's checkpoint, whose points each have their own. */
  public static final String SCAN = "scan";

  /** The checkpoint of a problem whose preparation kept nothing. */
  public Checkpoint(
      ScenarioFiles scenario,
      String fingerprint,
      String numerics,
      double wallSeconds,
      SavedWork savedWork) {
    this(scenario, fingerprint, numerics, wallSeconds, savedWork, Map.of());
  }

  /** Before any work. */
  public static Checkpoint first(Scenario scenario) {
    return new Checkpoint(Wire.encode(scenario), scenario.fingerprint(), "", 0, SavedWork.EMPTY);
  }

  public Checkpoint with(double seconds, SavedWork later) {
    return new Checkpoint(scenario, fingerprint, numerics, seconds, later, prepared);
  }

  /** For a worker that only integrates: it repeats nothing that was kept here. */
  public Preparation forWorker() {
    return new Preparation() {
      @Override
      public boolean reports() {
        return false;
      }

      @Override
      public Optional<SavedState> recall(String name) {
        return Optional.ofNullable(prepared.get(name));
      }
    };
  }

  /** How many trajectories or modes its moments hold. */
  public long counted() {
    long whole =
        NumericsLabel.parse(numerics)
            .plan(Ensemble.MAX_TRAJECTORIES)
            .filter(plan -> savedWork.batches() > 0 && savedWork.batches() <= plan.batches())
            .map(plan -> plan.batch(savedWork.batches() - 1).end())
            .orElse(0L);
    return savedWork.tail().map(tail -> tail.batch().end()).orElse(whole);
  }

  public boolean wasPrepared() {
    return !numerics.isEmpty();
  }

  /** Whether a resumed run's results depend on anything in it. */
  public boolean holdsWork() {
    return !prepared.isEmpty() || savedWork.batches() > 0 || savedWork.state().isPresent();
  }
}
