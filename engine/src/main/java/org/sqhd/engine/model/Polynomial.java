package org.sqhd.engine.model;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.sqhd.engine.formula.Formula;

/**
 * A sum of normally ordered products of the fields at one site. Read with ψ and ψ† as numbers it is
 * also that operator's symbol, a function on phase space.
 *
 * @param terms no coefficient is 0
 */
public record Polynomial(SortedMap<Monomial, Coefficient> terms) {
  public static final Polynomial ZERO = new Polynomial(new TreeMap<>());

  public Polynomial {
    terms = new TreeMap<>(terms);
    terms.values().removeIf(Coefficient::isZero);
    terms = Collections.unmodifiableSortedMap(terms);
  }

  public static Polynomial of(Monomial monomial, Coefficient coefficient) {
    return new Polynomial(new TreeMap<>(Map.of(monomial, coefficient)));
  }

  public static Polynomial of(Coefficient coefficient) {
    return of(Monomial.ONE, coefficient);
  }

  public static Polynomial of(Operator... factors) {
    return of(Monomial.of(factors), Coefficient.ONE);
  }

  /** ψ†ψ. */
  public static Polynomial density(int component) {
    return of(Operator.field(component).adjoint(), Operator.field(component));
  }

  public static Polynomial sum(Stream<Polynomial> summands) {
    SortedMap<Monomial, Coefficient> sum = new TreeMap<>();
    summands.forEachOrdered(p -> p.terms.forEach((m, c) -> sum.merge(m, c, Coefficient::plus)));
    return new Polynomial(sum);
  }

  public Polynomial plus(Polynomial other) {
    return sum(Stream.of(this, other));
  }

  public Polynomial minus(Polynomial other) {
    return plus(other.times(-1));
  }

  /** The normally ordered product :AB:, which is the plain product of the symbols. */
  public Polynomial times(Polynomial other) {
    SortedMap<Monomial, Coefficient> product = new TreeMap<>();
    terms.forEach(
        (m, a) ->
            other.terms.forEach(
                (n, b) -> product.merge(m.times(n), a.times(b), Coefficient::plus)));
    return new Polynomial(product);
  }

  public Polynomial times(Coefficient factor) {
    return times(of(factor));
  }

  public Polynomial times(double factor) {
    return times(Coefficient.of(factor));
  }

  public Polynomial adjoint() {
    SortedMap<Monomial, Coefficient> adjoint = new TreeMap<>();
    terms.forEach((m, c) -> adjoint.put(m.adjoint(), c.conjugate()));
    return new Polynomial(adjoint);
  }

  public Polynomial derivative(Operator operator) {
    SortedMap<Monomial, Coefficient> derivative = new TreeMap<>();
    terms.forEach(
        (m, c) -> {
          if (m.power(operator) > 0) {
            derivative.put(m.without(operator), c.times(m.power(operator)));
          }
        });
    return new Polynomial(derivative);
  }

  /**
   * exp(s Σ ∂²/∂ψ∂ψ†) applied to the symbol. With s = -1/(2ΔV) that gives the Weyl symbol, whose
   * mean over the Wigner function is the operator's expectation value.
   */
  public Polynomial reordered(double s) {
    Polynomial sum = this;
    Polynomial term = this;
    for (int order = 1; s != 0 && !term.isZero(); order++) {
      Polynomial last = term;
      term =
          sum(last.operators().stream()
                  .filter(Operator::dagger)
                  .map(o -> last.derivative(o).derivative(o.adjoint())))
              .times(s / order);
      sum = sum.plus(term);
    }
    return sum;
  }

  /** The terms whose products pass the test. */
  public Polynomial filter(Predicate<Monomial> wanted) {
    SortedMap<Monomial, Coefficient> kept = new TreeMap<>(terms);
    kept.keySet().removeIf(wanted.negate());
    return new Polynomial(kept);
  }

  public Coefficient coefficient(Monomial monomial) {
    return terms.getOrDefault(monomial, Coefficient.ZERO);
  }

  /** The operators that it holds, in order. */
  public List<Operator> operators() {
    return terms.keySet().stream().flatMap(m -> m.factors().stream()).distinct().sorted().toList();
  }

  /** Whether it has a field at another site. */
  public boolean moved() {
    return terms.keySet().stream().flatMap(m -> m.factors().stream()).anyMatch(Operator::moved);
  }

  public boolean isZero() {
    return terms.isEmpty();
  }

  public int degree() {
    return isZero() ? 0 : terms.lastKey().degree();
  }

  /** Those of its coefficients. */
  public Stream<Formula> formulas() {
    return terms.values().stream().flatMap(c -> c.parts().keySet().stream());
  }

  /** The polynomial with numbers for coefficients that each of its formulas multiplies. */
  public Map<Formula, Polynomial> byFormula() {
    Map<Formula, Polynomial> parts = new LinkedHashMap<>();
    terms.forEach(
        (product, coefficient) ->
            coefficient
                .parts()
                .forEach(
                    (formula, number) ->
                        parts.merge(
                            formula, of(product, Coefficient.of(number)), Polynomial::plus)));
    return parts;
  }

  /** With each formula of its coefficients changed. */
  public Polynomial map(UnaryOperator<Formula> change) {
    SortedMap<Monomial, Coefficient> changed = new TreeMap<>(terms);
    changed.replaceAll((product, coefficient) -> coefficient.map(change));
    return new Polynomial(changed);
  }

  public boolean usesTime() {
    return terms.values().stream().anyMatch(Coefficient::usesTime);
  }
}
