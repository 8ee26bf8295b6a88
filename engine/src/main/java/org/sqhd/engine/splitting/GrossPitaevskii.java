package org.sqhd.engine.splitting;

import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.TimeGrid;

/** iħ ∂Ψ/∂t = (-ħ²∇²/2m + V + g|Ψ|²)Ψ, in every lane of a field. */
public final class GrossPitaevskii implements Splitting {
  private final Kernel kernel;
  private final Problem problem;
  private final FreeFlow freeFlow;
  private final StepTable potential;
  private final double vacuumDensity;
  private final double[] field;

  /** With |Ψ|² - {@code vacuumDensity} in the place of |Ψ|², which only turns the global phase. */
  public GrossPitaevskii(
      Kernel kernel, Problem problem, StepTable potential, double vacuumDensity) {
    this.kernel = kernel;
    this.problem = problem;
    this.potential = potential;
    this.vacuumDensity = vacuumDensity;
    freeFlow = new FreeFlow(kernel, problem);
    field = kernel.lanes().newField(problem.lattice().sites());
  }

  /** gΔt/ħ in the middle of a step. */
  public static double rate(Problem problem, int step) {
    TimeGrid time = problem.time();
    return problem.gas().couplingAt(time.midpoint(step)) * time.step() / problem.gas().hbar();
  }

  /** The state, in the kernel's layout. */
  public double[] field() {
    return field;
  }

  @Override
  public void kinetic(boolean halfStep) {
    freeFlow.apply(field, halfStep);
  }

  @Override
  public boolean local(int step) {
    double rate = rate(problem, step);
    kernel.kerrStep(field, rate, rate * vacuumDensity);
    PotentialFlow.apply(kernel, field, potential.at(step));
    return true;
  }
}
