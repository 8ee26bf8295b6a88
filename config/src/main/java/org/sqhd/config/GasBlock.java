package org.sqhd.config;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.sqhd.engine.formula.BinaryFunction;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.Variable;
import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.model.ContactGas;

/** The {@code gas} block, with placeholders for what is broken. */
final class GasBlock {
  private static final Set<Variable> TIME = Set.of(Variable.T);

  private GasBlock() {}

  static ContactGas read(Fields fields, GridBlock grid, Tables tables) {
    fields.byDefault(Key.HBAR, "1");
    fields.byDefault(Key.MASS, "1");
    double hbar = fields.positive(Key.HBAR).orElse(1.0);
    double mass = fields.positive(Key.MASS).orElse(1.0);
    Formula g = coupling(fields, grid, hbar, mass).orElse(new Formula.Constant(1));
    return new ContactGas(hbar, mass, g, potential(fields, grid, tables));
  }

  /** A formula that does not use t, as a function of position. */
  static Profile profile(Formula formula) {
    return (x, y, z) -> formula.at(x, y, z, 0);
  }

  private static Optional<Formula> coupling(
      Fields fields, GridBlock grid, double hbar, double mass) {
    fields.exclusive(Key.COUPLING.path(), Key.SCATTERING_LENGTH.path());
    if (!fields.has(Key.SCATTERING_LENGTH)) {
      if (!fields.mistakes().broken(Key.SCATTERING_LENGTH)) {
        fields.require(Key.COUPLING, "0.1, or give scattering-length");
        fields.forbid(Key.TRANSVERSE_FREQUENCY, "goes only with scattering-length; remove it");
      }
      return fields.formula(Key.COUPLING, TIME);
    }
    int dimensions = grid.lattice().dimensions();
    if (dimensions == 3) {
      fields.forbid(Key.TRANSVERSE_FREQUENCY, "has no meaning on a 3D grid; remove it");
    } else if (grid.sized() && !fields.has(Key.COUPLING)) {
      fields.require(Key.TRANSVERSE_FREQUENCY, "\"2*pi*1000\": the coupling in 1D and 2D needs it");
    }
    double omega = fields.positive(Key.TRANSVERSE_FREQUENCY).orElse(1.0);
    Formula factor = new Formula.Constant(couplingPerLength(dimensions, hbar, mass, omega));
    return fields
        .formula(Key.SCATTERING_LENGTH, TIME)
        .map(length -> Formula.apply(BinaryFunction.TIMES, factor, length));
  }

  /** g/a: 2ħω in 1D, 2√(2π) ħ²/(m l) with l = √(ħ/mω) in 2D, and 4πħ²/m in 3D. */
  private static double couplingPerLength(int dimensions, double hbar, double mass, double omega) {
    return switch (dimensions) {
      case 1 -> 2 * hbar * omega;
      case 2 -> 2 * hbar * Math.sqrt(2 * Math.PI * omega * hbar / mass);
      default -> 4 * Math.PI * hbar * (hbar / mass);
    };
  }

  private static Formula potential(Fields fields, GridBlock grid, Tables tables) {
    fields.exclusive(Key.POTENTIAL.path(), Key.POTENTIAL_FILE.path());
    if (fields.has(Key.POTENTIAL_FILE)) {
      return Formula.of("V", tables.potential(Key.POTENTIAL_FILE).orElse(Profile.ZERO));
    }
    fields.byDefault(Key.POTENTIAL, "0");
    Set<Variable> variables = EnumSet.of(Variable.T);
    variables.addAll(grid.coordinates());
    return fields.formula(Key.POTENTIAL, variables).orElse(Formula.of(0));
  }
}
