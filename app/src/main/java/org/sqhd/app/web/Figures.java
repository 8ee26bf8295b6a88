package org.sqhd.app.web;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Locale;

/** Numbers for tables and messages, the same in every locale. */
final class Figures {
  /** Stands for a number that does not exist. */
  static final String NONE = "-";

  private Figures() {}

  /** With at most that many significant digits. */
  static String of(double value, int digits) {
    if (!Double.isFinite(value)) {
      return NONE;
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -4 && exponent < 6
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  static String duration(double seconds) {
    if (!Double.isFinite(seconds)) {
      return NONE;
    } else if (seconds < 120) {
      return of(seconds, 3) + " s";
    } else if (seconds < 7200) {
      return of(seconds / 60, 3) + " min";
    }
    return seconds < 172_800 ? of(seconds / 3600, 3) + " h" : of(seconds / 86_400, 3) + " d";
  }
}
