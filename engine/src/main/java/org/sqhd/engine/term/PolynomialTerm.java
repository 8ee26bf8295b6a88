package org.sqhd.engine.term;

import java.util.Arrays;
import java.util.List;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.Interval;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.representation.LatticePolynomial;

/**
 * H = Σ ΔV h(ψ†, ψ), for a normally ordered polynomial h with coefficients of position and time:
 * potentials, contact interactions and local couplings.
 */
record PolynomialTerm(Lattice lattice, double hbar, Polynomial density)
    implements EnergyTerm.Interaction, SumOverSites {
  private record Product(Monomial fields, Formula real, Formula imaginary) {}

  @Override
  public int degree() {
    return density.degree();
  }

  @Override
  public Gradient newGradient(int[] components, ParallelLoop threads) {
    LatticePolynomial energy = new LatticePolynomial(density, lattice, 0);
    LatticePolynomial[] derivatives =
        Arrays.stream(components)
            .mapToObj(c -> new LatticePolynomial(slope(c), lattice, 0))
            .toArray(LatticePolynomial[]::new);
    ComplexField values = ComplexField.zeros(lattice.sites());
    return (fields, slopes, from, to) -> {
      for (int c = 0; c < derivatives.length; c++) {
        derivatives[c].add(fields, fields, slopes[c], from, to);
      }
      energy.evaluate(fields, fields, values, from, to);
      double sum = 0;
      for (int site = from; site < to; site++) {
        sum += values.re()[site];
      }
      return sum;
    };
  }

  private Polynomial slope(int component) {
    return density.derivative(Operator.field(component).adjoint());
  }

  @Override
  public void addHessian(ComplexField[] fields, int[] components, HessianParts parts) {
    addSecondDerivatives(fields, components, parts::coupling);
  }

  /** Takes them as {@link HessianParts#coupling} does. */
  @FunctionalInterface
  interface SecondDerivatives {
    void add(int to, int from, boolean pairs, ComplexField table);
  }

  void addSecondDerivatives(ComplexField[] fields, int[] components, SecondDerivatives parts) {
    for (int c = 0; c < components.length; c++) {
      Polynomial slope = slope(components[c]);
      for (int d = 0; d < components.length; d++) {
        for (boolean pairs : new boolean[] {false, true}) {
          Polynomial second = slope.derivative(new Operator(components[d], pairs));
          if (!second.isZero()) {
            ComplexField table = ComplexField.zeros(lattice.sites());
            new LatticePolynomial(second, lattice, 0).evaluate(fields, fields, table);
            parts.add(c, d, pairs, table);
          }
        }
      }
    }
  }

  @Override
  public FlowForm flow() {
    return new FlowForm.AtSites();
  }

  /**
   * Σ (degree/2) |product|/ħρ over the nonlinear products, which is |g|ρ/ħ in a contact gas. The
   * linear ones have no one rate: what counts is their spread, and the levels that they join.
   */
  @Override
  public Rate rate() {
    List<Product> products =
        density.filter(product -> product.degree() > 2).terms().entrySet().stream()
            .map(
                term ->
                    new Product(term.getKey(), term.getValue().real(), term.getValue().imaginary()))
            .toList();
    return (box, densities) -> {
      double sum = 0;
      for (Product product : products) {
        double size =
            FastMath.hypot(
                Interval.of(product.real, box, densities).magnitude(),
                Interval.of(product.imaginary, box, densities).magnitude());
        for (Operator factor : product.fields.factors()) {
          size *= Math.sqrt(densities[factor.component()]);
        }
        sum += size * product.fields.degree() / 2;
      }
      return sum == 0 ? 0 : sum / (hbar * Arrays.stream(densities).sum());
    };
  }

  @Override
  public <E> void print(Printer<E> out) {
    out.energy(out.of(density));
  }
}
