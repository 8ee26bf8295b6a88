package org.sqhd.actors.launch;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.sqhd.actors.RunStatus;
import org.sqhd.actors.pipeline.RunControl;
import org.sqhd.engine.simulation.Preparation;

/** The run's side of the engine's {@link Preparation}: its progress, its stop and what it keeps. */
final class PreparationMonitor implements Preparation {
  /** Unwinds a preparation whose run has ended. */
  static final class Stopped extends RuntimeException {}

  private final RunControl control;
  private final Map<String, byte[]> kept;
  private volatile RunStatus.Preparing latest = new RunStatus.Preparing("preparing", 0);
  private volatile CompletableFuture<Boolean> collected = CompletableFuture.completedFuture(true);

  /** Whether the work has had a chance to keep its state since the run's end. */
  private volatile boolean warned;

  PreparationMonitor(RunControl control, Map<String, byte[]> kept) {
    this.control = control;
    this.kept = new ConcurrentHashMap<>(kept);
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
  public Optional<byte[]> recall(String name) {
    return Optional.ofNullable(kept.get(name));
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
  public void keep(String name, byte[] state) {
    kept.put(name, state);
    collected.complete(true);
  }

  /** Asks for the unfinished work; completes once some has been kept. */
  CompletableFuture<Boolean> collect() {
    CompletableFuture<Boolean> request = new CompletableFuture<>();
    collected = request;
    return request;
  }

  RunStatus.Preparing latest() {
    return latest;
  }

  Map<String, byte[]> kept() {
    return Map.copyOf(kept);
  }
}
