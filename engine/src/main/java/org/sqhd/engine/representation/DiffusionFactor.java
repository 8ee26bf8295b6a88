package org.sqhd.engine.representation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.hipparchus.complex.Complex;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;

/**
 * Noises B with B Bᵀ = D, for a symmetric matrix D of polynomials.
 *
 * <p>Entries G z_v z_w, and constant ones, form matrices of numbers, which are factored by pivoted
 * elimination: an interaction of the total density then needs one noise, however many components it
 * has. The rest goes term by term, with one noise for a diagonal entry and two for a pair.
 */
final class DiffusionFactor {
  /** Bunch and Kaufman's bound on how much smaller than its row a diagonal pivot may be. */
  private static final double PIVOT = 0.64;

  /** Below this share of the largest entry, what elimination leaves is rounding. */
  private static final double ROUNDING = 1e-13;

  private static final Polynomial ONE = Polynomial.of(Coefficient.ONE);

  /** Entries that are numbers times the formula, and times z_v z_w if they are multiplicative. */
  private record Family(Formula formula, boolean multiplicative) {}

  private final double cellVolume;
  private final List<Noise> noises = new ArrayList<>();

  private DiffusionFactor(double cellVolume) {
    this.cellVolume = cellVolume;
  }

  /** The matrix is given by the pair of variables. */
  static List<Noise> of(SortedMap<Monomial, Polynomial> diffusion, double cellVolume) {
    DiffusionFactor factor = new DiffusionFactor(cellVolume);
    Map<Family, SortedMap<Monomial, Complex>> families = new LinkedHashMap<>();
    diffusion.forEach(
        (pair, entry) -> {
          for (Monomial shape : List.of(pair, Monomial.ONE)) {
            entry
                .coefficient(shape)
                .parts()
                .forEach(
                    (formula, number) ->
                        families
                            .computeIfAbsent(
                                new Family(formula, shape.degree() > 0), f -> new TreeMap<>())
                            .put(pair, number));
          }
          factor.addTerms(pair, entry.filter(m -> m.degree() > 0 && !m.equals(pair)));
        });
    families.forEach(factor::eliminate);
    return factor.noises;
  }

  private void eliminate(Family family, SortedMap<Monomial, Complex> matrix) {
    Comparator<Map.Entry<Monomial, Complex>> bySize =
        Comparator.comparingDouble(e -> e.getValue().norm() * (isDiagonal(e.getKey()) ? 1 : PIVOT));
    double least = ROUNDING * Collections.max(matrix.entrySet(), bySize).getValue().norm();
    Function<Operator, Polynomial> shape = v -> family.multiplicative() ? Polynomial.of(v) : ONE;
    while (!matrix.isEmpty()) {
      Map.Entry<Monomial, Complex> largest = Collections.max(matrix.entrySet(), bySize);
      Monomial pair = largest.getKey();
      Complex pivot = largest.getValue();
      Operator v = pair.factors().get(0);
      Operator w = pair.factors().get(1);
      Polynomial radicand = Polynomial.of(Coefficient.of(family.formula(), pivot));
      if (isDiagonal(pair)) {
        SortedMap<Operator, Polynomial> pattern = new TreeMap<>();
        removeRow(matrix, v, pivot)
            .forEach((u, ratio) -> pattern.put(u, shape.apply(u).times(Coefficient.of(ratio))));
        noises.add(new Noise(radicand, pattern));
      } else {
        addProduct(radicand, v, shape.apply(v), w, shape.apply(w));
        matrix.remove(pair);
      }
      matrix.values().removeIf(entry -> entry.norm() <= least);
    }
  }

  /** Subtracts pivot × r rᵀ, where r is the row of v over its diagonal entry, and returns r. */
  private static Map<Operator, Complex> removeRow(
      SortedMap<Monomial, Complex> matrix, Operator v, Complex pivot) {
    SortedMap<Operator, Complex> row = new TreeMap<>();
    matrix.forEach(
        (pair, entry) -> {
          if (pair.power(v) > 0) {
            row.put(
                pair.without(v).factors().get(0),
                entry.equals(pivot) ? Complex.ONE : entry.divide(pivot));
          }
        });
    row.forEach(
        (u, a) ->
            row.tailMap(u)
                .forEach(
                    (w, b) ->
                        matrix.merge(
                            Monomial.of(u, w),
                            pivot.multiply(a).multiply(b).negate(),
                            Complex::add)));
    return row;
  }

  private void addTerms(Monomial pair, Polynomial entry) {
    Operator v = pair.factors().get(0);
    Operator w = pair.factors().get(1);
    Polynomial frozen = entry.filter(m -> m.power(v) == 0 && m.power(w) == 0);
    // A square has a root that is a polynomial, with no branch cut.
    if (frozen.terms().size() > 1 || (!frozen.isZero() && !isSquare(frozen.terms().firstKey()))) {
      addProduct(frozen, v, ONE, w, ONE);
      entry.minus(frozen).terms().forEach((m, c) -> addSplit(m, c, v, w));
    } else {
      entry.terms().forEach((m, c) -> addSplit(m, c, v, w));
    }
  }

  /** Shares a product's factors between the two variables, evenly in the modes' amplitudes. */
  private void addSplit(Monomial product, Coefficient coefficient, Operator v, Operator w) {
    List<Operator> first = new ArrayList<>();
    List<Operator> second = new ArrayList<>();
    for (Operator factor : product.factors()) {
      int ahead = Collections.frequency(first, factor) - Collections.frequency(second, factor);
      boolean toFirst =
          ahead != 0
              ? ahead < 0
              : first.size() != second.size() ? first.size() < second.size() : !factor.equals(w);
      (toFirst ? first : second).add(factor);
    }
    double balance = StrictMath.pow(cellVolume, (first.size() - second.size()) / 4.0);
    addProduct(
        Polynomial.of(coefficient),
        v,
        Polynomial.of(new Monomial(first), Coefficient.of(balance)),
        w,
        Polynomial.of(new Monomial(second), Coefficient.of(1 / balance)));
  }

  /** The entry D_vw = radicand × p × q. */
  private void addProduct(Polynomial radicand, Operator v, Polynomial p, Operator w, Polynomial q) {
    if (!v.equals(w)) {
      Polynomial half = radicand.times(0.5);
      add(half, Map.of(v, p, w, q));
      add(half, Map.of(v, p.times(Coefficient.I), w, q.times(Coefficient.I).times(-1)));
    } else {
      add(radicand, Map.of(v, p.plus(q).times(0.5)));
      add(radicand, Map.of(v, p.minus(q).times(Coefficient.I).times(0.5)));
    }
  }

  private void add(Polynomial radicand, Map<Operator, Polynomial> pattern) {
    Noise noise = new Noise(radicand, new TreeMap<>(pattern));
    if (!noise.pattern().isEmpty()) {
      noises.add(noise);
    }
  }

  private static boolean isDiagonal(Monomial pair) {
    return pair.power(pair.factors().get(0)) == 2;
  }

  private static boolean isSquare(Monomial product) {
    return product.factors().stream().allMatch(factor -> product.power(factor) % 2 == 0);
  }
}
