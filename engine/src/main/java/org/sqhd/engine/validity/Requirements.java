package org.sqhd.engine.validity;

import java.util.List;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;

/** Objections that several methods share. */
public final class Requirements {
  private Requirements() {}

  /** For a method that expands about a condensate. */
  public static List<Objection> condensate(Problem problem) {
    return problem.initial().get(0) instanceof InitialState.Thermal
        ? List.of(
            new Objection(
                "initial.thermal",
                problem.method().key()
                    + " needs a condensate, and a thermal gas has none; use positive-p or twa"))
        : List.of();
  }

  /** For a method that can start from a thermal state. */
  public static List<Objection> phaseNeedsCondensate(Problem problem) {
    return problem.initial().get(0) instanceof InitialState.Thermal
            && problem.output().wants(Quantity.PHASE)
        ? List.of(
            new Objection("observables", "a thermal gas has no phase; remove phase, or ask for g1"))
        : List.of();
  }
}
