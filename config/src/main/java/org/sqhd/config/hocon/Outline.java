package org.sqhd.config.hocon;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.sqhd.config.hocon.Token.Kind;
import org.sqhd.config.text.Typography;

/**
 * Cuts HOCON or JSON into statements, whose values {@link Values} hands to Typesafe Config one by
 * one. Given a whole file, that library lets a repeated key replace the first without a trace and
 * stops at the first bad value, where a user should hear of every one.
 */
public final class Outline {
  public static final int MAX_STATEMENTS = 2000;
  private static final int MAX_DEPTH = 16;
  private static final Token END = new Token(Kind.NEWLINE, "", 0);

  private final List<Token> tokens;
  private final List<Statement> statements = new ArrayList<>();
  private final Predicate<List<String>> itemised;
  private int position;

  private Outline(List<Token> tokens, Predicate<List<String>> itemised) {
    this.itemised = itemised;
    this.tokens = tokens;
  }

  /** The statements that give a key the value in a text. */
  public static List<Statement> of(List<String> path, String text, Predicate<List<String>> itemised)
      throws SyntaxException {
    Outline outline = new Outline(Token.split("= " + text), itemised);
    outline.statement(path, 1);
    outline.skipBlanks();
    if (!outline.atEnd()) {
      throw new SyntaxException(1, "runs into another setting; give each a --set of its own");
    }
    return outline.statements;
  }

  /**
   * The statements of a text with \n line ends, in order.
   *
   * @param itemised whether the items of a key's list are statements: key[1], key[2] and so on
   */
  public static List<Statement> of(String text, Predicate<List<String>> itemised)
      throws SyntaxException {
    Outline outline = new Outline(Token.split(text), itemised);
    outline.skipBlanks();
    if (outline.peek().is("{")) {
      outline.block(List.of());
    }
    outline.body(List.of());
    if (!outline.atEnd()) {
      throw new SyntaxException(outline.peek().line(), "this } closes no block; remove it");
    }
    return outline.statements;
  }

  private void block(List<String> path) throws SyntaxException {
    int line = tokens.get(position++).line();
    body(path);
    if (atEnd()) {
      throw new SyntaxException(line, "the { on this line is never closed; add a }");
    }
    position++;
  }

  private void body(List<String> path) throws SyntaxException {
    while (!atEnd() && !peek().is("}")) {
      if (peek().blank() || peek().is(",")) {
        position++;
      } else {
        int line = peek().line();
        statement(path(path), line);
      }
    }
  }

  private void statement(List<String> path, int line) throws SyntaxException {
    skipSpaces();
    int afterKey = position;
    skipBlanks();
    boolean assigned = peek().is("=:");
    if (assigned) {
      afterKey = ++position;
      skipBlanks();
    }
    if (peek().is("{")) {
      statements.add(new Statement(path, line, new Value.Block()));
      block(path);
      return;
    }
    if (assigned && peek().is("[") && itemised.test(path)) {
      statements.add(new Statement(path, line, new Value.Items()));
      items(path);
      return;
    }
    if (!assigned || (peek().line() > line && startsStatement())) {
      position = afterKey;
    }
    List<Token> value = valueTokens(false);
    String name = Typography.clip(path.get(path.size() - 1));
    if (!assigned && name.equalsIgnoreCase("include")) {
      throw new SyntaxException(line, "include is not allowed; copy the settings into this file");
    }
    statements.add(
        new Statement(
            path,
            line,
            assigned
                ? Values.of(name, value)
                : new Value.Faulty("the = is missing; write " + name + " = VALUE")));
  }

  private void items(List<String> list) throws SyntaxException {
    int opening = tokens.get(position++).line();
    String name = list.get(list.size() - 1);
    for (int number = 1; ; number++) {
      while (!atEnd() && (peek().blank() || peek().is(","))) {
        position++;
      }
      if (peek().is("]")) {
        position++;
        return;
      }
      if (atEnd() || peek().is("}") || (peek().kind() == Kind.WORD && startsStatement())) {
        throw new SyntaxException(
            opening, "the [ on this line is never closed, or a block in it lacks its { }");
      }
      int line = peek().line();
      checkCount(line);
      List<String> path = new ArrayList<>(list);
      path.set(path.size() - 1, name + "[" + number + "]");
      if (peek().is("{")) {
        statements.add(new Statement(path, line, new Value.Block()));
        block(path);
      } else {
        statements.add(new Statement(path, line, Values.item(valueTokens(true))));
      }
    }
  }

  private void checkCount(int line) throws SyntaxException {
    if (statements.size() >= MAX_STATEMENTS) {
      throw new SyntaxException(line, "a scenario has at most " + MAX_STATEMENTS + " keys");
    }
  }

  private List<String> path(List<String> parent) throws SyntaxException {
    Token first = peek();
    StringBuilder key = new StringBuilder();
    while (peek().kind() == Kind.WORD || peek().kind() == Kind.STRING) {
      key.append(tokens.get(position++).text().replace("\"", ""));
    }
    if (key.isEmpty()) {
      throw new SyntaxException(
          first.line(),
          "found " + Typography.quote(first.text()) + " in place of a key; write KEY = VALUE");
    }
    List<String> path = new ArrayList<>(parent);
    path.addAll(List.of(key.toString().split("\\.", -1)));
    if (path.size() > MAX_DEPTH) {
      throw new SyntaxException(first.line(), "blocks are nested more than " + MAX_DEPTH + " deep");
    }
    checkCount(first.line());
    return List.copyOf(path);
  }

  /** Whether a key comes next, so that the one before it was left without a value. */
  private boolean startsStatement() {
    int start = position++;
    skipSpaces();
    boolean found = peek().is("=:{");
    position = start;
    return found;
  }

  /** The tokens up to the end of the line, the block, the setting or the item. */
  private List<Token> valueTokens(boolean item) throws SyntaxException {
    int start = position;
    int brackets = 0;
    int parentheses = 0;
    int braces = 0;
    for (; !atEnd(); position++) {
      Token token = peek();
      boolean separates =
          token.kind() == Kind.NEWLINE || (token.is(",") && parentheses <= 0 && !insideNumber());
      boolean closes = (token.is("}") && braces == 0) || (item && token.is("]") && brackets == 0);
      if ((separates && brackets <= 0) || closes) {
        break;
      }
      brackets += token.is("[") ? 1 : token.is("]") ? -1 : 0;
      parentheses += token.is("(") ? 1 : token.is(")") ? -1 : 0;
      braces += token.is("{") ? 1 : token.is("}") ? -1 : 0;
    }
    if (brackets > 0) {
      throw new SyntaxException(
          tokens.get(start).line(), "the [ on this line is never closed; add a ]");
    }
    return tokens.subList(start, position);
  }

  /** Whether the comma here has a digit on each side, as in 4,77. */
  private boolean insideNumber() {
    String before = tokens.get(position - 1).text();
    return Character.isDigit(before.charAt(before.length() - 1))
        && position + 1 < tokens.size()
        && Character.isDigit(tokens.get(position + 1).text().charAt(0));
  }

  private void skipBlanks() {
    while (!atEnd() && peek().blank()) {
      position++;
    }
  }

  private void skipSpaces() {
    while (peek().kind() == Kind.SPACE) {
      position++;
    }
  }

  private boolean atEnd() {
    return position >= tokens.size();
  }

  private Token peek() {
    return atEnd() ? END : tokens.get(position);
  }
}
