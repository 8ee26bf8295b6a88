package org.sqhd.actors.launch;

import java.nio.file.Path;
import java.util.OptionalLong;
import org.sqhd.actors.Messages;
import org.sqhd.actors.RunException;
import org.sqhd.actors.checkpoint.Checkpoint;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.wire.Wire;
import org.sqhd.config.Scenario;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.simulation.Batch;
import org.sqhd.engine.simulation.BatchPlan;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.NumericsLabel;
import org.sqhd.engine.simulation.Simulation;

/**
 * Decides whether this build may add to a checkpoint.
 *
 * @param scenario the checkpoint's, with the total that is now asked for
 */
record Resumption(Path folder, Checkpoint checkpoint, Scenario scenario) {

  static Resumption of(Path folder, Checkpoint checkpoint, OptionalLong trajectories) {
    Scenario stored = Wire.decode(checkpoint.scenario());
    if (!stored.fingerprint().equals(checkpoint.fingerprint())) {
      throw new RunException.BadInput(
          "This sqhd reads the scenario in "
              + folder
              + " differently from the one that began the run. Resume with that version.");
    }
    if (trajectories.isEmpty()) {
      return new Resumption(folder, checkpoint, stored);
    }
    Method method = stored.problem().method();
    if (!method.sampled()) {
      throw new RunException.BadInput(
          method.key() + " samples no trajectories. Resume without --trajectories.");
    }
    long total = trajectories.getAsLong();
    if (total < 1 || total > Ensemble.MAX_TRAJECTORIES) {
      throw new RunException.BadInput(
          "--trajectories must be from 1 to " + Ensemble.MAX_TRAJECTORIES + ".");
    }
    return new Resumption(folder, checkpoint, stored.withTrajectories(total));
  }

  /**
   * The checkpoint's saved work, if the simulation made from {@link #scenario} can go on from it.
   */
  SavedWork savedWorkFor(Simulation simulation) {
    if (!NumericsLabel.parse(simulation.numerics())
        .scheme()
        .equals(NumericsLabel.parse(checkpoint.numerics()).scheme())) {
      throw new RunException.BadInput(
          "The checkpoint in "
              + folder
              + " has other numerics ("
              + Messages.printable(checkpoint.numerics())
              + ") than this process ("
              + simulation.numerics()
              + "), and the two cannot be mixed. Resume with the version of sqhd and the kernel"
              + " that began the run, or run its scenario.conf again.");
    }
    SavedWork savedWork = checkpoint.savedWork();
    if (!savedWork.fits(simulation)) {
      throw misfit();
    }
    if (simulation instanceof BatchedSimulation batched) {
      long counted = counted(savedWork, batched.plan());
      if (batched.plan().total() < counted) {
        throw new RunException.BadInput(
            "--trajectories is the new total, and "
                + folder
                + " already holds "
                + counted
                + ". Give at least that many.");
      }
    }
    return savedWork;
  }

  private long counted(SavedWork savedWork, BatchPlan plan) {
    BatchPlan endless = new BatchPlan(Ensemble.MAX_TRAJECTORIES, plan.smallest(), plan.largest());
    if (savedWork.batches() >= endless.batches()
        || savedWork.totals().isEmpty() != (savedWork.batches() == 0)) {
      throw misfit();
    }
    Batch next = endless.batch(savedWork.batches());
    if (savedWork.tail().isEmpty()) {
      return next.first();
    }
    Batch tail = savedWork.tail().get().batch();
    if (tail.first() != next.first() || tail.size() < 1 || tail.size() >= next.size()) {
      throw misfit();
    }
    return tail.end();
  }

  private RunException misfit() {
    return new RunException.Failure(
        "The checkpoint in "
            + folder
            + " does not fit its own scenario. Run the folder's scenario.conf again.");
  }
}
