package org.sqhd.config.hocon;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.sqhd.config.hocon.Token.Kind;

/**
 * Cuts the {@code scan} statements out of a scenario's text. Their values stay text, since each
 * means what it would after its key.
 *
 * @param rest the other statements, each on the line that it had
 */
public record ScanBlock(List<Entry> entries, String rest) {
  public static final String NAME = "scan";

  /** A key inside the block, as it was typed, and the items of its list. */
  public record Entry(String key, int line, List<String> items) {}

  /** Empty if the text has no scan. */
  public static Optional<ScanBlock> of(String text) throws SyntaxException {
    Cutter cutter = new Cutter(Token.split(text));
    String rest = cutter.cut();
    return cutter.found ? Optional.of(new ScanBlock(cutter.entries, rest)) : Optional.empty();
  }

  /** The items of {@code a, b} or {@code [a, b]}. */
  public static List<String> items(String text) throws SyntaxException {
    List<String> items = new Cutter(Token.split("[" + text + "]")).whole();
    return items.size() == 1 && items.get(0).startsWith("[") && items.get(0).endsWith("]")
        ? new Cutter(Token.split(items.get(0))).whole()
        : items;
  }

  private static final class Cutter {
    private static final Token END = new Token(Kind.NEWLINE, "", 0);
    private static final int MAX_DEPTH = 16;

    private final List<Token> tokens;
    private final List<Entry> entries = new ArrayList<>();
    private int position;
    private boolean found;

    Cutter(List<Token> tokens) {
      this.tokens = tokens;
    }

    String cut() throws SyntaxException {
      StringBuilder rest = new StringBuilder();
      // JSON has braces round everything.
      int depth = tokens.stream().filter(t -> !t.blank()).findFirst().orElse(END).is("{") ? -1 : 0;
      boolean starts = true;
      while (position < tokens.size()) {
        int start = position;
        if (starts && depth <= 0 && namesScan()) {
          found = true;
          statement("", 0);
          tokens.subList(start, position).stream()
              .flatMapToInt(token -> token.text().chars())
              .filter(c -> c == '\n')
              .forEach(c -> rest.append('\n'));
          continue;
        }
        Token token = tokens.get(position++);
        rest.append(token.text());
        depth += token.is("{[(") ? 1 : token.is("}])") ? -1 : 0;
        if (token.kind() != Kind.SPACE) {
          starts = token.blank() || token.is(",{}");
        }
      }
      return rest.toString();
    }

    private boolean namesScan() {
      if (peek().blank()) {
        return false;
      }
      int start = position;
      String key = key().toLowerCase(Locale.ROOT);
      skip("");
      boolean names = (key.equals(NAME) || key.startsWith(NAME + ".")) && peek().is("=:{");
      position = start;
      return names;
    }

    private String key() {
      StringBuilder key = new StringBuilder();
      while (peek().kind() == Kind.WORD || peek().kind() == Kind.STRING || peek().is("[]")) {
        key.append(tokens.get(position++).text().replace("\"", ""));
      }
      return key.toString();
    }

    private void statement(String parent, int depth) throws SyntaxException {
      int line = peek().line();
      String key = key();
      skip("=:");
      String path = parent + key;
      if (!key.isEmpty() && peek().is("{") && depth < MAX_DEPTH) {
        position++;
        for (skip(","); !peek().is("}"); skip(",")) {
          if (position == tokens.size()) {
            throw new SyntaxException(line, "the { on this line is never closed; add a }");
          }
          statement(path + ".", depth + 1);
        }
        position++;
      } else if (!key.isEmpty() && peek().is("[") && path.contains(".")) {
        entries.add(new Entry(path.substring(NAME.length() + 1), line, list()));
      } else {
        throw new SyntaxException(
            line, "a scan gives each key a list; write scan { parameters.g = [0.1, 0.2] }");
      }
    }

    List<String> whole() throws SyntaxException {
      List<String> items = list();
      if (position < tokens.size()) {
        throw new SyntaxException(1, "its brackets do not match");
      }
      return items;
    }

    private List<String> list() throws SyntaxException {
      int line = tokens.get(position++).line();
      List<String> items = new ArrayList<>();
      StringBuilder item = new StringBuilder();
      for (int depth = 0; position < tokens.size(); ) {
        Token token = tokens.get(position++);
        if (depth == 0 && (token.is(",]") || token.kind() == Kind.NEWLINE)) {
          if (!item.toString().isBlank()) {
            items.add(item.toString().strip());
          }
          if (token.is("]")) {
            return items;
          }
          item.setLength(0);
        } else {
          depth += token.is("{[(") ? 1 : token.is("}])") ? -1 : 0;
          item.append(token.text());
        }
      }
      throw new SyntaxException(line, "a [ or ( is never closed");
    }

    private void skip(String marks) {
      while (position < tokens.size() && (peek().blank() || peek().is(marks))) {
        position++;
      }
    }

    private Token peek() {
      return position < tokens.size() ? tokens.get(position) : END;
    }
  }
}
