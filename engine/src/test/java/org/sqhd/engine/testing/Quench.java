package org.sqhd.engine.testing;

import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.problem.Problem;

/**
 * The closed form for a uniform coherent state whose interactions start at t = 0, with ħ = m = 1.
 */
public final class Quench {
  private Quench() {}

  /** g2(x, 0) from S(k) = 1 - 2gρ ε sin²(ωt)/ω², on a periodic lattice. */
  public static double[] g2Origin(Problem problem, double density, boolean quantumPressure) {
    Lattice lattice = problem.lattice();
    double interaction = problem.gas().couplingAt(0) * density;
    double[] g2 = Agreement.filled(lattice.sites(), 1);
    for (int mode = 1; mode < g2.length; mode++) {
      double[] k = new double[lattice.dimensions()];
      double energy = 0;
      for (int a = 0; a < k.length; a++) {
        Axis axis = lattice.axis(a);
        int n = lattice.index(mode, a);
        k[a] = 2 * Math.PI * Math.min(n, axis.points() - n) / axis.length();
        double dx = axis.length() / axis.points();
        energy +=
            lattice.kinetic() == Kinetic.SPECTRAL
                ? k[a] * k[a] / 2
                : (1 - Math.cos(k[a] * dx)) / (dx * dx);
      }
      double squared = energy * ((quantumPressure ? energy : 0) + 2 * interaction);
      double phase = Math.sqrt(Math.abs(squared)) * problem.time().end();
      double swing = squared > 0 ? Math.sin(phase) : Math.sinh(phase);
      double structure = -2 * interaction * energy * swing * swing / Math.abs(squared);
      for (int site = 0; site < g2.length; site++) {
        double wave = 1;
        for (int a = 0; a < k.length; a++) {
          wave *=
              Math.cos(k[a] * (lattice.position(site, a) - lattice.position(lattice.origin(), a)));
        }
        g2[site] += structure * wave / (density * lattice.cellVolume() * g2.length);
      }
    }
    return g2;
  }
}
