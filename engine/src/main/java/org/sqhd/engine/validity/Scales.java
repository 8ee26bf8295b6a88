package org.sqhd.engine.validity;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.state.PreparedState;
import org.sqhd.engine.watch.InteractionEnergy;

/** The scales of a problem's initial state. */
public final class Scales {
  private Scales() {}

  /** The largest kinetic energy on the lattice. */
  public static double bandwidth(Problem problem) {
    Lattice lattice = problem.lattice();
    double sum = 0;
    for (int a = 0; a < lattice.dimensions(); a++) {
      Axis axis = lattice.axis(a);
      int highest = axis.boundary() == Boundary.WALLS ? axis.points() - 1 : axis.points() / 2;
      sum += lattice.laplacian(a, axis.wavenumber(highest));
    }
    return sum * problem.gas().hbar() * problem.gas().hbar() / (2 * problem.gas().mass());
  }

  /** ħ/sqrt(m |g| ρ), from |g|ρ. */
  static double healingLength(ContactGas gas, double interactionEnergy) {
    return gas.hbar() / Math.sqrt(gas.mass() * interactionEnergy);
  }

  /** For a person to read, in order. */
  public static Map<String, Double> of(Problem problem, PreparedState initial) {
    Lattice lattice = problem.lattice();
    ContactGas gas = problem.gas();
    double atoms = lattice.integrate(initial.density());
    double interaction =
        new InteractionEnergy(lattice, problem.model()).largest(initial.densities(), 0);
    double step = problem.time().step();
    Map<String, Double> scales = new LinkedHashMap<>();
    scales.put("atoms", atoms);
    scales.put("atoms per mode", atoms / lattice.sites());
    scales.put("coupling g", gas.couplingAt(0));
    scales.put("peak density", initial.peakDensity());
    for (int a = 0; a < lattice.dimensions(); a++) {
      scales.put("spacing in " + Lattice.AXIS_NAMES.get(a), lattice.axis(a).spacing());
    }
    if (interaction > 0) {
      scales.put("healing length at the peak", healingLength(gas, interaction));
      scales.put("sound speed at the peak", Math.sqrt(interaction / gas.mass()));
      if (lattice.dimensions() == 1) {
        double gamma =
            gas.mass() * gas.couplingAt(0) / (gas.hbar() * gas.hbar() * initial.peakDensity());
        scales.put("Lieb-Liniger gamma at the peak", gamma);
      }
    }
    scales.put("time step", step);
    scales.put("kinetic phase per step at the cutoff", bandwidth(problem) * step / gas.hbar());
    scales.put("interaction phase per step at the peak", interaction * step / gas.hbar());
    new TreeMap<>(initial.diagnostics())
        .forEach((name, value) -> scales.put(name.replace('_', ' '), value));
    return scales;
  }
}
