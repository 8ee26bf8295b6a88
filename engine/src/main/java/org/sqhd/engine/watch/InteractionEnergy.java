package org.sqhd.engine.watch;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;

/**
 * The scale of a model's local nonlinear energy for each atom: Σ (degree/2) |term|/ρ over the terms
 * of degree 3 and more, which is |g|ρ in a contact gas.
 */
public final class InteractionEnergy {
  private static final int PROBES = 16;

  private final Lattice lattice;
  private final Polynomial nonlinear;
  private final Formula densityFunction;

  public InteractionEnergy(Lattice lattice, Model model) {
    this.lattice = lattice;
    nonlinear = model.localEnergy().filter(product -> product.degree() > 2);
    densityFunction = model.densityFunction();
  }

  /** The largest at each component's peak and at a few other sites. */
  public double largest(List<double[]> densities, double time) {
    boolean uniform = nonlinear.terms().values().stream().noneMatch(Coefficient::usesPosition);
    double largest = 0;
    for (double[] density : densities) {
      largest = Math.max(largest, at(Probes.peak(density), densities, time));
      for (int site : uniform ? new int[0] : Probes.of(density, PROBES)) {
        largest = Math.max(largest, at(site, densities, time));
      }
    }
    return largest;
  }

  private double at(int site, List<double[]> densities, double time) {
    double[] n = densities.stream().mapToDouble(density -> Math.max(0, density[site])).toArray();
    double[] r = Probes.position(lattice, site);
    double sum = 0;
    for (Map.Entry<Monomial, Coefficient> term : nonlinear.terms().entrySet()) {
      double size = term.getValue().at(r[0], r[1], r[2], time).norm() * term.getKey().degree() / 2;
      for (Operator factor : term.getKey().factors()) {
        size *= Math.sqrt(n[factor.component()]);
      }
      sum += size;
    }
    // ρ² f'', from a second difference along the ray through these densities.
    double h = 0x1p-7;
    double curvature = 0;
    for (int i = -1; i <= 1; i++) {
      double scale = 1 + i * h;
      double[] scaled = Arrays.stream(n).map(value -> value * scale).toArray();
      curvature += (i == 0 ? -2 : 1) * densityFunction.at(r[0], r[1], r[2], time, scaled);
    }
    double energy = (sum + Math.abs(curvature) / (h * h)) / Arrays.stream(n).sum();
    return Double.isFinite(energy) ? energy : 0;
  }
}
