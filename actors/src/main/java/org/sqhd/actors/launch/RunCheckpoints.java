package org.sqhd.actors.launch;

import java.util.Map;
import java.util.Optional;
import org.sqhd.actors.checkpoint.Checkpoint;
import org.sqhd.actors.checkpoint.CheckpointSink;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.pipeline.BatchedJob;
import org.sqhd.actors.pipeline.Job;
import org.sqhd.actors.pipeline.RunControl;
import org.sqhd.actors.wire.Wire;
import org.sqhd.config.Scenario;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.simulation.AmendedSimulation;
import org.sqhd.engine.simulation.NumericsLabel;
import org.sqhd.engine.simulation.Simulation;

/** The checkpoints of one run, from the one that it starts with. Only its keeper calls it. */
final class RunCheckpoints {
  private final CheckpointSink sink;
  private final Scenario scenario;
  private final double earlierSeconds;
  private final Optional<Resumption> resumption;

  /** With any steps that were chosen. Checkpoints keep those among what was prepared. */
  private volatile Scenario settled;

  /** Holds the saved work only until the job takes it, since that may be large. */
  private Checkpoint base;

  /** A run that is not resumed starts from {@link Checkpoint#first}. */
  RunCheckpoints(
      CheckpointSink sink, Scenario scenario, Checkpoint start, Optional<Resumption> resumption) {
    this.sink = sink;
    this.scenario = scenario;
    settled = scenario;
    this.resumption = resumption;
    earlierSeconds = start.wallSeconds();
    base = start;
  }

  CheckpointSink sink() {
    return sink;
  }

  Scenario scenario() {
    return settled;
  }

  double earlierSeconds() {
    return earlierSeconds;
  }

  Map<String, SavedState> prepared() {
    return base.prepared();
  }

  /** Makes the job that goes on from the saved work, and tells the user how it does. */
  Job job(Simulation prepared, Host host, RunControl control) {
    Checkpoint start = base;
    Simulation simulation =
        AmendedSimulation.inBatchesOf(NumericsLabel.parse(start.numerics()), prepared);
    SavedWork work = resumption.map(r -> r.savedWorkFor(start, simulation)).orElse(SavedWork.EMPTY);
    settled = scenario.withStepsOf(simulation.problem());
    Job job = host.job(simulation, settled.fingerprint(), work, control);
    boolean finished = job.workDone().state().finished();
    if (resumption.isPresent() && start.wasPrepared()) {
      if (!finished) {
        resumption.get().requireExtensible();
      }
      control.tell(job.resumption());
      if (!finished && start.holdsWork()) {
        Resumption.roundingChange(start.numerics(), simulation.numerics()).ifPresent(control::warn);
      }
    }
    String numerics =
        finished
            ? start.numerics()
            : NumericsLabel.parse(start.numerics()).batchesInto(simulation.numerics());
    base =
        new Checkpoint(
            Wire.encode(scenario), scenario.fingerprint(), numerics, 0, SavedWork.EMPTY, Map.of());
    return job;
  }

  /** Of the simulation that did the latest work; empty before any was prepared. */
  String numerics() {
    return base.numerics();
  }

  /** What another process needs to prepare the problem, once there is a job. */
  Checkpoint briefing(Job job, Map<String, SavedState> prepared) {
    // A worker that takes a whole evolution sends back checkpoints, which must be of this scenario.
    Scenario told = job instanceof BatchedJob ? settled : scenario;
    return new Checkpoint(
        Wire.encode(told), told.fingerprint(), base.numerics(), 0, SavedWork.EMPTY, prepared);
  }

  /** Until there is a job, the work is that of the checkpoint that the run started with. */
  void save(double seconds, Map<String, SavedState> prepared, Optional<Job> job) {
    SavedWork work = job.map(Job::savedWork).orElse(base.savedWork());
    boolean checked = job.isPresent() || resumption.stream().allMatch(Resumption::surelyFits);
    sink.save(
        new Checkpoint(
            checked ? Wire.encode(scenario) : base.scenario(),
            base.fingerprint(),
            base.numerics(),
            earlierSeconds + seconds,
            work,
            prepared));
  }
}
