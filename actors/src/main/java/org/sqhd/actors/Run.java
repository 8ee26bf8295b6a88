package org.sqhd.actors;

import akka.actor.typed.ActorSystem;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.sqhd.config.Scenario;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.simulation.Simulation;

/** A run in this process. Any thread may call any method, during the run and after its end. */
public interface Run extends AutoCloseable {
  /** What is being run, with the extended total after a resume; empty for a bare problem. */
  Optional<Scenario> scenario();

  Problem problem();

  /** The prepared problem, with its kernel and its warnings; empty until it is prepared. */
  Optional<Simulation> simulation();

  /** The label of the simulation that did the latest work; empty until the problem is prepared. */
  String numerics();

  /**
   * Waits until work has begun, or the run has stopped short of that. If the preparation refuses
   * the run, this closes it and throws the cause.
   */
  Run awaitPreparation();

  /** The status now. It is cheap, and never waits. */
  RunStatus status();

  /** The results so far, computed on the caller's thread from a copy of the moments. */
  Estimates estimates();

  /** Errors against trajectories: at most a few hundred points, evenly spread on a log axis. */
  List<ConvergencePoint> convergence();

  /** Asks the run to stop at once and write a checkpoint. It does not wait. */
  void interrupt();

  /**
   * The final status, once the last checkpoint is written and no callback is running. A failed run
   * completes normally too, in the state {@link RunState#FAILED}. One that its preparation refuses
   * completes with the cause, and {@link #close} then leaves its folder as it was.
   */
  CompletionStage<RunStatus> completion();

  /** The actor system, for others to run streams on until {@link #close}. */
  ActorSystem<?> system();

  /**
   * Interrupts the run if it still goes on, waits for its end, dismisses the workers, stops the
   * actor system and unlocks the folder. Write the result files first, while the lock is held.
   */
  @Override
  void close();
}
