package org.sqhd.config;

import java.util.List;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.Problem;

/** Tells objections to what the user wrote from objections to a placeholder. */
final class Objections {
  private Objections() {}

  /** Whether none of the keys that the objection may rest on is broken. */
  static boolean stands(Objection objection, Problem problem, GridBlock grid, Mistakes mistakes) {
    String key = objection.key();
    if (key.equals(Key.OBSERVABLES.path())) {
      // A misspelled observable is left out, so those that remain are the user's.
      return grid.sized() && !mistakes.broken(Key.METHOD);
    }
    if (mistakes.broken(key) || !grid.sized()) {
      return false;
    }
    if (Key.within(key, "gas") || Key.within(key, "initial")) {
      return grid.placed() && grounds(key, problem).stream().noneMatch(mistakes::broken);
    }
    return !mistakes.broken(Key.METHOD)
        && grounds(key, problem).stream().noneMatch(mistakes::broken);
  }

  /** The other keys and blocks that decide whether a key's value can be run. */
  private static List<String> grounds(String key, Problem problem) {
    if (Key.within(key, Key.TEMPERATURE.block())) {
      return List.of("method", "gas", Key.TEMPERATURE.block());
    }
    if (Key.within(key, Key.TRAP.block()) || key.equals(Key.PARTICLES.path())) {
      return List.of("method", Key.COUPLING.path(), Key.DENSITY.path(), Key.INITIAL_FILE.path());
    }
    if (Key.within(key, "gas")) {
      return problem.gas().driven() ? List.of(Key.END.path()) : List.of();
    }
    if (Key.within(key, "initial")) {
      return List.of(Key.INITIAL_FILE.path());
    }
    return key.equals(Key.METHOD.path()) ? List.of("grid", "gas", "initial") : List.of();
  }
}
