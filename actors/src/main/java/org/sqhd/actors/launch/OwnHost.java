package org.sqhd.actors.launch;

import akka.actor.ActorSystem;
import com.google.protobuf.ByteString;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.sqhd.actors.RunException;
import org.sqhd.actors.checkpoint.Checkpoint;
import org.sqhd.actors.checkpoint.CheckpointBytes;
import org.sqhd.actors.cluster.ClusterServer;
import org.sqhd.actors.cluster.Intake;
import org.sqhd.actors.cluster.Node;
import org.sqhd.actors.ledger.HeapBudget;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.pipeline.BatchedJob;
import org.sqhd.actors.pipeline.Job;
import org.sqhd.actors.pipeline.RunControl;
import org.sqhd.actors.pipeline.SequentialJob;
import org.sqhd.actors.pipeline.Systems;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Simulation;

/** An actor system for one run or one scan. It starts while the problem is prepared. */
public final class OwnHost implements Host {
  private final Optional<Node> node;
  private final HeapBudget budget;
  private final RunControl control;
  private final CompletableFuture<ActorSystem> starting;
  private volatile Optional<ClusterServer> server = Optional.empty();

  public OwnHost(Optional<Node> node, HeapBudget budget, RunControl control) {
    this.node = node;
    this.budget = budget;
    this.control = control;
    starting =
        CompletableFuture.supplyAsync(this::start, task -> new Thread(task, "sqhd-start").start());
  }

  private ActorSystem start() {
    ActorSystem system =
        node.isPresent() ? node.get().start(budget.threads()) : Systems.local(budget.threads());
    system.registerOnTermination(
        (Runnable)
            () -> {
              if (!control.ended()) {
                control.fail("The actor system stopped, most likely for lack of memory (-Xmx).");
              }
            });
    return system;
  }

  @Override
  public ActorSystem system() {
    try {
      return starting.join();
    } catch (CompletionException wrapped) {
      throw wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
    }
  }

  @Override
  public Job job(Simulation simulation, String fingerprint, SavedWork start, RunControl control) {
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

  @Override
  public void share(Job job, Checkpoint briefing) {
    if (node.isPresent() && job instanceof BatchedJob batched) {
      open(batched::attach, CheckpointBytes.encode(briefing));
    }
  }

  /** Lets workers join a scan, if there is an address for them. */
  public void admit(Intake scan) {
    if (node.isPresent()) {
      open(scan, ByteString.EMPTY);
    }
  }

  private void open(Intake intake, ByteString scenario) {
    server =
        Optional.of(ClusterServer.open(system(), node.orElseThrow(), intake, scenario, control));
  }

  @Override
  public void close() {
    // A method reference would load the cluster's classes into a local run.
    server.ifPresent(open -> open.close());
    starting.thenAccept(Systems::stop).exceptionally(neverStarted -> null).join();
  }
}
