package org.sqhd.engine.accuracy.step;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.LongFunction;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.numerics.storage.Storage;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.simulation.Batch;
import org.sqhd.engine.simulation.BatchIntegrator;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Simulation;
import org.sqhd.engine.simulation.Snapshot;

/** A simulation run to its end, or to its breakdown, while the caller waits. */
public record Trial(Results results, boolean brokeDown) {
  /** On a grid of up to this many sites, a pulse comes only once in that many steps. */
  private static final int LARGE = 4096;

  private static final int PULSE_STEPS = 64;

  /** The snapshots of the samples before the horizon, from that many batches. */
  record Totals(List<Snapshot> samples, int horizon, long batches) {
    static final Totals NONE = new Totals(List.of(), Breakdown.NO_HORIZON, 0);
  }

  /**
   * {@code pulse} hears the share done after every short piece of work, and may throw to stop it.
   */
  public static Trial of(Simulation simulation, DoubleConsumer pulse) {
    Totals totals =
        simulation instanceof BatchedSimulation batched
            ? batches(batched, Totals.NONE, batched.plan().batches(), batched.plan()::batch, pulse)
            : evolve((SequentialSimulation) simulation, ParallelLoop.SERIAL, pulse);
    return new Trial(
        simulation.results(totals.samples()), totals.horizon() != Breakdown.NO_HORIZON);
  }

  /** Adds to a copy of the totals of the first batches, up to that many in all. */
  static Totals batches(
      BatchedSimulation simulation,
      Totals first,
      long count,
      LongFunction<Batch> batches,
      DoubleConsumer pulse) {
    TimeGrid time = simulation.problem().time();
    Storage storage = simulation.storage();
    Snapshot[] totals = new Snapshot[time.samples() + 1];
    Arrays.setAll(
        totals,
        s ->
            s < first.samples.size()
                ? first.samples.get(s).copy()
                : new Snapshot(s, storage.keep(new double[simulation.snapshotLength(s)])));
    BatchIntegrator integrator = simulation.newIntegrator();
    boolean large = simulation.problem().lattice().sites() > LARGE;
    int horizon = first.horizon;
    for (long index = first.batches; index < count; index++) {
      int known = horizon;
      long done = index;
      int[] calls = {0};
      Optional<Breakdown> spike =
          integrator.integrate(
              batches.apply(index),
              () -> {
                if (calls[0]++ % PULSE_STEPS == 0 || large) {
                  pulse.accept((done + integrator.progress()) / count);
                }
                return known;
              },
              part ->
                  totals[part.sample()] = simulation.merged(totals[part.sample()], part, storage));
      horizon = Math.min(horizon, spike.map(Breakdown::step).orElse(horizon));
    }
    return new Totals(
        Arrays.asList(totals).subList(0, time.samplesBefore(horizon)), horizon, count);
  }

  static Totals evolve(
      SequentialSimulation simulation, ParallelLoop threads, DoubleConsumer pulse) {
    Evolution evolution = simulation.start(Optional.empty(), threads.executor(), threads.threads());
    List<Snapshot> samples = new ArrayList<>();
    Storage storage = simulation.storage();
    while (samples.size() <= simulation.problem().time().samples()) {
      pulse.accept(evolution.progress());
      Evolution.Event event = evolution.advance();
      if (event instanceof Evolution.Sampled sampled) {
        samples.add(sampled.snapshot().keptIn(storage));
      } else if (event instanceof Evolution.BrokeDown end) {
        return new Totals(samples, end.breakdown().step(), 0);
      }
    }
    return new Totals(samples, Breakdown.NO_HORIZON, 0);
  }
}
