package org.sqhd.config.text;

import java.util.Locale;
import org.sqhd.engine.formula.Decimal;

/** Typeset characters to the ones on a keyboard, and values to the form that messages show. */
public final class Typography {
  private static final int LONGEST_QUOTE = 60;

  private Typography() {}

  /** Undoes what a PDF or a word processor does to signs, spaces and ligatures. */
  public static String plain(String text) {
    StringBuilder plain = new StringBuilder(text.length());
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      switch (c) {
        case '−', '‐', '‑', '‒', '–', '—' -> plain.append('-');
        case '×', '·', '⋅', '∗' -> plain.append('*');
        case 'ˆ' -> plain.append('^');
        case '“', '”', '„' -> plain.append('"');
        case 'ﬁ' -> plain.append("fi");
        case 'ﬀ' -> plain.append("ff");
        default -> {
          if (Character.getType(c) != Character.FORMAT) {
            plain.append(Character.isSpaceChar(c) ? ' ' : c);
          }
        }
      }
    }
    return plain.toString();
  }

  /** The form in which names are compared. */
  public static String fold(String name) {
    return plain(name).strip().toLowerCase(Locale.ROOT);
  }

  /** A user's text in quotes, cut short if it is long. */
  public static String quote(String text) {
    return "\"" + clip(text) + "\"";
  }

  public static String clip(String text) {
    return text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text;
  }

  /** A number to seven digits, the same in every locale. */
  public static String number(double value) {
    return Decimal.text(value);
  }
}
