package org.sqhd.engine.simulation;

import java.util.List;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.Problem;

/** What a method provides. */
public interface Solver {
  /** Why this method in particular cannot run the problem; empty if it can. */
  List<Objection> objections(Problem problem);

  /** Found without allocating anything of the lattice's size. */
  Footprint footprint(Problem problem);

  /** Prepares a problem that met no objection. */
  Simulation prepare(Problem problem, Preparation preparation);
}
