package org.sqhd.config.formula;

/** An operator in a place that no polynomial has: in a function, a denominator or a root. */
public final class NotPolynomialException extends FormulaException {
  static final String FIX = "write sums, products and whole powers of the fields";

  NotPolynomialException(FormulaException fault) {
    super(String.valueOf(fault.getMessage()));
  }
}
