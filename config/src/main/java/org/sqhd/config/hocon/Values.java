package org.sqhd.config.hocon;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigUtil;
import com.typesafe.config.ConfigValueType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.sqhd.config.hocon.Token.Kind;
import org.sqhd.config.text.Typography;

/**
 * Reads single HOCON values. The library is never asked to resolve a substitution, so the
 * environment and system properties are out of a scenario's reach.
 */
public final class Values {
  public static final int MAX_LENGTH = 20_000;

  private static final Value TOO_LONG =
      new Value.Faulty("is longer than " + MAX_LENGTH + " characters; shorten it or use a table");
  private static final Pattern PLUS_NUMBER = Pattern.compile("\\+?[-−]?[\\d.]++([eE]\\+?\\d++)?");
  private static final Pattern COMMA_NUMBER = Pattern.compile("[-+−]?[\\d.]++,[-+−\\d.,eE]++");
  private static final ConfigParseOptions OPTIONS =
      ConfigParseOptions.defaults().setIncluder(new NoIncludes());

  private Values() {}

  /** A value that a shell has already taken out of its quotes. */
  public static Value bare(String text) {
    if (text.length() > MAX_LENGTH) {
      return TOO_LONG;
    }
    return text.equals("null") ? new Value.Unset() : new Value.Single(text);
  }

  /** The text of a string in double quotes; any other text as it is. */
  public static String unquoted(String text) {
    return text.startsWith("\"") && parse(text, "") instanceof Value.Single single
        ? single.text()
        : text;
  }

  /** A list that was typed inside quotes, as that list; any other value as it is. */
  public static Value asList(Value value) {
    String text = value instanceof Value.Single single ? single.text().strip() : "";
    if (!text.startsWith("[") || !text.endsWith("]")) {
      return value;
    }
    List<String> items = new ArrayList<>();
    int depth = 0;
    int start = 1;
    for (int i = 1; i < text.length(); i++) {
      char c = text.charAt(i);
      depth += c == '(' ? 1 : c == ')' ? -1 : 0;
      if ((c == ',' && depth <= 0) || i == text.length() - 1) {
        items.add(text.substring(start, i).strip().replaceFirst("^([\"'])(.*)\\1$", "$2"));
        start = i + 1;
      }
    }
    items.removeIf(String::isEmpty);
    return new Value.Several(items);
  }

  /** Replaces each {@code ${key}} by the value that {@code lookup} gives for it. */
  public static Value resolve(Value.Referring value, Function<String, Value> lookup) {
    StringBuilder text = new StringBuilder(value.pieces().get(0));
    for (int i = 0; i < value.keys().size(); i++) {
      String key = value.keys().get(i);
      Value found = lookup.apply(key);
      if (found instanceof Value.Single single) {
        text.append(ConfigUtil.quoteString(single.text()));
      } else if (found instanceof Value.Several list) {
        text.append(list.texts().stream().map(ConfigUtil::quoteString).toList());
      } else {
        return new Value.Faulty(
            "${"
                + Typography.clip(key)
                + "} names no number, text or list in this scenario, and the environment is not"
                + " read; write the value here or pass it with --set");
      }
      if (text.append(value.pieces().get(i + 1)).length() > MAX_LENGTH) {
        return TOO_LONG;
      }
    }
    return parse(text.toString(), "put the text around ${...} in double quotes");
  }

  /** An item of a list. The library would join two strings that lack a comma into one. */
  static Value item(List<Token> tokens) {
    List<Token> solid = tokens.stream().filter(token -> !token.blank()).toList();
    if (solid.size() > 1 && solid.stream().allMatch(token -> token.kind() == Kind.STRING)) {
      return new Value.Faulty("runs into the next item; put a comma between them");
    }
    return of("", tokens);
  }

  static Value of(String name, List<Token> tokens) {
    String text = tokens.stream().map(Token::text).collect(Collectors.joining()).strip();
    if (text.isEmpty()) {
      return new Value.Faulty("has no value; write one after the =");
    }
    if (text.length() > MAX_LENGTH) {
      return TOO_LONG;
    }
    if (PLUS_NUMBER.matcher(text).matches()) {
      return new Value.Single(text);
    }
    if (COMMA_NUMBER.matcher(text).matches()) {
      return new Value.Faulty(
          Typography.clip(text)
              + " has a comma; decimals take a point (0.5), thousands no separator (20000), and"
              + " lists square brackets ([64, 32])");
    }
    if (tokens.stream().anyMatch(token -> token.is("={"))) {
      return new Value.Faulty(
          "runs into another setting; separate settings with a comma or a new line");
    }
    if (tokens.stream().filter(token -> token.is("[")).count() > 1) {
      return new Value.Faulty("has a list inside a list; write one, as in [64, 32]");
    }
    if (tokens.stream().anyMatch(token -> token.kind() == Kind.REFERENCE)) {
      return referring(tokens);
    }
    return parse(text, advice(name, text));
  }

  private static String advice(String name, String text) {
    if (text.contains("\\")) {
      return "a backslash starts an escape; write a path with / and put it in double quotes";
    }
    if (text.startsWith("[")) {
      return "separate a list's items by single commas, and put formulas in double quotes, as in"
          + " [\"2*pi\", 1]";
    }
    return text.contains("\"")
        ? "put the whole value in one pair of double quotes"
        : "a formula, or text with punctuation, needs double quotes; write "
            + (name.isEmpty() ? "" : name + " = ")
            + Typography.quote(text);
  }

  private static Value referring(List<Token> tokens) {
    List<String> pieces = new ArrayList<>();
    List<String> keys = new ArrayList<>();
    StringBuilder piece = new StringBuilder();
    for (Token token : tokens) {
      if (token.kind() == Kind.REFERENCE) {
        pieces.add(piece.toString());
        piece.setLength(0);
        keys.add(token.text().replaceAll("^\\$\\{\\??|\\}$", "").strip());
      } else {
        piece.append(token.text());
      }
    }
    pieces.add(piece.toString());
    return new Value.Referring(pieces, keys);
  }

  private static Value parse(String text, String advice) {
    try {
      Config config = ConfigFactory.parseString("value = " + text, OPTIONS);
      if (config.root().size() > 1) {
        return new Value.Faulty(advice);
      }
      if (config.getIsNull("value")) {
        return new Value.Unset();
      }
      return config.getValue("value").valueType() == ConfigValueType.LIST
          ? new Value.Several(config.getStringList("value"))
          : new Value.Single(config.getString("value"));
    } catch (ConfigException e) {
      return new Value.Faulty(advice);
    }
  }
}
