package org.sqhd.engine.observable;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.sqhd.engine.problem.TimeGrid;

/** Tables that depend on the sample only through its stage, or also on its time. Safe to share. */
final class BySample<T> {
  private final TimeGrid time;
  private final IntPredicate usesTime;
  private final IntFunction<T> maker;
  private final Map<Integer, T> known = new ConcurrentHashMap<>();

  /** {@code usesTime} tests a stage, and {@code maker} takes a sample. */
  BySample(TimeGrid time, IntPredicate usesTime, IntFunction<T> maker) {
    this.time = time;
    boolean[] driven = new boolean[time.stages().size()];
    for (int stage = 0; stage < driven.length; stage++) {
      driven[stage] = usesTime.test(stage);
    }
    this.usesTime = stage -> driven[stage];
    this.maker = maker;
  }

  T at(int sample) {
    int stage = time.stageOfSample(sample);
    return known.computeIfAbsent(
        usesTime.test(stage) ? sample : -1 - stage, k -> maker.apply(sample));
  }

  /** The most tables that it will hold. */
  long size() {
    return IntStream.range(0, time.stages().size())
        .mapToLong(stage -> usesTime.test(stage) ? time.stage(stage).samples() + 1 : 1)
        .sum();
  }
}
