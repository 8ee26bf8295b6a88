package org.sqhd.app.equations;

import java.text.Normalizer;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.sqhd.app.equations.Notation.Brackets;
import org.sqhd.app.equations.Notation.Fraction;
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

/** Typesets a LaTeX document, in ASCII, that needs only the standard packages. */
public final class Latex {
  /** The characters of {@link PlainText} that fill a line of the page. */
  private static final int WIDTH = 95;

  private static final List<String> PREAMBLE =
      List.of(
          "\\documentclass{article}",
          "\\usepackage[margin=2cm]{geometry}",
          "\\usepackage{amsmath}",
          "\\allowdisplaybreaks",
          "\\setlength{\\parindent}{0pt}",
          "\\begin{document}");

  private static final Map<Character, String> SYMBOLS =
      table(
          "α\\alpha β\\beta γ\\gamma δ\\delta ε\\epsilon ζ\\zeta η\\eta θ\\theta κ\\kappa",
          "λ\\lambda μ\\mu ν\\nu ξ\\xi π\\pi ρ\\rho σ\\sigma τ\\tau φ\\phi χ\\chi ψ\\psi",
          "ω\\omega Γ\\Gamma Δ\\Delta Φ\\Phi Ψ\\Psi Ω\\Omega ħ\\hbar ∂\\partial ∇\\nabla",
          "∑\\sum ·\\cdot ∗\\ast †\\dagger ⟨\\langle ⟩\\rangle ′'");

  private static final Map<Character, String> ESCAPES =
      table(
          "\\\\textbackslash{} {\\{ }\\} $\\$ &\\& #\\# %\\% _\\_ ^\\^{} ~\\~{} `\\`{}",
          "<\\textless{} >\\textgreater{} |\\textbar{} --{}");

  /** The combining characters from U+0300 on; a space is one that TeX lacks. */
  private static final String ACCENTS = "`'^~= u.\"";

  private Latex() {}

  /** Each entry is a character, and then what stands for it. */
  private static Map<Character, String> table(String... entries) {
    return Arrays.stream(String.join(" ", entries).split(" ", -1))
        .collect(
            Collectors.toUnmodifiableMap(entry -> entry.charAt(0), entry -> entry.substring(1)));
  }

  public static String of(String title, EquationSheet sheet) {
    StringBuilder text = new StringBuilder(String.join("\n", PREAMBLE)).append('\n');
    text.append("\\section*{").append(escape(title)).append("}\n");
    for (EquationSheet.Section section : sheet.sections()) {
      text.append(
          section.title().isEmpty() ? "" : "\\subsection*{" + escape(section.title()) + "}\n");
      for (Paragraph paragraph : section.paragraphs()) {
        text.append(escape(paragraph.text())).append('\n');
        if (!paragraph.equations().isEmpty()) {
          text.append(
              paragraph.equations().stream()
                  .map(Latex::aligned)
                  .collect(
                      Collectors.joining(" \\\\\n", "\\begin{align*}\n", "\n\\end{align*}\n")));
        }
      }
    }
    return text.append("\\end{document}\n").toString();
  }

  /** Aligned on the left, since left sides differ much in length. */
  private static String aligned(Notation equation) {
    return PlainText.lines(equation, WIDTH).stream()
        .map(Latex::of)
        .collect(Collectors.joining(" \\\\\n&\\qquad {}", "&", ""));
  }

  static String of(Notation notation) {
    if (notation instanceof Letter letter) {
      return symbol(letter.symbol());
    } else if (notation instanceof Mark mark) {
      return symbol(mark.symbol());
    } else if (notation instanceof Infix infix) {
      return " " + infix.symbol() + " ";
    } else if (notation instanceof Word word) {
      return "\\textrm{" + escape(word.text()) + "}";
    } else if (notation instanceof Numeral numeral) {
      return numeral.digits()
          + (numeral.exponent() == 0 ? "" : "{\\times}10^{" + numeral.exponent() + "}");
    } else if (notation instanceof Row row) {
      return row.parts().stream().map(Latex::of).collect(Collectors.joining());
    } else if (notation instanceof Brackets brackets) {
      String inside = of(brackets.inside());
      return inside.contains("\\frac") ? "\\left(" + inside + "\\right)" : "(" + inside + ")";
    } else if (notation instanceof Fraction fraction) {
      return "\\frac{" + of(fraction.numerator()) + "}{" + of(fraction.denominator()) + "}";
    } else if (notation instanceof Root root) {
      return "\\sqrt{" + of(root.inside()) + "}";
    } else if (notation instanceof Subscript subscript) {
      return of(subscript.base()) + "_{" + of(subscript.index()) + "}";
    } else if (notation instanceof Superscript power) {
      return power.base() instanceof Superscript marked
          ? of(marked.base()) + "^{" + of(marked.index()) + of(power.index()) + "}"
          : of(power.base()) + "^{" + of(power.index()) + "}";
    }
    return notation instanceof Tilde tilde ? "\\tilde{" + of(tilde.base()) + "}" : "\\,";
  }

  private static String symbol(char symbol) {
    return SYMBOLS.containsKey(symbol) ? SYMBOLS.get(symbol) + " " : String.valueOf(symbol);
  }

  /** Text that stays text. A character that TeX's fonts lack is given by its code. */
  static String escape(String text) {
    StringBuilder escaped = new StringBuilder();
    text.codePoints().forEach(point -> escaped.append(escape(point)));
    return escaped.toString();
  }

  private static String escape(int point) {
    String parts = Normalizer.normalize(Character.toString(point), Normalizer.Form.NFD);
    char first = parts.charAt(0);
    if (point >= ' ' && point <= '~') {
      return ESCAPES.getOrDefault(first, parts);
    } else if (parts.length() == 1 && SYMBOLS.containsKey(first)) {
      return "$" + SYMBOLS.get(first) + "$";
    } else if (parts.matches("[A-Za-z].") && accent(parts.charAt(1)) != ' ') {
      return "\\" + accent(parts.charAt(1)) + "{" + first + "}";
    }
    return String.format(Locale.ROOT, "(U+%04X)", point);
  }

  private static char accent(char combining) {
    int index = combining - 0x300;
    return index >= 0 && index < ACCENTS.length() ? ACCENTS.charAt(index) : ' ';
  }
}
