package org.sqhd.actors.launch;

import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.sqhd.actors.RunStatus;
import org.sqhd.actors.pipeline.RunControl;
import org.sqhd.actors.pipeline.Systems;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.Simulation;

/** The run's side of the engine's {@link Preparation}: its progress, its stop and what it keeps. */
final class PreparationMonitor implements Preparation {
  /** Unwinds a preparation whose run has ended. */
  private static final class Stopped extends RuntimeException {}

  /** How long the work has to keep its state. If it takes longer at the end, it is left behind. */
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** Its threads start when they are needed, and end when they have been idle for a minute. */
  private static final Executor HELPERS = Executors.newCachedThreadPool(PreparationMonitor::daemon);

  private final RunControl control;
  private final ParallelLoop threads;
  private final Map<String, SavedState> kept;
  private CompletableFuture<Simulation> preparing = new CompletableFuture<>();
  private volatile RunStatus.Preparing latest = new RunStatus.Preparing("preparing", 0);
  private volatile CompletableFuture<Boolean> collected = CompletableFuture.completedFuture(true);

  /** Whether the work has had a chance to keep its state since the run's end. */
  private volatile boolean warned;

  PreparationMonitor(RunControl control, Map<String, SavedState> kept, int threads) {
    this.threads = new ParallelLoop(HELPERS, Math.max(1, threads), Long.MAX_VALUE);
    this.control = control;
    this.kept = new ConcurrentHashMap<>(kept);
  }

  /** Does the work on a thread of its own. */
  void start(Supplier<Simulation> work) {
    preparing = CompletableFuture.supplyAsync(work, task -> daemon(task).start());
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "sqhd-prepare");
    thread.setDaemon(true);
    return thread;
  }

  /**
   * Waits for the work, and calls {@code checkpoint} that often with its state kept. What the
   * engine throws is thrown here.
   *
   * @return empty if the run ended first
   */
  Optional<Simulation> await(Duration every, Runnable checkpoint) {
    var over = CompletableFuture.anyOf(preparing, control.ending().toCompletableFuture());
    for (Systems.await(over, every); !over.isDone(); Systems.await(over, every)) {
      Systems.await(CompletableFuture.anyOf(over, collect()), PATIENCE);
      if (!over.isDone()) {
        checkpoint.run();
      }
    }
    Systems.await(preparing, PATIENCE);
    try {
      return preparing.isDone() ? Optional.of(preparing.join()) : Optional.empty();
    } catch (CompletionException wrapped) {
      if (wrapped.getCause() instanceof Stopped) {
        return Optional.empty();
      }
      throw unwrapped(wrapped);
    }
  }

  static RuntimeException unwrapped(CompletionException wrapped) {
    if (wrapped.getCause() instanceof Error error) {
      throw error;
    }
    return wrapped.getCause() instanceof RuntimeException cause ? cause : wrapped;
  }

  @Override
  public void progress(String activity, double share) {
    latest = new RunStatus.Preparing(activity, share > 0 ? Math.min(1, share) : 0);
    if (control.ended()) {
      if (warned) {
        throw new Stopped();
      }
      warned = true;
    }
  }

  @Override
  public Optional<SavedState> recall(String name) {
    return Optional.ofNullable(kept.get(name));
  }

  @Override
  public ParallelLoop threads() {
    return threads;
  }

  @Override
  public boolean due() {
    if (control.ended()) {
      warned = true;
      return true;
    }
    return !collected.isDone();
  }

  @Override
  public void keep(String name, SavedState state) {
    kept.put(name, state);
    collected.complete(true);
  }

  /** Asks for the unfinished work; completes once some has been kept. */
  private CompletableFuture<Boolean> collect() {
    CompletableFuture<Boolean> request = new CompletableFuture<>();
    collected = request;
    return request;
  }

  RunStatus.Preparing latest() {
    return latest;
  }

  Map<String, SavedState> kept() {
    return Map.copyOf(kept);
  }
}
