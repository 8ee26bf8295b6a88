package org.sqhd.engine.formula;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers as messages show them. */
public final class Decimal {
  private Decimal() {}

  /** A number to seven digits, the same in every locale. */
  public static String text(double value) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded = new BigDecimal(value).round(MathContext.DECIMAL32).stripTrailingZeros();
    return Math.abs(value) >= 1 && Math.abs(value) < 1e7
        ? rounded.toPlainString()
        : rounded.toString().toLowerCase(Locale.ROOT);
  }
}
