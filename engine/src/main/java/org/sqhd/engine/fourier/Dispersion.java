package org.sqhd.engine.fourier;

import java.util.Arrays;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Component;
import org.sqhd.engine.model.Model;

/** The kinetic energy ε(k) of a model's components on a lattice. */
public final class Dispersion {
  private Dispersion() {}

  /** ε of each of a component's {@link Modes}. */
  public static double[] energies(Lattice lattice, Model model, int component) {
    Component field = model.component(component);
    return field
        .dispersion()
        .map(formula -> overModes(lattice, formula))
        .orElseGet(() -> Modes.energies(lattice, model.hbar(), field.mass()));
  }

  /** A formula in which x, y and z stand for kx, ky and kz, at each mode. */
  public static double[] overModes(Lattice lattice, Formula formula) {
    double[] values = new double[lattice.sites()];
    Arrays.setAll(
        values,
        mode -> formula.at(k(lattice, mode, 0), k(lattice, mode, 1), k(lattice, mode, 2), 0));
    return values;
  }

  private static double k(Lattice lattice, int mode, int axis) {
    return axis < lattice.dimensions()
        ? lattice.axis(axis).wavenumber(lattice.index(mode, axis))
        : 0;
  }
}
