package org.sqhd.actors.launch;

import akka.actor.ActorSystem;
import akka.actor.typed.javadsl.Adapter;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.sqhd.actors.ConvergencePoint;
import org.sqhd.actors.Estimates;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunOptions;
import org.sqhd.actors.RunState;
import org.sqhd.actors.RunStatus;
import org.sqhd.actors.checkpoint.Checkpoint;
import org.sqhd.actors.checkpoint.CheckpointStore;
import org.sqhd.actors.cluster.ClusterServer;
import org.sqhd.actors.ledger.StoppingRule;
import org.sqhd.actors.ledger.WorkDone;
import org.sqhd.actors.pipeline.Job;
import org.sqhd.actors.pipeline.RunControl;
import org.sqhd.actors.pipeline.Systems;
import org.sqhd.config.Scenario;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.Simulation;

/** A job at work, with the thread that checkpoints it and sees it to its end. */
final class ActiveRun implements Run {
  /**
   * Where a run is kept; later checkpoints differ from {@code first} in time and saved work only.
   */
  record Folder(CheckpointStore store, Scenario scenario, Checkpoint first) {}

  private record End(RunState state, double wallSeconds) {}

  private final Simulation simulation;
  private final Job job;
  private final RunControl control;
  private final ActorSystem system;
  private final Optional<ClusterServer> server;
  private final Optional<Folder> folder;
  private final RunOptions options;
  private final CompletableFuture<RunStatus> completion = new CompletableFuture<>();
  private volatile @Nullable End end;

  private ActiveRun(
      Simulation simulation,
      Job job,
      RunControl control,
      ActorSystem system,
      Optional<ClusterServer> server,
      Optional<Folder> folder,
      RunOptions options) {
    this.simulation = simulation;
    this.job = job;
    this.control = control;
    this.system = system;
    this.server = server;
    this.folder = folder;
    this.options = options;
  }

  static Run start(
      Simulation simulation,
      Job job,
      RunControl control,
      ActorSystem system,
      Optional<ClusterServer> server,
      Optional<Folder> folder,
      RunOptions options) {
    ActiveRun run = new ActiveRun(simulation, job, control, system, server, folder, options);
    options.timeLimit().ifPresent(control::limit);
    system.registerOnTermination(
        (Runnable)
            () -> {
              if (!control.ended()) {
                control.fail("The actor system stopped, most likely for lack of memory (-Xmx).");
              }
            });
    new Thread(run::keep, "sqhd-keeper").start();
    return run;
  }

  private void keep() {
    while (!control.awaitEnd(options.checkpointEvery())) {
      attempt(
          () -> {
            save();
            options.onCheckpoint().accept(this);
          });
    }
    RunState reached = job.settle().state();
    attempt(this::save);
    RunState asked = control.ending().toCompletableFuture().join();
    RunState state =
        control.failure().isPresent() ? RunState.FAILED : reached.finished() ? reached : asked;
    end = new End(state, wallSeconds());
    completion.complete(status());
  }

  private void attempt(Runnable step) {
    try {
      step.run();
    } catch (RuntimeException | Error thrown) {
      control.fail(thrown);
    }
  }

  private void save() {
    folder.ifPresent(f -> f.store().save(f.first().with(wallSeconds(), job.savedWork())));
  }

  private double wallSeconds() {
    return folder.map(f -> f.first().wallSeconds()).orElse(0.0) + control.seconds();
  }

  @Override
  public Optional<Scenario> scenario() {
    return folder.map(Folder::scenario);
  }

  @Override
  public Simulation simulation() {
    return simulation;
  }

  @Override
  public RunStatus status() {
    End ended = end;
    return status(ended, job.workDone());
  }

  /** The end is read before the work done, so that a final state never goes with stale numbers. */
  private RunStatus status(@Nullable End ended, WorkDone workDone) {
    Problem problem = simulation.problem();
    boolean sampled = problem.method().sampled();
    long total = sampled ? problem.ensemble().trajectories() : 0;
    List<RunStatus.Worker> workers = job.workers();
    boolean waiting = !control.ended() && options.threads() == 0 && workers.isEmpty();
    double pace = waiting ? 0 : job.pace();
    return new RunStatus(
        ended == null ? RunState.RUNNING : ended.state(),
        sampled ? workDone.counted() : 0,
        total,
        workDone.progress(),
        pace * total,
        pace > 0 ? OptionalDouble.of((1 - workDone.progress()) / pace) : OptionalDouble.empty(),
        ended == null ? wallSeconds() : ended.wallSeconds(),
        workDone.breakdown(),
        workDone.validSamples() == 0
            ? OptionalDouble.empty()
            : OptionalDouble.of(problem.time().sampleTime(workDone.validSamples() - 1)),
        workers,
        waiting,
        control.notices(),
        ended != null && ended.state() == RunState.FAILED ? control.failure() : Optional.empty());
  }

  @Override
  public Estimates estimates() {
    End ended = end;
    WorkDone.WithSamples now = job.samples();
    RunStatus status = status(ended, now.workDone());
    Results results = simulation.results(now.samples());
    List<Warning> warnings = new ArrayList<>();
    status
        .breakdown()
        .map(b -> b.warning(simulation.problem().method(), status.validUntil().orElse(0)))
        .ifPresent(warnings::add);
    warnings.addAll(results.warnings());
    if (now.workDone().state() == RunState.COMPLETE
        && simulation instanceof BatchedSimulation batched) {
      StoppingRule.missed(batched, now.samples()).ifPresent(warnings::add);
    }
    return new Estimates(
        status, new Results(results.series(), List.copyOf(warnings), results.diagnostics()));
  }

  @Override
  public List<ConvergencePoint> convergence() {
    return job.history();
  }

  @Override
  public void interrupt() {
    control.end(RunState.INTERRUPTED);
  }

  @Override
  public CompletionStage<RunStatus> completion() {
    return completion.minimalCompletionStage();
  }

  @Override
  public akka.actor.typed.ActorSystem<?> system() {
    return Adapter.toTyped(system);
  }

  @Override
  public void close() {
    interrupt();
    completion.join();
    server.ifPresent(open -> open.close());
    Systems.stop(system);
    folder.ifPresent(f -> f.store().close());
  }
}
