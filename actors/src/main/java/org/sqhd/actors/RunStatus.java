package org.sqhd.actors;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.sqhd.engine.simulation.Breakdown;

/**
 * A run at one moment.
 *
 * @param trajectories how many are counted in the results; 0 for a method that samples none
 * @param total how many are asked for, or the cap of a target; 0 for a method that samples none
 * @param progress the share of the work that is done, from 0 to 1
 * @param rate trajectories a second, of late
 * @param secondsLeft until the total is reached at the recent pace; empty while there is no pace
 * @param wallSeconds over the run and all its resumptions
 * @param validUntil the time of the last sample in the results; empty while there is none
 * @param workers this process, if it computes, and each one that has joined
 * @param waitingForWorkers whether the run is idle because no process computes for it
 * @param notices what the user should be told once, oldest first
 * @param failure the cause, in the state {@link RunState#FAILED}
 * @param preparing how far the preparation has come, until it is done
 */
public record RunStatus(
    RunState state,
    long trajectories,
    long total,
    double progress,
    double rate,
    OptionalDouble secondsLeft,
    double wallSeconds,
    Optional<Breakdown> breakdown,
    OptionalDouble validUntil,
    List<Worker> workers,
    boolean waitingForWorkers,
    List<Notice> notices,
    Optional<String> failure,
    Optional<Preparing> preparing) {

  /**
   * Work before the first step.
   *
   * @param activity such as "finding the ground state"
   * @param share how much of that is done, from 0 to 1
   */
  public record Preparing(String activity, double share) {}

  /**
   * A process that computes for the run.
   *
   * @param name unique in the run; {@code local} is the coordinator's own process
   * @param trajectories how many it has delivered since it joined (modes, for {@code bdg})
   * @param rate the same a second, of late
   */
  public record Worker(String name, int threads, long trajectories, double rate) {}

  /**
   * An event worth a line on the terminal. Only the latest are kept.
   *
   * @param number counts from 1 in each process, so that a reader can skip what it has shown
   * @param warning whether something went wrong, as when a checkpoint was damaged
   */
  public record Notice(long number, boolean warning, String message) {}
}
