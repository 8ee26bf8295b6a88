package org.sqhd.engine.representation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;

/**
 * Values that a flow reads and does not change: one for each trajectory, the same at every site.
 * Each is Hermitian, and stands in equations as the density of a component beyond the model's. A
 * term that only multiplies a field by one is thus a rate, like any other product of densities.
 */
public final class Held {
  private static final int FIRST = 2 * Model.MAX_COMPONENTS;

  private final List<Polynomial> values = new ArrayList<>();

  Held() {}

  /** These keep their numbers. */
  Held(List<Polynomial> known) {
    values.addAll(known);
  }

  /** The value of that number. */
  static Polynomial symbol(int number) {
    return Polynomial.density(FIRST + number);
  }

  /** The number of the value whose density a component is; negative for a field. */
  public static int number(int component) {
    return component - FIRST;
  }

  /** Those that some equations read, in order. */
  public static List<Integer> in(Equations equations) {
    return in(
        Stream.concat(
            equations.drift().stream(),
            equations.noises().stream()
                .flatMap(
                    n -> Stream.concat(Stream.of(n.radicand()), n.pattern().values().stream()))));
  }

  public static List<Integer> in(Stream<Polynomial> polynomials) {
    return polynomials
        .flatMap(polynomial -> polynomial.operators().stream())
        .map(operator -> number(operator.component()))
        .filter(number -> number >= 0)
        .distinct()
        .sorted()
        .toList();
  }

  /** Whether a product has one among its factors. */
  public static boolean in(Monomial product) {
    return product.factors().stream().anyMatch(factor -> number(factor.component()) >= 0);
  }

  /** Whether a product is that field times one of them. */
  public static boolean isRate(Monomial product, Operator field) {
    return product.degree() == 3 && product.power(field) == 1 && in(product);
  }

  /** With a number for each value. */
  public static Equations given(Equations equations, IntToDoubleFunction numbers) {
    return replaced(equations, k -> Polynomial.of(Coefficient.of(numbers.applyAsDouble(k))));
  }

  static Equations replaced(Equations equations, IntFunction<Polynomial> values) {
    return equations.with(
        equations.drift().stream().map(drift -> given(drift, values)).toList(),
        equations.noises().stream()
            .map(noise -> new Noise(given(noise.radicand(), values), noise.pattern()))
            .toList());
  }

  /** With a polynomial for each value. */
  public static Polynomial given(Polynomial polynomial, IntFunction<Polynomial> values) {
    List<Polynomial> terms = new ArrayList<>();
    for (Map.Entry<Monomial, Coefficient> term : polynomial.terms().entrySet()) {
      Polynomial product = Polynomial.of(term.getValue());
      for (Operator operator : term.getKey().factors()) {
        if (number(operator.component()) < 0) {
          product = product.times(Polynomial.of(operator));
        } else if (operator.dagger()) {
          product = product.times(values.apply(number(operator.component())));
        }
      }
      terms.add(product);
    }
    return Polynomial.sum(terms.stream());
  }

  /** Any polynomial, as X + iY of two values. */
  Polynomial of(Polynomial polynomial) {
    Polynomial turned = polynomial.times(Coefficient.I.conjugate());
    return hermitian(polynomial.plus(polynomial.adjoint()).times(0.5))
        .plus(hermitian(turned.plus(turned.adjoint()).times(0.5)).times(Coefficient.I));
  }

  /** Multiples of one polynomial share a value. */
  private Polynomial hermitian(Polynomial polynomial) {
    if (polynomial.isZero()) {
      return polynomial;
    }
    Complex leading =
        polynomial.coefficient(polynomial.terms().lastKey()).parts().values().iterator().next();
    double scale =
        Math.abs(leading.getReal()) >= Math.abs(leading.getImaginary())
            ? leading.getReal()
            : leading.getImaginary();
    Polynomial value = polynomial.times(1 / scale);
    int number = 0;
    while (number < values.size() && !values.get(number).minus(value).isZero()) {
      number++;
    }
    if (number == values.size()) {
      values.add(value);
    }
    return symbol(number).times(scale);
  }

  /** What each value is, by its number; 0 if those equations do not read it. */
  List<Polynomial> readBy(Equations equations) {
    List<Polynomial> read = new ArrayList<>(values.stream().map(v -> Polynomial.ZERO).toList());
    in(equations).forEach(number -> read.set(number, values.get(number)));
    return read;
  }
}
