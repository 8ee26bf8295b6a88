package org.sqhd.config.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.sqhd.config.text.Typography;
import org.sqhd.engine.formula.BinaryFunction;
import org.sqhd.engine.formula.Formula;

/**
 * Reads formulas by recursive descent:
 *
 * <pre>
 * sum     = product (("+" | "-") product)*
 * product = signed (("*" | "/") signed)*
 * signed  = ("+" | "-") signed | atom (("^" | "**") signed)?
 * atom    = number | name | name "(" sum ("," sum)* ")" | "(" sum ")"
 * </pre>
 *
 * <p>A run must give the same bits on every machine, and evaluates V(x, t) at each site and step
 * from many threads. So operators too must use StrictMath and evaluation must not allocate, which
 * general expression libraries do not promise.
 */
public final class FormulaParser {
  public static final int MAX_DEPTH = 200;
  public static final int MAX_OPERATIONS = 2000;

  /** A decimal number with no sign. */
  public static final Pattern NUMBER =
      Pattern.compile("(?:\\d++\\.?+\\d*+|\\.\\d++)(?:[eE][-+]?+\\d++)?+");

  private static final Pattern NAME = Pattern.compile("[\\p{L}_][\\p{L}\\d_]*+");
  private static final Pattern TOKEN =
      Pattern.compile("\\s*+(" + NUMBER + "|" + NAME + "|\\*\\*|.|\\z)", Pattern.DOTALL);

  private final Matcher tokens;
  private final Names names;
  private int depth;
  private String previous = "";

  /** The next token, which is empty at the end. */
  private String token = "";

  private FormulaParser(String text, Scope scope, int depth) {
    this.tokens = TOKEN.matcher(Typography.plain(text));
    this.names = new Names(scope);
    this.depth = depth;
    advance();
  }

  /**
   * Reads a formula.
   *
   * @param depth 0, or for a parameter the depth at which it is used
   */
  public static Formula parse(String text, Scope scope, int depth) throws FormulaException {
    FormulaParser parser = new FormulaParser(text, scope, depth);
    if (parser.token.isEmpty()) {
      throw new FormulaException("is empty; give a number or a formula");
    }
    Formula formula = parser.sum();
    if (!parser.token.isEmpty()) {
      throw parser.unexpected();
    }
    return formula;
  }

  public static boolean isName(String text) {
    return NAME.matcher(text).matches();
  }

  /** Whether formulas have this name already. */
  public static boolean isBuiltIn(String name) {
    return Names.BUILT_IN.containsKey(name);
  }

  private Formula sum() throws FormulaException {
    Formula left = product();
    while (accept("+") || accept("-")) {
      BinaryFunction operator = previous.equals("+") ? BinaryFunction.PLUS : BinaryFunction.MINUS;
      left = bounded(Formula.apply(operator, left, product()));
    }
    return left;
  }

  private Formula product() throws FormulaException {
    Formula left = signed();
    while (accept("*") || accept("/")) {
      BinaryFunction operator = previous.equals("*") ? BinaryFunction.TIMES : BinaryFunction.OVER;
      left = bounded(Formula.apply(operator, left, signed()));
    }
    return left;
  }

  private Formula signed() throws FormulaException {
    if (++depth > MAX_DEPTH) {
      throw new FormulaException("is nested more than " + MAX_DEPTH + " deep; simplify it");
    }
    Formula result;
    if (accept("-")) {
      result = Formula.apply(BinaryFunction.TIMES, new Formula.Constant(-1), signed());
    } else if (accept("+")) {
      result = signed();
    } else {
      result = atom();
      if (accept("^") || accept("**")) {
        result = Formula.apply(BinaryFunction.POWER, result, signed());
      }
    }
    depth--;
    return bounded(result);
  }

  private Formula atom() throws FormulaException {
    if (accept("(")) {
      Formula inner = sum();
      close();
      return inner;
    }
    if (NUMBER.matcher(token).matches()) {
      double value = Double.parseDouble(token);
      if (Double.isInfinite(value)) {
        throw here(Typography.clip(token) + " is too large", "the largest number is 1.7e308");
      }
      advance();
      return new Formula.Constant(value);
    }
    if (!isName(token)) {
      throw token.isEmpty()
          ? new FormulaException("the formula ends after \"" + previous + "\"; complete it")
          : here("found " + Typography.quote(token), "a number, a name or ( belongs there");
    }
    String name = token;
    advance();
    if (!accept("(")) {
      return names.value(name, depth);
    }
    List<Formula> arguments = new ArrayList<>();
    do {
      arguments.add(sum());
    } while (accept(","));
    close();
    return names.call(name, arguments);
  }

  private void close() throws FormulaException {
    if (!accept(")")) {
      throw token.isEmpty() ? new FormulaException("a ( is never closed; add a )") : unexpected();
    }
  }

  /** The complaint about a token that stands where an operator belongs. */
  private FormulaException unexpected() {
    boolean number = NUMBER.matcher(token).matches();
    if (number && NUMBER.matcher(previous).matches()) {
      return here("two numbers in a row", "join them, or put an operator between them");
    }
    if (number || isName(token) || token.equals("(")) {
      return here(
          "an operator is missing",
          "to multiply, write " + Typography.clip(previous) + "*" + Typography.clip(token));
    }
    String fix =
        switch (token) {
          case ")" -> "it closes no (";
          case "," -> "decimals take a point, as in 0.5, and thousands take no separator";
          case "." -> "write * / ^ with no dot before them, and functions with no prefix";
          case "<", ">", "=", "?" -> "write a condition with step(...)";
          case "²", "³" -> "write a power with ^";
          case "[", "]", "{", "}" -> "only round brackets group";
          default -> "the operators are + - * / ^";
        };
    return here("found " + Typography.quote(token), fix);
  }

  private FormulaException here(String fault, String fix) {
    return new FormulaException(fault + " at character " + (tokens.start(1) + 1) + "; " + fix);
  }

  private static Formula bounded(Formula formula) throws FormulaException {
    if (formula.operations() > MAX_OPERATIONS) {
      throw new FormulaException(
          "takes more than " + MAX_OPERATIONS + " operations; simplify it or use a table");
    }
    return formula;
  }

  private boolean accept(String expected) {
    boolean found = token.equals(expected);
    if (found) {
      advance();
    }
    return found;
  }

  private void advance() {
    previous = token;
    token = tokens.find() ? tokens.group(1) : "";
  }
}
