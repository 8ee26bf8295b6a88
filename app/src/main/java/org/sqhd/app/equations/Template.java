package org.sqhd.app.equations;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;

/**
 * Reads the fixed parts of equations, which are never a user's text. Braces group; {a}/{b} is a
 * fraction; √, _ and ^ take what follows; ~, † and * mark what precedes; [word] is upright; and
 * each # is filled with the next argument.
 */
final class Template {
  private static final String INFIX = "+-=";
  private static final String LETTER_LIKE = "∂∇";

  private final String text;
  private final Iterator<Notation> arguments;
  private int at;

  private Template(String text, List<Notation> arguments) {
    this.text = text;
    this.arguments = arguments.iterator();
  }

  static Notation of(String text, Notation... arguments) {
    return new Template(text + "}", List.of(arguments)).rowUpTo('}');
  }

  private Notation rowUpTo(char end) {
    List<Notation> parts = new ArrayList<>();
    while (!accept(end)) {
      parts.add(decorated(primary()));
    }
    return Notation.row(parts);
  }

  private Notation decorated(Notation base) {
    if (accept('_')) {
      return decorated(new Notation.Subscript(base, primary()));
    } else if (accept('^')) {
      return decorated(new Notation.Superscript(base, primary()));
    } else if (accept('†') || accept('*')) {
      return decorated(new Notation.Superscript(base, new Notation.Mark(text.charAt(at - 1))));
    } else if (accept('~')) {
      return decorated(new Notation.Tilde(base));
    }
    return text.startsWith("}/{", at - 1) && accept('/')
        ? new Notation.Fraction(base, primary())
        : base;
  }

  private Notation primary() {
    char next = text.charAt(at++);
    if (next == ' ' && INFIX.indexOf(text.charAt(at)) >= 0 && text.startsWith(" ", at + 1)) {
      at += 2;
      return new Notation.Infix(text.charAt(at - 2));
    }
    return switch (next) {
      case ' ' -> new Notation.Gap();
      case '#' -> arguments.next();
      case '{' -> rowUpTo('}');
      case '(' -> new Notation.Brackets(rowUpTo(')'));
      case '√' -> new Notation.Root(primary());
      case '[' -> word();
      default -> symbol(next);
    };
  }

  private Notation word() {
    int start = at;
    at = text.indexOf(']', start) + 1;
    return new Notation.Word(text.substring(start, at - 1));
  }

  private static Notation symbol(char symbol) {
    if (Character.isDigit(symbol)) {
      return new Notation.Numeral(String.valueOf(symbol), 0);
    }
    return Character.isLetter(symbol) || LETTER_LIKE.indexOf(symbol) >= 0
        ? new Notation.Letter(symbol)
        : new Notation.Mark(symbol);
  }

  private boolean accept(char symbol) {
    boolean found = text.charAt(at) == symbol;
    at += found ? 1 : 0;
    return found;
  }
}
