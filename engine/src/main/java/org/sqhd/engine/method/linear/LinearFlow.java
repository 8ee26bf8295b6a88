package org.sqhd.engine.method.linear;

import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.splitting.FreeFlow;
import org.sqhd.engine.splitting.StepTable;

/**
 * A real-linear flow with additive noise, for one worker.
 *
 * <p>The linear theories split into two such fields that never mix: δψ = a + ic and δψ~ = conj(a) +
 * i conj(c). Both obey the linearised Gross-Pitaevskii equation. In hydrodynamic variables a = Ψ0
 * (Re δρ/2ρ0 + i Re δS), driven by η1, and c is the same of the imaginary parts, driven by η2.
 */
interface LinearFlow {
  void kinetic(double[] field, boolean halfStep);

  /** A step's coefficients for {@link Kernel#linearStep}. */
  double[] coefficients(int step);

  /** Changes between what the flow stores and values at the sites. It is its own inverse. */
  default void changeBasis(ComplexField field) {}

  /** The exact free flow, and a table of local coefficients. */
  record OnSites(FreeFlow freeFlow, StepTable table) implements LinearFlow {
    @Override
    public void kinetic(double[] field, boolean halfStep) {
      freeFlow.apply(field, halfStep);
    }

    @Override
    public double[] coefficients(int step) {
      return table.at(step);
    }
  }
}
