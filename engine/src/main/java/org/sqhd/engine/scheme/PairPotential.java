package org.sqhd.engine.scheme;

import java.util.Arrays;
import java.util.Optional;
import org.hipparchus.complex.Complex;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.fourier.Dispersion;
import org.sqhd.engine.kernel.Filter;
import org.sqhd.engine.lattice.ComplexField;

/**
 * A stage's non-local interaction, as convolutions.
 *
 * @param transform Ũ of each mode, made even in k as the Hamiltonian makes it
 */
record PairPotential(StageEquations stage, double[] transform) {
  static Optional<PairPotential> of(StageEquations stage) {
    Formula formula = stage.model().nonlocalCoupling();
    if (formula.is(0)) {
      return Optional.empty();
    }
    double[] given = Dispersion.overModes(stage.lattice(), formula);
    double[] even = new double[given.length];
    Arrays.setAll(even, mode -> (given[mode] + given[stage.lattice().opposite(mode)]) / 2);
    return Optional.of(new PairPotential(stage, even));
  }

  /** U(0) ΔV, the contact coupling that it holds. */
  double onSite() {
    return Arrays.stream(transform).average().orElseThrow();
  }

  /** From a density to its potential. */
  Filter newConvolution() {
    return ModeFilters.of(
        stage.kernel(), stage.lattice(), new ComplexField(transform, new double[transform.length]));
  }

  /** From white noise of unit variance to χ, with ⟨χ(x)χ(x')⟩ = -i U(x - x') Δt/ħ. */
  Filter newColouring(double dt) {
    double scale = dt / (stage.model().hbar() * stage.lattice().cellVolume());
    ComplexField factors = ComplexField.zeros(transform.length);
    for (int mode = 0; mode < transform.length; mode++) {
      Complex root = new Complex(0, -scale * transform[mode]).sqrt();
      factors.re()[mode] = root.getReal();
      factors.im()[mode] = root.getImaginary();
    }
    return ModeFilters.of(stage.kernel(), stage.lattice(), factors);
  }
}
