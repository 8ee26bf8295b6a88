package org.sqhd.config;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.sqhd.config.Resolved.Entry;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.MpsSettings;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Output;
import org.sqhd.engine.problem.TimeGrid;

/** The keys that say how to run and what to measure, with placeholders for what is broken. */
final class RunBlocks {
  static final int MAX_SAMPLES = 1_000_000;
  private static final int MAX_BOND_DIMENSION = 100_000;
  private static final int MAX_OCCUPATION = 10_000;
  private static final int DEFAULT_SAMPLES = 10;

  /** Drawn seeds stay below 2^53, so that every JSON reader keeps them whole. */
  private static final long SEED_RANGE = 1_000_000_000_000_000L;

  private static final Pattern BETWEEN_WORDS = Pattern.compile("[,\\s]++");

  private RunBlocks() {}

  static TimeGrid time(Fields fields) {
    fields.require(Key.END, "1");
    fields.require(Key.STEPS, "1000");
    double end = fields.positive(Key.END).orElse(1.0);
    long steps = fields.count(Key.STEPS, 1, TimeGrid.MAX_STEPS).orElse(1L);
    long fitting =
        LongStream.rangeClosed(1, DEFAULT_SAMPLES).filter(n -> steps % n == 0).max().orElseThrow();
    fields.byDefault(Key.SAMPLES, Long.toString(fitting));
    long samples = fields.count(Key.SAMPLES, 1, MAX_SAMPLES).orElse(1L);
    if (steps % samples != 0 && !fields.mistakes().broken(Key.STEPS)) {
      long above = (steps / samples + 1) * samples;
      String fix = (above > samples ? (above - samples) + " or " : "") + above;
      String fault = steps + " is not a multiple of time.samples = " + samples;
      fields.mistakes().reject(Key.STEPS, fault + "; use " + fix + " steps, or other samples");
    }
    fields.byDefault(Key.CHECK_STEP, "false");
    boolean check = fields.flag(Key.CHECK_STEP).orElse(false);
    return new TimeGrid(end, (int) steps, steps % samples == 0 ? (int) samples : 1, check);
  }

  static Output output(Fields fields) {
    fields.byDefault(Key.OBSERVABLES, "density");
    fields.byDefault(Key.MATRICES, "last");
    Optional<List<String>> words =
        fields
            .texts(Key.OBSERVABLES)
            .map(texts -> BETWEEN_WORDS.splitAsStream(String.join(",", texts)))
            .map(stream -> stream.filter(word -> !word.isEmpty()).distinct().toList());
    if (words.isPresent() && words.get().isEmpty()) {
      fields.mistakes().reject(Key.OBSERVABLES, "is empty; list at least one, as in [density]");
    }
    List<Observable> observables =
        words.orElse(List.of()).stream()
            .flatMap(word -> fields.choice(Key.OBSERVABLES, word, Observable.class).stream())
            .distinct()
            .toList();
    fields
        .resolved()
        .put(Key.OBSERVABLES, Entry.list(observables.stream().map(Entry::word).toList()));
    return new Output(
        observables.isEmpty() ? List.of(Observable.DENSITY) : observables,
        fields.choice(Key.MATRICES, Output.MatrixSamples.class).orElse(Output.MatrixSamples.LAST));
  }

  static Ensemble ensemble(Fields fields, Method method, Output output) {
    boolean aimed = fields.has(Key.TARGET_ERROR.block());
    fields.byDefault(Key.TRAJECTORIES, aimed ? "1000000" : "1000");
    fields.byDefault(Key.SEED, Long.toString(ThreadLocalRandom.current().nextLong(SEED_RANGE)));
    return new Ensemble(
        fields.count(Key.TRAJECTORIES, 1, Ensemble.MAX_TRAJECTORIES).orElse(1000L),
        fields.count(Key.SEED, Long.MIN_VALUE, Long.MAX_VALUE).orElse(0L),
        aimed ? target(fields, method, output) : Optional.empty());
  }

  static MpsSettings mps(Fields fields) {
    Optional<Double> cutoff = fields.number(Key.CUTOFF);
    if (cutoff.isPresent() && (cutoff.get() < 0 || cutoff.get() >= 1)) {
      fields.mistakes().reject(Key.CUTOFF, "must be at least 0 and below 1, as in 1e-10");
      cutoff = Optional.empty();
    }
    return new MpsSettings(
        limit(fields, Key.BOND_DIMENSION, MAX_BOND_DIMENSION),
        cutoff.map(OptionalDouble::of).orElse(OptionalDouble.empty()),
        limit(fields, Key.MAX_OCCUPATION, MAX_OCCUPATION));
  }

  private static Optional<Ensemble.Target> target(Fields fields, Method method, Output output) {
    fields.require(Key.TARGET_OBSERVABLE, "density");
    fields.require(Key.TARGET_ERROR, "0.01");
    Optional<Observable> observable = fields.choice(Key.TARGET_OBSERVABLE, Observable.class);
    Optional<Double> error = fields.positive(Key.TARGET_ERROR);
    if (observable.isEmpty() || !method.sampled()) {
      return Optional.empty();
    }
    if (!output.wants(observable.get())) {
      if (!fields.mistakes().broken(Key.OBSERVABLES)) {
        String message = observable.get().key() + " is not measured; add it to observables";
        fields.mistakes().reject(Key.TARGET_OBSERVABLE, message);
      }
      return Optional.empty();
    }
    return error.map(found -> new Ensemble.Target(observable.get(), found));
  }

  private static OptionalInt limit(Fields fields, Key key, int most) {
    return fields.count(key, 1, most).stream().mapToInt(Long::intValue).findFirst();
  }
}
