package org.sqhd.actors.launch;

import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletionException;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.sqhd.actors.Engine;
import org.sqhd.actors.Messages;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunException;
import org.sqhd.actors.RunOptions;
import org.sqhd.actors.checkpoint.Checkpoint;
import org.sqhd.actors.checkpoint.CheckpointSink;
import org.sqhd.actors.checkpoint.CheckpointStore;
import org.sqhd.actors.cluster.Node;
import org.sqhd.actors.ledger.HeapBudget;
import org.sqhd.actors.pipeline.RunControl;
import org.sqhd.config.Scenario;
import org.sqhd.engine.problem.ObjectionException;
import org.sqhd.engine.problem.Problem;

/** Takes one run from its request to its preparation, and leaves nothing open if that fails. */
public final class Launch {
  private final Engine engine;
  private final RunOptions options;
  private final RunControl control = new RunControl();
  private final Function<Problem, Host> hosts;

  /** For a run with an actor system of its own. */
  public Launch(Engine engine, RunOptions options) {
    this.engine = engine;
    this.options = options;
    options.check();
    // A method reference would load the cluster's classes into a local run.
    Optional<Node> node = options.listen().map(listen -> Node.coordinator(listen));
    hosts = problem -> ownHost(problem, node);
  }

  /** For a run among others. The host stands in for the options' threads and address. */
  public Launch(Engine engine, RunOptions options, Host host) {
    this.engine = engine;
    this.options = options;
    hosts = problem -> host;
  }

  public Run start(Problem problem) {
    if (options.listen().isPresent()) {
      throw new RunException.BadInput("Only a run from a scenario can take workers.");
    }
    return launch(problem, Optional.empty());
  }

  public Run start(Scenario scenario, Path folder) {
    return in(
        folder,
        store -> {
          Checkpoint first = Checkpoint.first(scenario);
          store.propose(first);
          return new RunCheckpoints(store, scenario, first, Optional.empty());
        });
  }

  public Run resume(Path folder, OptionalLong trajectories) {
    return resume(folder, stored -> Resumption.withTotal(stored, trajectories));
  }

  /** {@code asked} gives the scenario to run, which has the fingerprint of the stored one. */
  public Run resume(Path folder, UnaryOperator<Scenario> asked) {
    if (!CheckpointStore.exists(folder)) {
      throw new RunException.BadInput(
          folder + " has no checkpoint. Give the results folder of an earlier run.");
    }
    return in(folder, store -> resumed(folder, store.load(control::warn), store, asked));
  }

  /** Goes on from a checkpoint that is kept elsewhere; {@code folder} names it in messages. */
  public Run resume(Path folder, Checkpoint start, CheckpointSink sink) {
    RunCheckpoints checkpoints = resumed(folder, start, sink, UnaryOperator.identity());
    return launch(checkpoints.scenario().problem(), Optional.of(checkpoints));
  }

  /** Why a run's preparation refused it, from what its completion threw. */
  public static String reason(Throwable refusal) {
    Throwable cause = refusal instanceof CompletionException ? refusal.getCause() : refusal;
    return cause instanceof ObjectionException late
        ? late.objection().key() + ": " + late.objection().message()
        : Messages.cause(refusal);
  }

  private static RunCheckpoints resumed(
      Path folder, Checkpoint start, CheckpointSink sink, UnaryOperator<Scenario> asked) {
    Resumption resumption = Resumption.of(folder, start, asked);
    return new RunCheckpoints(sink, resumption.scenario(), start, Optional.of(resumption));
  }

  private Run in(Path folder, Function<CheckpointStore, RunCheckpoints> settle) {
    CheckpointStore store = CheckpointStore.open(folder);
    try {
      RunCheckpoints checkpoints = settle.apply(store);
      return launch(checkpoints.scenario().problem(), Optional.of(checkpoints));
    } catch (RuntimeException | Error failure) {
      store.abandon();
      throw failure;
    }
  }

  private Run launch(Problem problem, Optional<RunCheckpoints> checkpoints) {
    return new ActiveRun(problem, hosts.apply(problem), control, checkpoints, options)
        .start(engine);
  }

  private Host ownHost(Problem problem, Optional<Node> node) {
    HeapBudget budget =
        HeapBudget.of(
            engine.footprint().apply(problem), options.threads(), Runtime.getRuntime().maxMemory());
    budget.notice().ifPresent(control::warn);
    Host host = new OwnHost(node, budget, control);
    if (node.isPresent()) {
      // A port that is taken must be known before a long preparation.
      host.system();
    }
    return host;
  }
}
