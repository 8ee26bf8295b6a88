package org.sqhd.actors.pipeline;

import akka.actor.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.DispatcherSelector;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.Adapter;
import akka.actor.typed.javadsl.Behaviors;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;
import org.sqhd.actors.ConvergencePoint;
import org.sqhd.actors.Messages;
import org.sqhd.actors.RunState;
import org.sqhd.actors.RunStatus;
import org.sqhd.actors.ledger.Horizon;
import org.sqhd.actors.ledger.RateMeter;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.ledger.WorkDone;
import org.sqhd.actors.wire.Wire;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.numerics.storage.Storage;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Snapshot;

/**
 * One deterministic evolution, advanced by an actor. One that has to restart from t = 0 keeps the
 * samples of the earlier attempt until it has made them again.
 */
public final class SequentialJob implements Job {
  private enum Turn {
    ADVANCE
  }

  private static final Props OWN_THREAD = DispatcherSelector.fromConfig("sqhd.evolver");

  private final SequentialSimulation simulation;
  private final TimeGrid time;
  private final Storage storage;
  private final int threads;
  private final RunControl control;

  /** Fair, so that a checkpoint gets its turn between two pieces of work. */
  private final Lock turn = new ReentrantLock(true);

  private final List<Snapshot> samples = new ArrayList<>();
  private Optional<Breakdown> breakdown;

  /** Null before the start, and after a throw that may have left it half advanced. */
  private @Nullable Evolution evolution;

  /** The work at the last save. It may be large, and is null while the next is being made. */
  private @Nullable SavedWork saved;

  private volatile WorkDone workDone;
  private volatile RateMeter meter = new RateMeter(System.nanoTime(), 0);

  public SequentialJob(
      SequentialSimulation simulation, SavedWork start, int threads, RunControl control) {
    this.simulation = simulation;
    this.threads = threads;
    this.control = control;
    time = simulation.problem().time();
    storage = simulation.storage();
    breakdown = start.breakdown();
    samples.addAll(start.totals());
    saved = start;
    workDone = assess(0);
  }

  @Override
  public void start(ActorSystem system) {
    if (finished()) {
      control.end(RunState.COMPLETE);
      return;
    }
    // Alone, it takes its turn on the compute threads, which other runs may share.
    Executor executor =
        threads == 1 ? Runnable::run : system.dispatchers().lookup(Systems.COMPUTE_ID);
    Behavior<Turn> evolver =
        Behaviors.receive(
            (context, message) -> {
              if (control.ended()) {
                return Behaviors.stopped();
              }
              advance(executor);
              context.getSelf().tell(Turn.ADVANCE);
              return Behaviors.same();
            });
    Adapter.spawnAnonymous(
            system, control.guard(Turn.class, evolver), threads == 1 ? Systems.COMPUTE : OWN_THREAD)
        .tell(Turn.ADVANCE);
  }

  private void advance(Executor executor) {
    Evolution current = evolution;
    if (current == null) {
      // Outside the lock: starting may take long, and there is nothing new to save yet.
      current = simulation.start(saved().state(), executor, threads);
      meter = new RateMeter(System.nanoTime(), current.progress());
    }
    turn.lock();
    try {
      if (control.ended()) {
        return;
      }
      evolution = null;
      record(current.advance(), current.progress());
      evolution = current;
    } finally {
      turn.unlock();
    }
    if (finished()) {
      control.end(RunState.COMPLETE);
    }
  }

  private synchronized void record(Evolution.Event event, double progress) {
    if (event instanceof Evolution.Sampled sampled) {
      Snapshot snapshot = sampled.snapshot();
      if (!Wire.finite(snapshot.moments(), 0, snapshot.moments().length)) {
        throw Messages.overflow(simulation, snapshot);
      }
      if (snapshot.sample() < samples.size()) {
        samples.set(snapshot.sample(), snapshot.keptIn(storage));
      } else {
        samples.add(snapshot.keptIn(storage));
      }
    } else if (event instanceof Evolution.BrokeDown end) {
      breakdown = Optional.of(end.breakdown());
      int valid = Math.min(samples.size(), time.samplesBefore(Horizon.stepOf(breakdown)));
      samples.subList(valid, samples.size()).clear();
    }
    meter.record(System.nanoTime(), progress);
    workDone = assess(progress);
  }

  private boolean finished() {
    return breakdown.isPresent() || samples.size() > time.samples();
  }

  private WorkDone assess(double progress) {
    return finished()
        ? new WorkDone(RunState.COMPLETE, 0, 1, breakdown, samples.size())
        : new WorkDone(RunState.RUNNING, 0, progress, breakdown, samples.size());
  }

  @Override
  public WorkDone workDone() {
    return workDone;
  }

  @Override
  public double pace() {
    return meter.rate(System.nanoTime());
  }

  @Override
  public List<RunStatus.Worker> workers() {
    return List.of(new RunStatus.Worker(BatchedJob.LOCAL, threads, 0, 0));
  }

  @Override
  public List<ConvergencePoint> history() {
    return List.of();
  }

  @Override
  public synchronized WorkDone.WithSamples samples() {
    return new WorkDone.WithSamples(workDone, List.copyOf(samples));
  }

  @Override
  public SavedWork savedWork() {
    turn.lock();
    try {
      if (evolution != null) {
        saved = null;
        Optional<SavedState> state = finished() ? Optional.empty() : evolution.save();
        saved = SavedWork.sequential(List.copyOf(samples), breakdown, state);
      }
      return saved();
    } finally {
      turn.unlock();
    }
  }

  private SavedWork saved() {
    return Objects.requireNonNull(saved, "the last save failed");
  }

  @Override
  public WorkDone settle() {
    turn.lock();
    try {
      return workDone;
    } finally {
      turn.unlock();
    }
  }

  @Override
  public String resumption() {
    if (finished()) {
      return "The run is already complete.";
    }
    String method = simulation.problem().method().key();
    String results =
        samples.isEmpty()
            ? "."
            : ". It has results up to t = " + shown(time.sampleTime(samples.size() - 1)) + ".";
    return saved().state().isEmpty()
        ? "The checkpoint holds no state of "
            + method
            + ", so the run restarts from t = 0"
            + results
        : "Resuming " + method + " from its saved state" + results;
  }

  private static String shown(double time) {
    return new BigDecimal(time).round(new MathContext(6)).stripTrailingZeros().toPlainString();
  }
}
