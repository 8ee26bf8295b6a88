package org.sqhd.engine.reference;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.complex.Complex;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Lattice;

/**
 * A gas on one or two sites during one stage, from the definitions alone: ψ = a/√ΔV, H = K + Σ ΔV
 * h, and dρ/dt gains Σ ΔV rate D[L]ρ. Mode c × sites + j is component c at site j.
 *
 * @param terms each is added with its adjoint
 */
record OpenGas(
    Lattice lattice, double hbar, List<Species> species, List<Product> terms, List<Decay> decays) {
  /** A component with the potential force × x. */
  record Species(double mass, double force, double coupling) {}

  /** A jump operator, whose rate is rate (1 + depth sin(3t + x)). */
  record Decay(List<Product> operator, double rate, double depth) {}

  int modes() {
    return species.size() * lattice.sites();
  }

  int mode(int component, int site) {
    return component * lattice.sites() + site;
  }

  /** H/ħ, in the modes. */
  List<Product> hamiltonian(double t) {
    List<Product> sum = new ArrayList<>();
    for (int site = 0; site < lattice.sites(); site++) {
      List<Product> density = new ArrayList<>(terms);
      terms.forEach(term -> density.add(term.adjoint()));
      for (int c = 0; c < species.size(); c++) {
        Species own = species.get(c);
        double potential = own.force * lattice.position(site, 0);
        density.add(Product.of(new Complex(potential), List.of(c), List.of(c)));
        density.add(Product.of(new Complex(own.coupling / 2), List.of(c, c), List.of(c, c)));
        for (int other = 0; other < lattice.sites(); other++) {
          Complex element = new Complex(kinetic(own.mass, site == other) / hbar);
          sum.add(Product.of(element, List.of(mode(c, site)), List.of(mode(c, other))));
        }
      }
      sum.addAll(inModes(density, site, t, lattice.cellVolume() / hbar));
    }
    return sum;
  }

  /** Two sites have the modes k = 0 and π/Δx on a ring, and nearest-neighbour hopping in walls. */
  private double kinetic(double mass, boolean diagonal) {
    double hopping = Math.pow(hbar / lattice.cellVolume(), 2) / (2 * mass);
    if (lattice.sites() == 1) {
      return 0;
    }
    if (lattice.boundary() == Boundary.WALLS) {
      return diagonal ? 2 * hopping : -hopping;
    }
    return (diagonal ? 1 : -1) * hopping * Math.PI * Math.PI / 2;
  }

  /** Each site's jump operators in the modes, with the root of the rate taken in. */
  List<List<Product>> jumps(double t) {
    List<List<Product>> jumps = new ArrayList<>();
    for (Decay decay : decays) {
      for (int site = 0; site < lattice.sites(); site++) {
        double rate = decay.rate * (1 + decay.depth * Math.sin(3 * t + lattice.position(site, 0)));
        jumps.add(inModes(decay.operator, site, t, Math.sqrt(rate * lattice.cellVolume())));
      }
    }
    return jumps;
  }

  /** Products of the fields at a site, as products of modes with constant coefficients. */
  List<Product> inModes(List<Product> local, int site, double t, double factor) {
    return local.stream()
        .map(
            p ->
                Product.of(
                    p.coefficient(lattice.position(site, 0), t)
                        .multiply(factor * Math.pow(lattice.cellVolume(), -p.degree() / 2.0)),
                    p.created().stream().map(c -> mode(c, site)).toList(),
                    p.destroyed().stream().map(c -> mode(c, site)).toList()))
        .toList();
  }
}
