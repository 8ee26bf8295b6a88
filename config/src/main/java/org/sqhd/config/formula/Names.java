package org.sqhd.config.formula;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sqhd.config.text.Spelling;
import org.sqhd.config.text.Typography;
import org.sqhd.engine.formula.BinaryFunction;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.UnaryFunction;
import org.sqhd.engine.formula.Variable;

/** Gives meaning to the names and calls in one formula. */
final class Names {
  static final Map<String, Formula> BUILT_IN = new LinkedHashMap<>();
  private static final Map<String, UnaryFunction> UNARY = new LinkedHashMap<>();
  private static final Map<String, BinaryFunction> BINARY = new LinkedHashMap<>();

  static {
    for (Variable variable : Variable.values()) {
      BUILT_IN.put(variable.symbol(), variable);
    }
    BUILT_IN.put("pi", new Formula.Constant(Math.PI));
    BUILT_IN.put("π", new Formula.Constant(Math.PI));
    for (UnaryFunction function : UnaryFunction.values()) {
      UNARY.put(Typography.fold(function.name()), function);
    }
    for (BinaryFunction function : BinaryFunction.NAMED) {
      BINARY.put(Typography.fold(function.name()), function);
    }
  }

  private final Scope scope;

  /** How this formula first spelled each name. */
  private final Map<String, String> spellings = new HashMap<>();

  Names(Scope scope) {
    this.scope = scope;
  }

  Formula value(String typed, int depth) throws FormulaException {
    String name = match(typed);
    // In t/T, T is a parameter that was left out, not the time in another case.
    String earlier = spellings.putIfAbsent(name, typed);
    if (earlier != null && !earlier.equals(typed)) {
      String odd = typed.equals(name) ? earlier : typed;
      throw new FormulaException(
          "unknown name " + Typography.quote(odd) + "; add it to parameters, or write " + name);
    }
    Formula builtIn = BUILT_IN.get(name);
    return builtIn != null ? builtIn : scope.value(name, depth);
  }

  Formula call(String typed, List<Formula> arguments) throws FormulaException {
    String name = Typography.fold(typed);
    UnaryFunction unary = UNARY.get(name);
    BinaryFunction binary = BINARY.get(name);
    if (unary != null) {
      if (arguments.size() != 1) {
        throw new FormulaException(name + " takes one argument; decimals take a point, as in 0.5");
      }
      return Formula.apply(unary, arguments.get(0));
    }
    if (binary == null) {
      throw unknownFunction(typed);
    }
    boolean many = binary == BinaryFunction.MIN || binary == BinaryFunction.MAX;
    if (many ? arguments.size() < 2 : arguments.size() != 2) {
      throw new FormulaException(name + " takes two arguments" + (many ? " or more" : ""));
    }
    Formula result = arguments.get(0);
    for (Formula argument : arguments.subList(1, arguments.size())) {
      result = Formula.apply(binary, result, argument);
    }
    return result;
  }

  /** The name as typed if there is one, and otherwise the only one that differs in case alone. */
  private String match(String typed) throws FormulaException {
    if (BUILT_IN.containsKey(typed) || scope.names().contains(typed)) {
      return typed;
    }
    List<String> known = known();
    List<String> alike = known.stream().filter(typed::equalsIgnoreCase).toList();
    if (alike.size() == 1) {
      return alike.get(0);
    }
    String name = Typography.fold(typed);
    if (UNARY.containsKey(name) || BINARY.containsKey(name)) {
      throw new FormulaException(name + " needs parentheses, as in " + name + "(x)");
    }
    if (scope.incomplete()) {
      throw FormulaException.reportedElsewhere();
    }
    String fix =
        name.equals("e")
            ? "write exp(...) for a power of e"
            : Spelling.nearest(typed, known)
                .map(near -> "did you mean " + near + "?")
                .orElse("add it to parameters");
    throw new FormulaException("unknown name " + Typography.quote(typed) + "; " + fix);
  }

  private FormulaException unknownFunction(String typed) {
    if (known().contains(typed)) {
      return new FormulaException(typed + " is not a function; to multiply, write " + typed + "*(");
    }
    List<String> functions = new ArrayList<>(UNARY.keySet());
    functions.addAll(BINARY.keySet());
    return new FormulaException(
        "unknown function " + Typography.quote(typed) + "; " + Spelling.advice(typed, functions));
  }

  private List<String> known() {
    List<String> known = new ArrayList<>(scope.names());
    known.addAll(BUILT_IN.keySet());
    return known;
  }
}
