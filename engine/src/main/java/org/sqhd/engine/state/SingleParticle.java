package org.sqhd.engine.state;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.sqhd.engine.fourier.Modes;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.ContactGas;

/** The operator K + V on real fields. Not for use by two threads at once. */
final class SingleParticle {
  private final Modes modes;
  private final double[] energies;
  private final double[] potential;
  private final ComplexField scratch;

  SingleParticle(Lattice lattice, ContactGas gas, double[] potential) {
    modes = new Modes(lattice);
    energies = Modes.energies(lattice, gas.hbar(), gas.mass());
    this.potential = potential;
    scratch = ComplexField.zeros(potential.length);
  }

  /** The kinetic energy of each mode. */
  double[] energies() {
    return energies;
  }

  double[] apply(double[] field) {
    double[] result = inModes(field, energy -> energy);
    Arrays.setAll(result, site -> result[site] + potential[site] * field[site]);
    return result;
  }

  /** f(K) applied to a field. */
  double[] inModes(double[] field, DoubleUnaryOperator f) {
    System.arraycopy(field, 0, scratch.re(), 0, field.length);
    Arrays.fill(scratch.im(), 0);
    modes.toModes(scratch);
    for (int mode = 0; mode < energies.length; mode++) {
      scratch.setProduct(mode, scratch, f.applyAsDouble(energies[mode]), 0);
    }
    modes.toSites(scratch);
    return scratch.re().clone();
  }
}
