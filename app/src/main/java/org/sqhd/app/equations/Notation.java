package org.sqhd.app.equations;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** Mathematics as it is laid out on a page, for any typesetter. */
public sealed interface Notation {
  /** One character that names something: x, ψ, ∇. */
  record Letter(char symbol) implements Notation {}

  /** One character of punctuation, or an operator that has no space round it. */
  record Mark(char symbol) implements Notation {}

  /** +, - or a relation between two terms. A line may break before it. */
  record Infix(char symbol) implements Notation {}

  /** Upright text, which may be a user's. */
  record Word(String text) implements Notation {}

  /** The digits of a number that is not negative, and its power of ten. */
  record Numeral(String digits, int exponent) implements Notation {
    private static final MathContext DIGITS = new MathContext(6, RoundingMode.HALF_EVEN);

    static Numeral of(double size) {
      BigDecimal rounded = new BigDecimal(size).round(DIGITS).stripTrailingZeros();
      int exponent = rounded.precision() - rounded.scale() - 1;
      return exponent >= -4 && exponent < 6
          ? new Numeral(rounded.toPlainString(), 0)
          : new Numeral(rounded.scaleByPowerOfTen(-exponent).toPlainString(), exponent);
    }
  }

  /** The space between factors. */
  record Gap() implements Notation {}

  /** Parts side by side. */
  record Row(List<Notation> parts) implements Notation {}

  /** In parentheses. */
  record Brackets(Notation inside) implements Notation {}

  /** A quotient. */
  record Fraction(Notation numerator, Notation denominator) implements Notation {}

  /** A square root. */
  record Root(Notation inside) implements Notation {}

  /** With an index. */
  record Subscript(Notation base, Notation index) implements Notation {}

  /** With a power, or a {@link Mark} such as †. */
  record Superscript(Notation base, Notation index) implements Notation {}

  /** With a tilde on top. */
  record Tilde(Notation base) implements Notation {}

  /** The parts side by side, with rows among them opened up. */
  static Notation row(List<Notation> parts) {
    List<Notation> flat = parts.stream().flatMap(part -> part.parts().stream()).toList();
    return flat.size() == 1 ? flat.get(0) : new Row(flat);
  }

  default List<Notation> parts() {
    return List.of(this);
  }

  /** Cut before each outermost {@link Infix}. An equation's first piece is its left side. */
  default List<Notation> pieces() {
    List<Notation> pieces = new ArrayList<>();
    List<Notation> parts = parts();
    int start = 0;
    for (int i = 1; i <= parts.size(); i++) {
      if (i == parts.size() || parts.get(i) instanceof Infix) {
        pieces.add(row(parts.subList(start, i)));
        start = i;
      }
    }
    return pieces;
  }
}
