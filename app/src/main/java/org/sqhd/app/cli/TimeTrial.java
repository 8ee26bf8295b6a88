package org.sqhd.app.cli;

import java.time.Duration;
import java.util.Collections;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.sqhd.engine.simulation.Batch;
import org.sqhd.engine.simulation.BatchIntegrator;
import org.sqhd.engine.simulation.BatchPlan;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Simulation;

/** Estimates how long a run computes, by doing a little of it. */
final class TimeTrial {
  /** A piece of a batch is made longer until it takes this share of the trial. */
  private static final double PIECE = 0.1;

  private final long start = System.nanoTime();
  private final double budget;

  private TimeTrial(Duration budget) {
    this.budget = budget.toMillis() / 1e3;
  }

  /** Seconds for the whole run on that many threads; infinite if the trial got nowhere. */
  static double seconds(Simulation simulation, int threads, Duration budget)
      throws InterruptedException {
    // Threads beyond this machine's cores stand for another machine's, and are not started.
    int here = Math.min(threads, Runtime.getRuntime().availableProcessors());
    ExecutorService pool = Executors.newFixedThreadPool(here);
    try {
      TimeTrial trial = new TimeTrial(budget);
      return simulation instanceof BatchedSimulation batched
          ? trial.ofBatches(batched, pool, here) / Math.min(threads, batched.plan().batches())
          : trial.ofEvolution((SequentialSimulation) simulation, pool, here);
    } finally {
      pool.shutdownNow();
    }
  }

  /** Thread-seconds, measured with all threads busy, since they share caches and cores. */
  private double ofBatches(BatchedSimulation simulation, ExecutorService pool, int threads)
      throws InterruptedException {
    BatchPlan plan = simulation.plan();
    Batch typical = plan.batch((plan.batches() - 1) / 2);
    Callable<Double> trial = () -> ofBatch(simulation, typical);
    double sum = 0;
    for (Future<Double> seconds : pool.invokeAll(Collections.nCopies(threads, trial))) {
      try {
        sum += seconds.get();
      } catch (ExecutionException e) {
        throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
      }
    }
    return sum / threads * plan.total() / typical.size();
  }

  /** The best of repeated tries: the first ones run before the JIT compiler has done its work. */
  private double ofBatch(BatchedSimulation simulation, Batch batch) {
    BatchIntegrator integrator = simulation.newIntegrator();
    int allSteps = simulation.problem().time().steps();
    double best = Double.POSITIVE_INFINITY;
    int steps = 1;
    while (elapsed() < budget) {
      double setUp = time(integrator, batch, 0);
      double piece = time(integrator, batch, steps);
      if (overdue()) {
        break;
      }
      // With few steps the set-up swamps them, so it is taken off only once they stand out.
      double stepping = piece > 2 * setUp ? piece - setUp : piece;
      best = Math.min(best, piece + stepping / steps * (allSteps - steps));
      if (piece < Math.max(PIECE * budget, 3 * setUp)) {
        steps = (int) Math.min(allSteps, 2L * steps);
      }
    }
    return best;
  }

  private double time(BatchIntegrator integrator, Batch batch, int steps) {
    double before = elapsed();
    integrator.integrate(batch, () -> overdue() ? 0 : steps + 1, snapshot -> {});
    return elapsed() - before;
  }

  /** The time so far, and the rest at the pace of the trial's second half. */
  private double ofEvolution(SequentialSimulation simulation, ExecutorService pool, int threads) {
    Evolution evolution = simulation.start(Optional.empty(), pool, threads);
    int lastSample = simulation.problem().time().samples();
    double warmTime = 0;
    double warmProgress = 0;
    while (elapsed() < budget) {
      if (elapsed() < budget / 2) {
        warmTime = elapsed();
        warmProgress = evolution.progress();
      }
      Evolution.Event event = evolution.advance();
      if (event instanceof Evolution.BrokeDown
          || (event instanceof Evolution.Sampled s && s.snapshot().sample() == lastSample)) {
        return elapsed();
      }
    }
    double pace = (evolution.progress() - warmProgress) / (elapsed() - warmTime);
    return pace > 0 ? elapsed() + (1 - evolution.progress()) / pace : Double.POSITIVE_INFINITY;
  }

  private boolean overdue() {
    return elapsed() > 2 * budget;
  }

  private double elapsed() {
    return (System.nanoTime() - start) / 1e9;
  }
}
