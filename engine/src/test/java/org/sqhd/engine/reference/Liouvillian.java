package org.sqhd.engine.reference;

import java.util.List;
import org.hipparchus.complex.Complex;

/** ρ → Gρ + ρG† + Σ LρL†, with G = -iH/ħ - Σ L†L/2, in a frame displaced by {@code shift}. */
final class Liouvillian {
  private final ComplexMatrix generator;
  private final List<ComplexMatrix> jumps;

  Liouvillian(OpenGas gas, double t, FockSpace space, Complex[] shift) {
    generator = new ComplexMatrix(space.size()).add(0, -1, space.matrix(gas.hamiltonian(t), shift));
    jumps = gas.jumps(t).stream().map(jump -> space.matrix(jump, shift)).toList();
    jumps.forEach(jump -> generator.add(-0.5, 0, jump.adjoint().times(jump)));
  }

  /** At less cost than {@link #apply}. */
  ComplexMatrix applyToHermitian(ComplexMatrix rho) {
    ComplexMatrix half = generator.times(rho);
    jumps.forEach(jump -> half.add(0.5, 0, jump.times(jump.times(rho).adjoint())));
    return half.adjoint().add(1, 0, half);
  }

  /** It need not be Hermitian. */
  ComplexMatrix apply(ComplexMatrix rho) {
    ComplexMatrix adjoint = rho.adjoint();
    ComplexMatrix rate = generator.times(rho).add(1, 0, generator.times(adjoint).adjoint());
    jumps.forEach(jump -> rate.add(1, 0, jump.times(jump.times(adjoint).adjoint())));
    return rate;
  }
}
