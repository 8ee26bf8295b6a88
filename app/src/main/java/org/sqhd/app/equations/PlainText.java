package org.sqhd.app.equations;

import java.util.ArrayList;
import java.util.List;
import org.sqhd.app.equations.Notation.Brackets;
import org.sqhd.app.equations.Notation.Fraction;
import org.sqhd.app.equations.Notation.Gap;
import org.sqhd.app.equations.Notation.Infix;
import org.sqhd.app.equations.Notation.Letter;
import org.sqhd.app.equations.Notation.Mark;
import org.sqhd.app.equations.Notation.Numeral;
import org.sqhd.app.equations.Notation.Root;
import org.sqhd.app.equations.Notation.Row;
import org.sqhd.app.equations.Notation.Subscript;
import org.sqhd.app.equations.Notation.Superscript;
import org.sqhd.app.equations.Notation.Tilde;
import org.sqhd.app.equations.Notation.Word;

/** Typesets for a terminal. A space is a product, and binds more loosely than / and ^. */
public final class PlainText {
  private static final int WIDTH = 100;

  private PlainText() {}

  public static String of(String title, EquationSheet sheet) {
    StringBuilder text = new StringBuilder(title.replace('\n', ' ')).append('\n');
    for (EquationSheet.Section section : sheet.sections()) {
      text.append(section.title().isEmpty() ? "" : "\n" + section.title() + "\n");
      for (Paragraph paragraph : section.paragraphs()) {
        text.append('\n').append(paragraph.text()).append('\n');
        for (Notation equation : paragraph.equations()) {
          String indent = " ".repeat(of(equation.pieces().get(0)).length() + 4);
          List<String> lines = lines(equation, WIDTH - 4).stream().map(PlainText::of).toList();
          text.append("  ").append(String.join("\n" + indent, lines)).append('\n');
        }
      }
    }
    return text.toString();
  }

  /** An equation in lines of about that many characters, broken only between outermost terms. */
  static List<Notation> lines(Notation equation, int width) {
    List<Notation> pieces = equation.pieces();
    int room = width - of(pieces.get(0)).length();
    List<Notation> lines = new ArrayList<>();
    int start = 0;
    int used = 0;
    for (int i = 1; i < pieces.size(); i++) {
      int length = of(pieces.get(i)).length();
      if (used > 0 && used + length > room) {
        lines.add(Notation.row(pieces.subList(start, i)));
        start = i;
        used = 0;
      }
      used += length;
    }
    lines.add(Notation.row(pieces.subList(start, pieces.size())));
    return lines;
  }

  static String of(Notation notation) {
    if (notation instanceof Letter letter) {
      return String.valueOf(letter.symbol());
    } else if (notation instanceof Mark mark) {
      return String.valueOf(mark.symbol());
    } else if (notation instanceof Infix infix) {
      return " " + infix.symbol() + " ";
    } else if (notation instanceof Word word) {
      return word.text();
    } else if (notation instanceof Numeral numeral) {
      return numeral.digits() + (numeral.exponent() == 0 ? "" : "e" + numeral.exponent());
    } else if (notation instanceof Row row) {
      return row(row.parts());
    } else if (notation instanceof Brackets brackets) {
      return "(" + of(brackets.inside()) + ")";
    } else if (notation instanceof Fraction fraction) {
      return operand(fraction.numerator()) + "/" + operand(fraction.denominator());
    } else if (notation instanceof Root root) {
      return "sqrt(" + of(root.inside()) + ")";
    } else if (notation instanceof Subscript subscript) {
      return of(subscript.base()) + "_" + index(subscript.index());
    } else if (notation instanceof Superscript power) {
      return of(power.base()) + (power.index() instanceof Mark ? "" : "^") + index(power.index());
    }
    return notation instanceof Tilde tilde ? of(tilde.base()) + "~" : " ";
  }

  /** A fraction before another factor is bracketed, or that would seem to be below the line. */
  private static String row(List<Notation> parts) {
    StringBuilder text = new StringBuilder();
    for (int i = 0; i < parts.size(); i++) {
      boolean followed = i + 1 < parts.size() && !(parts.get(i + 1) instanceof Infix);
      text.append(
          of(
              followed && parts.get(i) instanceof Fraction
                  ? new Brackets(parts.get(i))
                  : parts.get(i)));
    }
    return text.toString();
  }

  private static String operand(Notation operand) {
    boolean loose =
        operand.parts().stream()
            .anyMatch(
                part ->
                    part instanceof Gap
                        || part instanceof Infix
                        || part instanceof Fraction
                        || part.equals(new Mark('·')));
    return of(loose ? new Brackets(operand) : operand);
  }

  private static String index(Notation index) {
    boolean loose =
        index instanceof Row || index instanceof Fraction || index instanceof Superscript;
    return of(loose ? new Brackets(index) : index);
  }
}
