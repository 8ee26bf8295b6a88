package org.sqhd.engine.meanfield;

import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.state.MeanField;

/** The mean field at each sample. */
public final class MeanFieldHistory extends SampleHistory<List<MeanField>> {
  public MeanFieldHistory(Problem problem, List<MeanField> start) {
    super(() -> new Samples(start, () -> new MeanFieldWalk(problem, start)));
  }

  private static final class Samples implements Supplier<List<MeanField>> {
    private final List<MeanField> start;
    private final Supplier<MeanFieldWalk> begin;
    private @Nullable MeanFieldWalk walk;

    Samples(List<MeanField> start, Supplier<MeanFieldWalk> begin) {
      this.start = start;
      this.begin = begin;
    }

    @Override
    public List<MeanField> get() {
      if (walk == null) {
        walk = begin.get();
        return start;
      }
      boolean atSample;
      do {
        atSample = walk.advance();
      } while (!atSample);
      return walk.sample();
    }
  }
}
