package org.sqhd.engine.meanfield;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a deterministic walk gives at each sample, computed once, when first asked for. Safe to
 * share. A walk that throws, as when memory runs short, is dropped, and the next call begins
 * another.
 */
public final class SampleHistory<T> implements IntFunction<T> {
  private final Supplier<Supplier<T>> walks;
  private final List<T> samples = new ArrayList<>();
  private @Nullable Supplier<T> walk;

  /** {@code walks} begins a walk, which gives samples 0, 1, … in turn. */
  public SampleHistory(Supplier<Supplier<T>> walks) {
    this.walks = walks;
  }

  @Override
  public synchronized T apply(int sample) {
    while (samples.size() <= sample) {
      Supplier<T> running = walk == null ? caughtUp() : walk;
      walk = null;
      samples.add(running.get());
      walk = running;
    }
    return samples.get(sample);
  }

  private Supplier<T> caughtUp() {
    Supplier<T> fresh = walks.get();
    for (int sample = 0; sample < samples.size(); sample++) {
      samples.set(sample, fresh.get());
    }
    return fresh;
  }
}
