package org.sqhd.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sqhd.config.formula.FormulaException;
import org.sqhd.config.formula.FormulaParser;
import org.sqhd.config.formula.Scope;
import org.sqhd.config.hocon.Value;
import org.sqhd.config.text.Spelling;
import org.sqhd.config.text.Typography;
import org.sqhd.engine.formula.Formula;

/** Reads a scenario's formulas, with its parameters, hbar and mass as their names. */
final class Parameters implements Scope {

  private final Settings settings;
  private final Mistakes mistakes;

  /** The path that defines each name. */
  private final Map<String, String> paths = new LinkedHashMap<>();

  private final Map<String, Optional<Formula>> known = new HashMap<>();
  private final List<String> pending = new ArrayList<>();
  private final Set<String> used = new HashSet<>();

  Parameters(Settings settings) {
    this.settings = settings;
    this.mistakes = settings.mistakes();
    paths.put("hbar", Key.HBAR.path());
    paths.put("mass", Key.MASS.path());
    for (String path : settings.parameters()) {
      String name = Key.leaf(path);
      if (FormulaParser.isBuiltIn(name)) {
        mistakes.reject(path, name + " already has a meaning in formulas; choose another name");
      } else if (FormulaParser.isName(name)) {
        paths.put(name, path);
      } else {
        mistakes.reject(path, "a name starts with a letter and has only letters, digits and _");
      }
    }
  }

  /** Reads every parameter, used or not, and gives their texts by name. */
  Map<String, String> readAll() {
    Map<String, String> texts = new LinkedHashMap<>();
    for (String path : settings.parameters()) {
      if (define(path, 0).isPresent()
          && settings.value(path).orElseThrow() instanceof Value.Single single) {
        texts.put(Key.leaf(path), single.text());
      }
    }
    return texts;
  }

  /** Reports parameters that an override added to no effect: their names are likely misspelled. */
  void rejectIdleOverrides() {
    List<String> declared = settings.declaredParameters().stream().map(Key::leaf).toList();
    for (String path : settings.parameters()) {
      if (!declared.contains(Key.leaf(path)) && !used.contains(path) && !mistakes.broken(path)) {
        String fix =
            Spelling.nearest(Key.leaf(path), declared)
                .map(name -> "did you mean " + name + "?")
                .orElse("check its name");
        mistakes.reject(path, "the scenario has no such parameter and no formula uses it; " + fix);
      }
    }
  }

  /** The formula that a key's text gives, or nothing after reporting why not. */
  Optional<Formula> parse(String path, String text, int depth) {
    try {
      Formula formula = FormulaParser.parse(text, this, depth);
      if (!(formula instanceof Formula.Constant constant) || Double.isFinite(constant.value())) {
        return Optional.of(formula);
      }
      mistakes.reject(
          path,
          Typography.quote(text)
              + " is not a finite number; look for a division by zero, an overflow, or the root"
              + " or logarithm of a negative number");
    } catch (FormulaException e) {
      if (e.isReportedElsewhere()) {
        mistakes.markBroken(path);
      } else {
        mistakes.reject(path, String.valueOf(e.getMessage()));
      }
    }
    return Optional.empty();
  }

  @Override
  public Set<String> names() {
    return paths.keySet();
  }

  @Override
  public boolean incomplete() {
    return settings.parameters().isEmpty() && mistakes.broken(Key.PARAMETERS);
  }

  @Override
  public Formula value(String name, int depth) throws FormulaException {
    String path = paths.getOrDefault(name, name);
    used.add(path);
    if (pending.contains(path)) {
      List<String> loop = pending.subList(pending.indexOf(path), pending.size());
      String chain = String.join(" -> ", loop.stream().map(Key::leaf).toList());
      throw new FormulaException(
          "is defined by itself (" + Typography.clip(chain + " -> " + name) + "); give a number");
    }
    return define(path, depth).orElseThrow(FormulaException::reportedElsewhere);
  }

  private Optional<Formula> define(String path, int depth) {
    Optional<Formula> formula = known.get(path);
    if (formula == null) {
      pending.add(path);
      formula = read(path, depth);
      pending.remove(path);
      known.put(path, formula);
    }
    return formula;
  }

  private Optional<Formula> read(String path, int depth) {
    if (mistakes.broken(path)) {
      return Optional.empty();
    }
    // Only hbar and mass can be absent.
    if (settings.value(path).orElse(new Value.Single("1")) instanceof Value.Single single) {
      return parse(path, single.text(), depth);
    }
    mistakes.reject(path, Fields.NOT_A_LIST);
    return Optional.empty();
  }
}
