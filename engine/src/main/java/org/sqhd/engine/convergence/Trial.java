package org.sqhd.engine.convergence;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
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
import org.sqhd.engine.storage.Storage;

/** A simulation run to its end, or to its breakdown, on the calling thread. */
public record Trial(Results results, boolean brokeDown) {
  /** On a grid of up to this many sites, a pulse comes only once in that many steps. */
  private static final int LARGE = 4096;

  private static final int PULSE_STEPS = 64;

  /**
   * {@code pulse} hears the share done after every short piece of work, and may throw to stop it.
   */
  public static Trial of(Simulation simulation, DoubleConsumer pulse) {
    return simulation instanceof BatchedSimulation batched
        ? batches(batched, pulse)
        : evolve((SequentialSimulation) simulation, pulse);
  }

  private static Trial batches(BatchedSimulation simulation, DoubleConsumer pulse) {
    TimeGrid time = simulation.problem().time();
    Storage storage = simulation.storage();
    Snapshot[] totals = new Snapshot[time.samples() + 1];
    Arrays.setAll(
        totals, s -> new Snapshot(s, storage.keep(new double[simulation.snapshotLength(s)])));
    BatchIntegrator integrator = simulation.newIntegrator();
    boolean large = simulation.problem().lattice().sites() > LARGE;
    int horizon = Breakdown.NO_HORIZON;
    for (long index = 0; index < simulation.plan().batches(); index++) {
      int known = horizon;
      Batch batch = simulation.plan().batch(index);
      int[] calls = {0};
      Optional<Breakdown> spike =
          integrator.integrate(
              batch,
              () -> {
                if (calls[0]++ % PULSE_STEPS == 0 || large) {
                  pulse.accept(
                      (batch.first() + integrator.progress() * batch.size())
                          / simulation.plan().total());
                }
                return known;
              },
              part ->
                  totals[part.sample()] = simulation.merged(totals[part.sample()], part, storage));
      horizon = Math.min(horizon, spike.map(Breakdown::step).orElse(horizon));
    }
    return new Trial(
        simulation.results(Arrays.asList(totals).subList(0, time.samplesBefore(horizon))),
        horizon != Breakdown.NO_HORIZON);
  }

  private static Trial evolve(SequentialSimulation simulation, DoubleConsumer pulse) {
    Evolution evolution = simulation.start(Optional.empty(), Runnable::run, 1);
    List<Snapshot> samples = new ArrayList<>();
    Storage storage = simulation.storage();
    while (samples.size() <= simulation.problem().time().samples()) {
      pulse.accept(evolution.progress());
      Evolution.Event event = evolution.advance();
      if (event instanceof Evolution.Sampled sampled) {
        samples.add(sampled.snapshot().keptIn(storage));
      } else if (event instanceof Evolution.BrokeDown) {
        return new Trial(simulation.results(samples), true);
      }
    }
    return new Trial(simulation.results(samples), false);
  }
}
