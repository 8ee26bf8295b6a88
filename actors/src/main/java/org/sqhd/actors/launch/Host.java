package org.sqhd.actors.launch;

import akka.actor.ActorSystem;
import org.sqhd.actors.checkpoint.Checkpoint;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.pipeline.Job;
import org.sqhd.actors.pipeline.RunControl;
import org.sqhd.engine.simulation.Simulation;

/** The actor system and the threads that a run works on: its own, or those of a scan. */
public interface Host {
  /** Waits until it has started. */
  ActorSystem system();

  /**
   * The job of a prepared problem, not yet started.
   *
   * @throws RunException.BadInput if it cannot be done here
   */
  Job job(Simulation simulation, String fingerprint, SavedWork start, RunControl control);

  /** Offers a job that has started to other processes, with a checkpoint that holds no work. */
  default void share(Job job, Checkpoint briefing) {}

  /** The run is over. */
  default void close() {}
}
