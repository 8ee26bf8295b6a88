package org.sqhd.actors.launch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalLong;
import org.sqhd.actors.Engine;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunException;
import org.sqhd.actors.RunOptions;
import org.sqhd.actors.checkpoint.CheckpointStore;
import org.sqhd.actors.wire.Wire;
import org.sqhd.config.Scenario;
import org.sqhd.engine.problem.Problem;

/**
 * Starts and resumes runs. Each call returns once the preparation has begun, or throws a {@link
 * RunException}. A {@code folder} is a results folder, whose {@code checkpoint/} belongs to this
 * module.
 */
public final class Runs {
  private Runs() {}

  /** Runs a problem that met no objection, with no folder, checkpoint or cluster. */
  public static Run start(Problem problem, RunOptions options) {
    return new Launch(Engine.REAL, options).start(problem);
  }

  /**
   * Locks the folder, creating it if need be, and runs a scenario from its beginning. Checkpoints
   * already there are replaced unless the preparation refuses the run, so the caller decides first
   * whether they may be.
   */
  public static Run start(Scenario scenario, Path folder, RunOptions options) {
    return new Launch(Engine.REAL, options).start(scenario, folder);
  }

  /**
   * Locks the folder and continues from its checkpoint. A run with nothing left to do completes at
   * once, with its results.
   *
   * @param trajectories a new total, no less than what is counted
   */
  public static Run resume(Path folder, OptionalLong trajectories, RunOptions options) {
    return new Launch(Engine.REAL, options).resume(folder, trajectories);
  }

  /** Resumes with the name, the total and the target of a scenario that is otherwise the same. */
  public static Run resume(Scenario scenario, Path folder, RunOptions options) {
    return new Launch(Engine.REAL, options).resume(folder, stored -> scenario);
  }

  /** The scenario that a resume would run, in a folder that has a checkpoint. */
  public static Scenario storedScenario(Path folder) {
    try (CheckpointStore store = CheckpointStore.open(folder)) {
      return Wire.decode(store.load(warning -> {}).scenario());
    }
  }

  /** Whether a resume would take up a run that was killed before it had replaced the results. */
  public static boolean isPending(Path folder) {
    return CheckpointStore.isPending(folder);
  }

  /** Whether the folder has a checkpoint, sound or not. */
  public static boolean hasCheckpoint(Path folder) {
    return CheckpointStore.exists(folder);
  }

  /** Whether the folder's checkpoint is a scan's. */
  public static boolean holdsScan(Path folder) {
    return CheckpointStore.holdsScan(folder);
  }

  /** Removes the checkpoints of a folder that no process works in. */
  public static void deleteCheckpoints(Path folder) throws IOException {
    CheckpointStore.delete(folder);
  }

  /** Whether a process, this one included, holds the folder's lock. */
  public static boolean isLive(Path folder) {
    return CheckpointStore.isLocked(folder);
  }
}
