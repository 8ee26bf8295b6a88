package org.sqhd.config;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;
import org.sqhd.config.Resolved.Entry;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.MpsSettings;
import org.sqhd.engine.problem.Output;
import org.sqhd.engine.problem.Quantity;

/** The keys that say how to run and what to measure, with placeholders for what is broken. */
final class RunBlocks {
  private static final int MAX_BOND_DIMENSION = 100_000;
  private static final int MAX_OCCUPATION = 10_000;

  /** Drawn seeds stay below 2^53, so that every JSON reader keeps them whole. */
  private static final long SEED_RANGE = 1_000_000_000_000_000L;

  private static final Pattern BETWEEN_WORDS = Pattern.compile("[,\\s]++");

  private RunBlocks() {}

  static Output output(KeyReader keys) {
    keys.byDefault(Key.OBSERVABLES, "density");
    keys.byDefault(Key.MATRICES, "last");
    Optional<List<String>> words =
        keys.texts(Key.OBSERVABLES)
            .map(texts -> BETWEEN_WORDS.splitAsStream(String.join(",", texts)))
            .map(stream -> stream.filter(word -> !word.isEmpty()).distinct().toList());
    if (words.isPresent() && words.get().isEmpty()) {
      keys.mistakes().reject(Key.OBSERVABLES, "is empty; list at least one, as in [density]");
    }
    List<Quantity> observables =
        words.orElse(List.of()).stream()
            .flatMap(word -> keys.choice(Key.OBSERVABLES, word, Quantity.class).stream())
            .distinct()
            .toList();
    keys.resolved()
        .put(Key.OBSERVABLES, Entry.list(observables.stream().map(Entry::word).toList()));
    return new Output(
        observables.isEmpty() ? List.of(Quantity.DENSITY) : List.copyOf(observables),
        keys.choice(Key.MATRICES, Output.MatrixSamples.class).orElse(Output.MatrixSamples.LAST));
  }

  static Ensemble ensemble(KeyReader keys, Method method, Output output) {
    boolean aimed = keys.has(Key.TARGET_ERROR.block());
    keys.byDefault(Key.TRAJECTORIES, aimed ? "1000000" : "1000");
    keys.byDefault(Key.SEED, Long.toString(ThreadLocalRandom.current().nextLong(SEED_RANGE)));
    return new Ensemble(
        keys.count(Key.TRAJECTORIES, 1, Ensemble.MAX_TRAJECTORIES).orElse(1000L),
        keys.count(Key.SEED, Long.MIN_VALUE, Long.MAX_VALUE).orElse(0L),
        aimed ? target(keys, method, output) : Optional.empty());
  }

  static MpsSettings mps(KeyReader keys) {
    Optional<Double> cutoff = keys.number(Key.CUTOFF);
    if (cutoff.isPresent() && (cutoff.get() < 0 || cutoff.get() >= 1)) {
      keys.mistakes().reject(Key.CUTOFF, "must be at least 0 and below 1, as in 1e-10");
      cutoff = Optional.empty();
    }
    return new MpsSettings(
        limit(keys, Key.BOND_DIMENSION, MAX_BOND_DIMENSION),
        cutoff.map(OptionalDouble::of).orElse(OptionalDouble.empty()),
        limit(keys, Key.MAX_OCCUPATION, MAX_OCCUPATION));
  }

  private static Optional<Ensemble.Target> target(KeyReader keys, Method method, Output output) {
    keys.require(Key.TARGET_OBSERVABLE, "density");
    keys.require(Key.TARGET_ERROR, "0.01");
    Optional<Quantity> observable = keys.choice(Key.TARGET_OBSERVABLE, Quantity.class);
    Optional<Double> error = keys.positive(Key.TARGET_ERROR);
    if (observable.isEmpty() || !method.sampled()) {
      return Optional.empty();
    }
    if (!output.wants(observable.get())) {
      if (!keys.mistakes().broken(Key.OBSERVABLES)) {
        String message = observable.get().key() + " is not measured; add it to observables";
        keys.mistakes().reject(Key.TARGET_OBSERVABLE, message);
      }
      return Optional.empty();
    }
    return error.map(found -> new Ensemble.Target(observable.get().key(), found));
  }

  private static OptionalInt limit(KeyReader keys, Key key, int most) {
    return keys.count(key, 1, most).stream().mapToInt(Long::intValue).findFirst();
  }
}
