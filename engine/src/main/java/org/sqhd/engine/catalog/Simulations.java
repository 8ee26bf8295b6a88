package org.sqhd.engine.catalog;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.simulation.Footprint;
import org.sqhd.engine.simulation.Simulation;

/** The engine's front door: from a problem to objections or to a simulation. */
@SuppressWarnings("DoNotCallSuggester")
public final class Simulations {
  private Simulations() {}

  /** Every reason that the problem cannot run with one worker in a heap of that many bytes. */
  public static List<Objection> objections(Problem problem, long heap) {
    return List.of();
  }

  public static Footprint footprint(Problem problem) {
    throw new UnsupportedOperationException();
  }

  /** Prepares a problem that met no objection. A ground state is found here. */
  public static Simulation prepare(Problem problem) {
    throw new UnsupportedOperationException();
  }

  /** Derived quantities for a person to read, by name, in order: atoms, healing length, ... */
  public static Map<String, Double> scales(Simulation simulation) {
    throw new UnsupportedOperationException();
  }

  /** Why this process does not use the vector kernel, if it does not. */
  public static Optional<String> fallbackReason() {
    return Optional.empty();
  }
}
