package org.sqhd.actors.scan;

import akka.actor.ActorSystem;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqhd.actors.checkpoint.Checkpoint;
import org.sqhd.actors.launch.Host;
import org.sqhd.actors.ledger.HeapBudget;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.pipeline.BatchedJob;
import org.sqhd.actors.pipeline.Job;
import org.sqhd.actors.pipeline.RunControl;
import org.sqhd.actors.pipeline.SequentialJob;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.Footprint;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Simulation;

/** A point's share of its scan's actor system. A batched job starts with no workers. */
final class PointHost implements Host {
  /** Several points at once may hold batches that wait for their commit. */
  private static final int HEAP_SHARES = 4;

  private final Host scan;
  private final Point point;
  private final int threads;
  private final Consumer<Point.Shared> started;
  private volatile long batches;
  private volatile @Nullable BatchedJob batched;

  PointHost(Host scan, Point point, int threads, Consumer<Point.Shared> started) {
    this.scan = scan;
    this.point = point;
    this.threads = threads;
    this.started = started;
  }

  @Override
  public ActorSystem system() {
    return scan.system();
  }

  @Override
  public Job job(Simulation simulation, String fingerprint, SavedWork start, RunControl control) {
    if (simulation instanceof SequentialSimulation sequential) {
      return new SequentialJob(sequential, start, threads, control);
    }
    BatchedSimulation ensemble = (BatchedSimulation) simulation;
    batches = ensemble.plan().batches();
    Footprint footprint = point.facts.footprint();
    long heap = Math.max(footprint.heap(threads), Runtime.getRuntime().maxMemory() / HEAP_SHARES);
    HeapBudget budget =
        new HeapBudget(0, HeapBudget.of(footprint, threads, heap).room(), Optional.empty());
    return new BatchedJob(ensemble, fingerprint, start, budget, control);
  }

  @Override
  public void share(Job job, Checkpoint briefing) {
    if (job instanceof BatchedJob open) {
      batched = open;
      if (!open.workDone().state().finished()) {
        started.accept(new Point.Shared(open, batches, briefing));
      }
    }
  }

  @Override
  public void close() {
    Optional.ofNullable(batched).ifPresent(BatchedJob::release);
  }
}
