package org.sqhd.config.formula;

import java.util.SortedMap;
import java.util.TreeMap;
import org.sqhd.config.formula.Expression.Position;
import org.sqhd.config.text.Typography;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Polynomial;

/** Bounds the size of polynomials and the work on them. Only the first excess gets a message. */
final class ExpansionLimits {
  private static final int MAX_WORK = 100 * Model.MAX_PRODUCTS;
  private static final int MAX_COEFFICIENT_OPERATIONS = 2 * FormulaParser.MAX_OPERATIONS;

  /** A coefficient of more parts than this is kept as its real and its imaginary part. */
  private static final int MAX_PARTS = 8;

  private static final String SIMPLIFY = "simplify it";

  private long work;

  Polynomial product(Polynomial a, Polynomial b, Position at) throws FormulaException {
    checkDegree(a.degree() + b.degree(), at);
    spend(size(a) * size(b), at);
    return bounded(a.times(b), at);
  }

  static void checkDegree(double degree, Position at) throws FormulaException {
    if (degree > Model.MAX_DEGREE) {
      throw at.fault(
          "has a product of " + Typography.number(degree) + " fields",
          "the limit is " + Model.MAX_DEGREE + ", so lower the power");
    }
  }

  /** The cost of a pass over a polynomial: its parts, with a long formula counting for several. */
  private static long size(Polynomial polynomial) {
    return polynomial.terms().values().stream()
        .flatMap(coefficient -> coefficient.parts().keySet().stream())
        .mapToLong(formula -> 1 + formula.operations() / 50)
        .sum();
  }

  private void spend(long amount, Position at) throws FormulaException {
    if (work > MAX_WORK) {
      throw FormulaException.reportedElsewhere();
    }
    work += amount;
    if (work > MAX_WORK) {
      throw at.fault("is too large to expand", "write fewer and shorter products");
    }
  }

  Polynomial bounded(Polynomial polynomial, Position at) throws FormulaException {
    if (polynomial.terms().size() > Model.MAX_PRODUCTS) {
      work = MAX_WORK + 1;
      throw at.fault("expands to more than " + Model.MAX_PRODUCTS + " products", SIMPLIFY);
    }
    spend(size(polynomial), at);
    SortedMap<Monomial, Coefficient> terms = new TreeMap<>(polynomial.terms());
    terms.replaceAll(
        (product, c) -> c.parts().size() > MAX_PARTS ? Coefficient.of(c.real(), c.imaginary()) : c);
    for (Coefficient c : terms.values()) {
      int operations = c.parts().keySet().stream().mapToInt(Formula::operations).sum();
      if (operations > MAX_COEFFICIENT_OPERATIONS) {
        work = MAX_WORK + 1;
        throw at.fault("expands to over " + MAX_COEFFICIENT_OPERATIONS + " operations", SIMPLIFY);
      }
    }
    return new Polynomial(terms);
  }
}
