package org.sqhd.config;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.sqhd.config.hocon.Value;
import org.sqhd.config.text.Spelling;
import org.sqhd.config.text.Typography;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.Variable;

/**
 * Gives keys their types. Each reader notes the value for the resolved scenario, and returns
 * nothing if the key is absent or, after reporting it, at fault.
 */
final class Fields {
  static final String NOT_A_LIST = "takes one value, not a list; remove the square brackets";

  /** How far rounding may leave a formula such as 0.3/0.001 from a whole number. */
  private static final double ROUNDING = 1e-14;

  private final Settings settings;
  private final Mistakes mistakes;
  private final Parameters parameters;
  private final Resolved resolved;

  Fields(Settings settings, Parameters parameters, Resolved resolved) {
    this.settings = settings;
    this.mistakes = settings.mistakes();
    this.parameters = parameters;
    this.resolved = resolved;
  }

  Mistakes mistakes() {
    return mistakes;
  }

  Resolved resolved() {
    return resolved;
  }

  boolean has(Key key) {
    return has(key.path());
  }

  boolean has(String path) {
    return settings.has(path);
  }

  /** Reports the key if it is absent. */
  void require(Key key, String example) {
    if (!has(key) && !mistakes.broken(key)) {
      mistakes.reject(key, "is missing; add it, as in " + Key.leaf(key.path()) + " = " + example);
    }
  }

  /** Reports the key if it is present. */
  void forbid(Key key, String reason) {
    if (has(key)) {
      mistakes.reject(key, reason);
    }
  }

  /** Gives the key a value if it is absent. */
  void byDefault(Key key, String text) {
    settings.byDefault(key.path(), text);
  }

  /** Reports two keys or blocks of which only one may be given. */
  void exclusive(String first, String second) {
    if (has(first) && has(second)) {
      mistakes.reject(
          second,
          "cannot go with " + first + "; remove one, in the file or with --set " + first + "=null");
      mistakes.markBroken(first);
    }
  }

  Optional<String> text(Key key) {
    Optional<Value> value = settings.value(key.path());
    if (value.isPresent() && value.get() instanceof Value.Several) {
      mistakes.reject(key, NOT_A_LIST);
    }
    return value.flatMap(
        found -> found instanceof Value.Single one ? Optional.of(one.text()) : Optional.empty());
  }

  /** The items of a list; a single value is a list of one. */
  Optional<List<String>> texts(Key key) {
    return settings.value(key.path()).orElse(new Value.Unset()) instanceof Value.Several list
        ? Optional.of(list.texts())
        : text(key).map(List::of);
  }

  boolean isList(Key key) {
    return settings.value(key.path()).orElse(new Value.Unset()) instanceof Value.Several;
  }

  <E extends Enum<E>> Optional<E> choice(Key key, Class<E> type) {
    return one(key, text -> choice(key, text, type), Resolved.Entry::word);
  }

  <E extends Enum<E>> Optional<E> choice(Key key, String text, Class<E> type) {
    List<E> options = Arrays.asList(type.getEnumConstants());
    List<String> words = options.stream().map(Resolved::word).toList();
    int index = words.indexOf(Typography.fold(text));
    if (index < 0) {
      mistakes.reject(
          key, Typography.quote(text) + " is not known; " + Spelling.advice(text, words));
      return Optional.empty();
    }
    return Optional.of(options.get(index));
  }

  Optional<Boolean> flag(Key key) {
    return one(key, text -> flag(key, text), Resolved.Entry::literal);
  }

  Optional<Formula> formula(Key key, Set<Variable> allowed) {
    Optional<String> text = text(key);
    Optional<Formula> formula = text.flatMap(found -> formula(key, found, allowed));
    formula.ifPresent(found -> resolved.put(key, Resolved.Entry.formula(text.get(), found)));
    return formula;
  }

  Optional<Double> number(Key key) {
    return formula(key, Set.of()).map(Fields::value);
  }

  Optional<Double> positive(Key key) {
    return number(key).filter(value -> isPositive(key, value));
  }

