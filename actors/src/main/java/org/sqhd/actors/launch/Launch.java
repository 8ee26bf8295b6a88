package org.sqhd.actors.launch;

import akka.actor.ActorSystem;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import org.sqhd.actors.Engine;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunException;
import org.sqhd.actors.RunOptions;
import org.sqhd.actors.RunState;
import org.sqhd.actors.checkpoint.Checkpoint;
import org.sqhd.actors.checkpoint.CheckpointStore;
import org.sqhd.actors.cluster.ClusterServer;
import org.sqhd.actors.cluster.Node;
import org.sqhd.actors.ledger.HeapBudget;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.pipeline.BatchedJob;
import org.sqhd.actors.pipeline.Job;
import org.sqhd.actors.pipeline.RunControl;
import org.sqhd.actors.pipeline.SequentialJob;
import org.sqhd.actors.pipeline.Systems;
import org.sqhd.actors.wire.Wire;
import org.sqhd.config.Scenario;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Simulation;

/** Takes one run from its request to its first work, and leaves nothing open if that fails. */
public final class Launch {
  /** A locked folder, with the scenario to run in it and the checkpoint to go on from. */
  private record Home(CheckpointStore store, Scenario scenario, Optional<Resumption> resumption) {}

  private final Engine engine;
  private final RunOptions options;
  private final RunControl control = new RunControl();
  private final Optional<Node> node;

  public Launch(Engine engine, RunOptions options) {
    this.engine = engine;
    this.options = options;
    options.check();
    // A method reference would load the cluster's classes into a local run.
    node = options.listen().map(listen -> Node.coordinator(listen));
  }

  public Run start(Problem problem) {
    if (node.isPresent()) {
      throw new RunException.BadInput("Only a run from a scenario can take workers.");
    }
    return launch(problem, Optional.empty());
  }

  public Run start(Scenario scenario, Path folder) {
    return in(folder, store -> new Home(store, scenario, Optional.empty()));
  }

  public Run resume(Path folder, OptionalLong trajectories) {
    if (!CheckpointStore.exists(folder)) {
      throw new RunException.BadInput(
          folder + " has no checkpoint. Give the results folder of an earlier run.");
    }
    return in(
        folder,
        store -> {
          Resumption resumption = Resumption.of(folder, store.load(control::warn), trajectories);
          return new Home(store, resumption.scenario(), Optional.of(resumption));
        });
  }

  private Run in(Path folder, Function<CheckpointStore, Home> settle) {
    CheckpointStore store = CheckpointStore.open(folder);
    try {
      Home home = settle.apply(store);
      return launch(home.scenario().problem(), Optional.of(home));
    } catch (RuntimeException | Error failure) {
      store.abandon();
      throw failure;
    }
  }

  private Run launch(Problem problem, Optional<Home> home) {
    HeapBudget budget =
        HeapBudget.of(
            engine.footprint().apply(problem), options.threads(), Runtime.getRuntime().maxMemory());
    budget.notice().ifPresent(control::warn);
    // Akka starts while the problem is prepared.
    CompletableFuture<ActorSystem> starting =
        CompletableFuture.supplyAsync(
            () ->
                node.isPresent()
                    ? node.get().start(budget.threads())
                    : Systems.local(budget.threads()),
            task -> new Thread(task, "sqhd-start").start());
    try {
      Simulation simulation = engine.prepare().apply(problem);
      Optional<Resumption> resumption = home.flatMap(Home::resumption);
      SavedWork start = resumption.map(r -> r.savedWorkFor(simulation)).orElse(SavedWork.EMPTY);
      Job job =
          job(simulation, home.map(h -> h.scenario().fingerprint()).orElse(""), start, budget);
      resumption.ifPresent(r -> control.tell(job.resumption()));
      if (node.isPresent()) {
        // A port that is taken must be known before the folder is changed.
        started(starting);
      }
      Optional<ActiveRun.Folder> folder = home.map(h -> firstCheckpoint(h, simulation, job));
      ActorSystem system = started(starting);
      job.start(system);
      Optional<ClusterServer> server = folder.flatMap(f -> server(system, job, f.first()));
      return ActiveRun.start(simulation, job, control, system, server, folder, options);
    } catch (RuntimeException | Error failure) {
      control.end(RunState.FAILED);
      starting.thenAccept(Systems::stop).exceptionally(neverStarted -> null).join();
      throw failure;
    }
  }

  private Job job(Simulation simulation, String fingerprint, SavedWork start, HeapBudget budget) {
    if (simulation instanceof BatchedSimulation batched) {
      return new BatchedJob(batched, fingerprint, start, budget, control);
    }
    String alone = simulation.problem().method().key() + " is one evolution on one machine";
    if (budget.threads() == 0) {
      throw new RunException.BadInput(alone + ", so it needs --workers 1 or more.");
    }
    if (node.isPresent()) {
      control.warn(alone + ", so it takes no workers.");
    }
    return new SequentialJob((SequentialSimulation) simulation, start, budget.threads(), control);
  }

  /** Saved before any work, so that a run can be resumed however soon it is killed. */
  private static ActiveRun.Folder firstCheckpoint(Home home, Simulation simulation, Job job) {
    double seconds = home.resumption().map(r -> r.checkpoint().wallSeconds()).orElse(0.0);
    Checkpoint first =
        new Checkpoint(
            Wire.encode(home.scenario()),
            home.scenario().fingerprint(),
            simulation.numerics(),
            seconds,
            SavedWork.EMPTY);
    if (home.resumption().isPresent()) {
      home.store().save(first.with(seconds, job.savedWork()));
    } else {
      home.store().replace(first);
    }
    return new ActiveRun.Folder(home.store(), home.scenario(), first);
  }

  private Optional<ClusterServer> server(ActorSystem system, Job job, Checkpoint first) {
    return node.isPresent() && job instanceof BatchedJob batched
        ? Optional.of(ClusterServer.open(system, node.get(), batched, first.scenario(), control))
        : Optional.empty();
  }

  private static ActorSystem started(CompletableFuture<ActorSystem> starting) {
    try {
      return starting.join();
    } catch (CompletionException wrapped) {
      throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
    }
  }
}
