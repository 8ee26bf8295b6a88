package org.sqhd.engine.method.classical;

import java.util.ArrayList;
import java.util.List;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.ObjectionException;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.simulation.Footprint;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.Simulation;
import org.sqhd.engine.simulation.Solver;
import org.sqhd.engine.state.UnwoundPhase;
import org.sqhd.engine.validity.Requirements;

/** {@code euler}: hydrodynamics without quantum pressure. See {@link EulerFlow}. */
public final class EulerSolver implements Solver {
  private static final int BYTES_PER_FINE_SITE = 300;

  /**
   * Below this share of the peak the flow's edge is a front, which spectral methods cannot hold.
   */
  private static final double LEAST_DENSITY_SHARE = 1e-6;

  @Override
  public List<Objection> objections(Problem problem) {
    List<Objection> objections = new ArrayList<>(Requirements.condensate(problem));
    if (problem.lattice().boundary() == Boundary.WALLS) {
      objections.add(
          new Objection(
              "grid.boundary",
              "euler has no quantum pressure, so its gas cannot vanish at walls; use periodic, or"
                  + " superfluid"));
    }
    if (problem.lattice().kinetic() == Kinetic.LATTICE) {
      objections.add(
          new Objection(
              "grid.kinetic",
              "euler is a continuum theory with no hopping; use spectral, or superfluid"));
    }
    if (problem.gas().couplingAt(0) < 0) {
      objections.add(
          new Objection(
              "gas.coupling",
              "is negative, for which euler has no stable solution; use superfluid or gpe"));
    }
    if (FineGrid.mostSites(problem.lattice()) > Lattice.MAX_SITES) {
      objections.add(
          new Objection(
              "grid.points", "are too many for euler, which works on a finer grid; use fewer"));
    }
    return objections;
  }

  @Override
  public Footprint footprint(Problem problem) {
    return ClassicalSimulation.footprint(
        problem, BYTES_PER_FINE_SITE * FineGrid.mostSites(problem.lattice()));
  }

  @Override
  public Simulation prepare(Problem problem, Preparation preparation) {
    ClassicalSimulation simulation = new ClassicalSimulation(problem, preparation, EulerFlow::new);
    if (simulation.initial().resolution().leastDensityShare() < LEAST_DENSITY_SHARE) {
      throw new ObjectionException(
          "initial",
          "the density comes near zero, where euler's velocity is undefined; add a background, or"
              + " use gpe");
    }
    // Refuses a vortex now, and not once the run has begun.
    UnwoundPhase.of(problem.lattice(), simulation.initial().meanField().phase());
    return simulation;
  }
}
