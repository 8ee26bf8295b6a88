package org.sqhd.engine.accuracy.grid;

import java.io.DataInput;
import java.io.DataOutput;
import java.util.Optional;
import java.util.concurrent.Executor;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.numerics.storage.StateFormat;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Snapshot;

/** The finer grid goes ahead to each sample, and the problem's own grid then catches up. */
final class TwoGridEvolution extends TwoGrids<SequentialSimulation>
    implements SequentialSimulation {
  private static final StateFormat FORMAT = new StateFormat("state of two grids", 1);

  TwoGridEvolution(SequentialSimulation coarse, Optional<SequentialSimulation> fine) {
    super(coarse, fine);
  }

  @Override
  public Evolution start(Optional<SavedState> saved, Executor executor, int threads) {
    if (fine.isEmpty()) {
      return coarse.start(saved, executor, threads);
    }
    SequentialSimulation twin = fine.get();
    if (saved.isEmpty()) {
      return new Both(
          coarse.start(saved, executor, threads),
          Optional.of(twin.start(saved, executor, threads)),
          Optional.empty());
    }
    return FORMAT.read(
        saved.get(),
        in -> {
          DataInput data = in.data();
          Evolution own = coarse.start(Optional.of(in.state()), executor, threads);
          Optional<Evolution> finer =
              data.readBoolean()
                  ? Optional.of(twin.start(Optional.of(in.state()), executor, threads))
                  : Optional.empty();
          if (!data.readBoolean()) {
            return new Both(own, finer, Optional.empty());
          }
          int sample = in.integer();
          double[] moments = new double[twin.snapshotLength(sample)];
          for (int i = 0; i < moments.length; i++) {
            moments[i] = data.readDouble();
          }
          return new Both(own, finer, Optional.of(new Snapshot(sample, moments)));
        });
  }

  private final class Both implements Evolution {
    private static final double FINE_SHARE = 0.8;

    private final Evolution own;

    /** Empty once it has broken down. */
    private Optional<Evolution> finer;

    /** The finer grid's next sample, once it is there. */
    private Optional<Snapshot> ahead;

    Both(Evolution own, Optional<Evolution> finer, Optional<Snapshot> ahead) {
      this.own = own;
      this.finer = finer;
      this.ahead = ahead;
    }

    @Override
    public Event advance() {
      if (finer.isPresent() && ahead.isEmpty()) {
        Event event = finer.get().advance();
        if (event instanceof Sampled sampled) {
          ahead = Optional.of(sampled.snapshot());
        } else if (event instanceof BrokeDown) {
          finer = Optional.empty();
        }
        return new Working();
      }
      Event event = own.advance();
      if (event instanceof Sampled sampled) {
        event = new Sampled(joined(sampled.snapshot(), ahead));
        ahead = Optional.empty();
      }
      return event;
    }

    @Override
    public double progress() {
      return FINE_SHARE * finer.orElse(own).progress() + (1 - FINE_SHARE) * own.progress();
    }

    @Override
    public Optional<SavedState> save() {
      Optional<SavedState> first = own.save();
      Optional<SavedState> second = finer.flatMap(Evolution::save);
      if (first.isEmpty() || second.isPresent() != finer.isPresent()) {
        return Optional.empty();
      }
      return Optional.of(
          FORMAT.write(
              out -> {
                DataOutput data = out.data();
                out.state(first.get());
                data.writeBoolean(second.isPresent());
                second.ifPresent(out::state);
                data.writeBoolean(ahead.isPresent());
                if (ahead.isPresent()) {
                  out.integer(ahead.get().sample());
                  for (double moment : ahead.get().moments()) {
                    data.writeDouble(moment);
                  }
                }
              }));
    }
  }
}
