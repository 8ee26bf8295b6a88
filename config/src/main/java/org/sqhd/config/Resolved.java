package org.sqhd.config;

import com.typesafe.config.ConfigUtil;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import org.sqhd.config.formula.FormulaParser;
import org.sqhd.config.text.Typography;
import org.sqhd.engine.formula.Formula;

/** A scenario with every default filled in: its text and its fingerprint. */
final class Resolved {
  private static final Pattern NUMBER = Pattern.compile("-?" + FormulaParser.NUMBER);
  private static final int LINE_WIDTH = 100;

  /**
   * One key's value. Numbers stay as they were typed: Double.toString differs between JDKs.
   *
   * @param text as HOCON
   * @param meaning equal for values that give the same run
   */
  record Entry(String text, String meaning) {
    static Entry literal(Object value) {
      return new Entry(value.toString(), value.toString());
    }

    static Entry word(Enum<?> option) {
      return literal(Resolved.word(option));
    }

    static Entry string(String text, String meaning) {
      return new Entry(ConfigUtil.quoteString(text), meaning);
    }

    static Entry formula(String typed, Formula formula) {
      return new Entry(formulaText(typed), formula.canonical());
    }

    static Entry count(String typed, long count) {
      return isNumber(typed) ? literal(count) : new Entry(formulaText(typed), Long.toString(count));
    }

    static Entry list(List<Entry> items) {
      return new Entry(
          items.stream().map(Entry::text).toList().toString(),
          items.stream().map(Entry::meaning).toList().toString());
    }
  }

  private final Map<String, String> parameters;
  private final Map<Key, Entry> entries = new EnumMap<>(Key.class);

  Resolved(Map<String, String> parameters) {
    this.parameters = parameters;
  }

  static String word(Enum<?> option) {
    return Typography.fold(option.name()).replace('_', '-');
  }

  static boolean isNumber(String typed) {
    return NUMBER.matcher(Typography.plain(typed).strip()).matches();
  }

  void put(Key key, Entry entry) {
    entries.put(key, entry);
  }

  Resolved with(Key key, Entry entry) {
    Resolved copy = new Resolved(parameters);
    copy.entries.putAll(entries);
    copy.put(key, entry);
    return copy;
  }

  String text() {
    Map<String, String> lines = new LinkedHashMap<>();
    entries.forEach(
        (key, entry) -> {
          lines.put(key.path(), entry.text());
          if (key == Key.METHOD) {
            parameters.forEach(
                (name, typed) -> lines.put(Key.PARAMETERS + "." + name, formulaText(typed)));
          }
        });
    return String.join("\n", statements(lines, "")) + "\n";
  }

  /** A hash of the meaning of every key but these. */
  String fingerprint(Set<Key> without) {
    Map<String, String> meanings = new TreeMap<>();
    entries.forEach((key, entry) -> meanings.put(key.path(), entry.meaning()));
    without.forEach(key -> meanings.remove(key.path()));
    return hash(meanings.toString().getBytes(StandardCharsets.UTF_8));
  }

  /** SHA-256 in hexadecimal. */
  static String hash(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }

  /** Groups values by block; a block takes one line if it fits. */
  private static List<String> statements(Map<String, String> values, String indent) {
    Map<String, Map<String, String>> groups = new LinkedHashMap<>();
    values.forEach(
        (path, text) -> {
          String[] parts = path.split("\\.", 2);
          groups
              .computeIfAbsent(parts[0], name -> new LinkedHashMap<>())
              .put(parts.length > 1 ? parts[1] : "", text);
        });
    List<String> statements = new ArrayList<>();
    groups.forEach(
        (name, group) ->
            statements.add(
                group.containsKey("") ? name + " = " + group.get("") : block(name, group, indent)));
    return statements;
  }

  private static String block(String name, Map<String, String> values, String indent) {
    String inside = indent + "  ";
    List<String> statements = statements(values, inside);
    String line = name + " { " + String.join(", ", statements) + " }";
    return indent.length() + line.length() <= LINE_WIDTH
        ? line
        : name + " {\n" + inside + String.join("\n" + inside, statements) + "\n" + indent + "}";
  }

  private static String formulaText(String typed) {
    String plain = Typography.plain(typed).strip().replaceAll("\\s++", " ");
    return isNumber(plain) ? plain : ConfigUtil.quoteString(plain);
  }
}
