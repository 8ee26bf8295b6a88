package org.sqhd.config.formula;

/**
 * A function of x, y, z and t with its constant parts already evaluated. It is immutable, and gives
 * the same bits on every JVM and processor.
 */
public sealed interface Formula permits Variable, Formula.Constant, Formula.Unary, Formula.Binary {
  double at(double x, double y, double z, double t);

  boolean uses(Variable variable);

  /** The same values at one time, with the parts that depend on t alone evaluated once. */
  Formula atTime(double t);

  /** A text that is equal for formulas that do the same arithmetic. */
  String canonical();

  /** How many operations one evaluation takes. */
  default int operations() {
    return 0;
  }

  static Formula apply(UnaryFunction function, Formula argument) {
    return argument instanceof Constant constant
        ? new Constant(function.apply(constant.value()))
        : new Unary(function, argument, argument.operations() + 1);
  }

  static Formula apply(BinaryFunction function, Formula left, Formula right) {
    if (left instanceof Constant a && right instanceof Constant b) {
      return new Constant(function.apply(a.value(), b.value()));
    }
    return new Binary(function, left, right, left.operations() + right.operations() + 1);
  }

  /** A number. */
  record Constant(double value) implements Formula {
    @Override
    public double at(double x, double y, double z, double t) {
      return value;
    }

    @Override
    public boolean uses(Variable variable) {
      return false;
    }

    @Override
    public Formula atTime(double t) {
      return this;
    }

    @Override
    public String canonical() {
      return Double.toHexString(value);
    }
  }

  /** A function of one argument. */
  record Unary(UnaryFunction function, Formula argument, int operations) implements Formula {
    @Override
    public double at(double x, double y, double z, double t) {
      return function.apply(argument.at(x, y, z, t));
    }

    @Override
    public boolean uses(Variable variable) {
      return argument.uses(variable);
    }

    @Override
    public Formula atTime(double t) {
      return apply(function, argument.atTime(t));
    }

    @Override
    public String canonical() {
      return function + "(" + argument.canonical() + ")";
    }
  }

  /** An operator, or a function of two arguments. */
  record Binary(BinaryFunction function, Formula left, Formula right, int operations)
      implements Formula {
    @Override
    public double at(double x, double y, double z, double t) {
      return function.apply(left.at(x, y, z, t), right.at(x, y, z, t));
    }

    @Override
    public boolean uses(Variable variable) {
      return left.uses(variable) || right.uses(variable);
    }

    @Override
    public Formula atTime(double t) {
      return apply(function, left.atTime(t), right.atTime(t));
    }

    @Override
    public String canonical() {
      return function + "(" + left.canonical() + "," + right.canonical() + ")";
    }
  }
}
