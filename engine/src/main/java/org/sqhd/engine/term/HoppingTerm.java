package org.sqhd.engine.term;

import java.util.Optional;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Polynomial;

/** H = Σ ΔV J(x, t) ψ†(x + r) ψ(x + s), over some pairs of components and shifts r and s. */
record HoppingTerm(Lattice lattice, double hbar, Polynomial density)
    implements EnergyTerm.OneBody, SumOverSites {
  static Optional<HoppingTerm> of(Lattice lattice, Model model) {
    return Optional.of(new HoppingTerm(lattice, model.hbar(), model.hopping()))
        .filter(term -> !term.density.isZero());
  }

  @Override
  public Optional<Action> newAction(int[] components) {
    return BilinearAction.onSites(lattice, density, components);
  }

  @Override
  public FlowForm flow() {
    return new FlowForm.Bilinear(density, Polynomial.ZERO);
  }

  /** Σ |amplitude|/ħ. */
  @Override
  public Rate rate() {
    return (box, densities) ->
        density.terms().values().stream().mapToDouble(c -> c.bound(box)).sum() / hbar;
  }

  @Override
  public <E> void print(Printer<E> out) {
    out.hopping(density);
  }
}