  Optional<Long> count(Key key, long least, long most) {
    Optional<String> text = text(key);
    Optional<Long> count = text.flatMap(found -> count(key, found, least, most));
    count.ifPresent(found -> resolved.put(key, Resolved.Entry.count(text.get(), found)));
    return count;
  }

  /** Reads every item of a list, and gives them all or none. */
  <T> Optional<List<T>> each(List<String> texts, Function<String, Optional<T>> reader) {
    List<T> items = new ArrayList<>();
    texts.forEach(text -> reader.apply(text).ifPresent(items::add));
    return items.size() == texts.size() ? Optional.of(items) : Optional.empty();
  }

  Optional<Double> positive(Key key, String text) {
    return formula(key, text, Set.of()).map(Fields::value).filter(value -> isPositive(key, value));
  }

  Optional<Long> count(Key key, String text, long least, long most) {
    Optional<BigDecimal> number = formula(key, text, Set.of()).map(found -> exact(text, found));
    if (number.isEmpty()) {
      return Optional.empty();
    }
    BigDecimal value = number.get();
    String shown = Typography.clip(text.strip());
    if (!Resolved.isNumber(text)) {
      shown += " = " + Typography.number(value.doubleValue());
    }
    if (value.stripTrailingZeros().scale() > 0) {
      mistakes.reject(key, "must be a whole number, not " + shown);
    } else if (value.compareTo(BigDecimal.valueOf(least)) < 0) {
      mistakes.reject(key, "must be at least " + least + ", not " + shown);
    } else if (value.compareTo(BigDecimal.valueOf(most)) > 0) {
      mistakes.reject(key, "must be at most " + most + ", not " + shown);
    } else {
      return Optional.of(value.longValueExact());
    }
    return Optional.empty();
  }

  /** A written integer keeps every digit: a seed may have more than a double holds. */
  private static BigDecimal exact(String text, Formula formula) {
    String plain = Typography.plain(text).strip();
    if (plain.matches("[-+]?\\d++")) {
      return new BigDecimal(plain);
    }
    double value = value(formula);
    double whole = Math.rint(value);
    return new BigDecimal(Math.abs(value - whole) <= ROUNDING * Math.abs(whole) ? whole : value);
  }

  private <T> Optional<T> one(
      Key key, Function<String, Optional<T>> reader, Function<T, Resolved.Entry> entry) {
    Optional<T> value = text(key).flatMap(reader);
    value.ifPresent(found -> resolved.put(key, entry.apply(found)));
    return value;
  }

  private Optional<Boolean> flag(Key key, String text) {
    String word = Typography.fold(text);
    boolean yes = List.of("true", "yes", "on").contains(word);
    if (!yes && !List.of("false", "no", "off").contains(word)) {
      mistakes.reject(key, "must be true or false, not " + Typography.quote(text));
      return Optional.empty();
    }
    return Optional.of(yes);
  }

  private Optional<Formula> formula(Key key, String text, Set<Variable> allowed) {
    Optional<Formula> formula = parameters.parse(key.path(), text, 0);
    for (Variable variable : Variable.values()) {
      if (formula.isPresent() && formula.get().uses(variable) && !allowed.contains(variable)) {
        mistakes.reject(key, "cannot depend on " + variable.symbol() + "; " + usable(allowed));
        return Optional.empty();
      }
    }
    return formula;
  }

  private static String usable(Set<Variable> allowed) {
    List<String> symbols = allowed.stream().sorted().map(Variable::symbol).toList();
    if (symbols.isEmpty()) {
      return "give a number or a formula of parameters";
    }
    return (allowed.contains(Variable.X) ? "on this grid " : "")
        + "it may use parameters and "
        + String.join(", ", symbols);
  }

  private boolean isPositive(Key key, double value) {
    if (value <= 0) {
      mistakes.reject(key, "must be above 0, not " + Typography.number(value));
    }
    return value > 0;
  }

  private static double value(Formula constant) {
    return constant.at(0, 0, 0, 0);
  }
}
