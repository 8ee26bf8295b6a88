package org.sqhd.config.formula;

import static org.sqhd.engine.formula.UnaryFunction.COS;
import static org.sqhd.engine.formula.UnaryFunction.COSH;
import static org.sqhd.engine.formula.UnaryFunction.SIN;
import static org.sqhd.engine.formula.UnaryFunction.SINH;

import java.util.List;
import java.util.Optional;
import org.sqhd.engine.formula.BinaryFunction;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.UnaryFunction;
import org.sqhd.engine.model.Coefficient;

/** Functions of complex formulas, in real and imaginary parts. Branches are the principal ones. */
final class ComplexFunctions {
  static final String NAMES = "exp, log, sqrt, sin, cos, tan, sinh, cosh, tanh, sech and abs";

  private ComplexFunctions() {}

  static boolean isReal(Coefficient z) {
    return z.parts().values().stream().allMatch(factor -> factor.getImaginary() == 0);
  }

  /** The function's value, unless it takes real arguments alone. */
  static Optional<Coefficient> apply(UnaryFunction function, Coefficient z) {
    Formula a = z.real();
    Formula b = z.imaginary();
    if (isReal(z)) {
      return Optional.of(Coefficient.of(f(function, a)));
    }
    return switch (function) {
      case EXP -> Optional.of(polar(f(function, a), b));
      case LOG, LN -> Optional.of(log(z));
      case SQRT -> Optional.of(power(z, Coefficient.of(0.5)));
      case ABS -> Optional.of(Coefficient.of(modulus(z)));
      case SIN ->
          Optional.of(Coefficient.of(f(SIN, a).times(f(COSH, b)), f(COS, a).times(f(SINH, b))));
      case COS -> Optional.of(cosh(z.times(Coefficient.I)));
      case TAN -> Optional.of(tanh(z.times(Coefficient.I)).times(Coefficient.I).times(-1));
      case SINH ->
          Optional.of(Coefficient.of(f(SINH, a).times(f(COS, b)), f(COSH, a).times(f(SIN, b))));
      case COSH -> Optional.of(cosh(z));
      case TANH -> Optional.of(tanh(z));
      case SECH -> Optional.of(sech(z));
      default -> Optional.empty();
    };
  }

  static Coefficient reciprocal(Coefficient z) {
    if (isReal(z)) {
      return Coefficient.of(Formula.apply(BinaryFunction.OVER, Formula.of(1), z.real()));
    }
    Formula norm = norm(z);
    return Coefficient.of(z.real().over(norm), z.imaginary().times(-1).over(norm));
  }

  static Coefficient power(Coefficient z, Coefficient w) {
    if (isReal(w)) {
      Formula base = isReal(z) ? z.real() : modulus(z);
      Formula size = Formula.apply(BinaryFunction.POWER, base, w.real());
      return isReal(z) ? Coefficient.of(size) : polar(size, argument(z).times(w.real()));
    }
    Coefficient exponent = w.times(log(z));
    return polar(f(UnaryFunction.EXP, exponent.real()), exponent.imaginary());
  }

  /** The product in polar form, whose formulas grow only as the sum of the factors'. */
  static Coefficient product(List<Coefficient> factors) {
    return polar(
        factors.stream().map(ComplexFunctions::modulus).reduce(Formula.of(1), Formula::times),
        factors.stream().map(ComplexFunctions::argument).reduce(Formula.of(0), Formula::plus));
  }

  private static Coefficient log(Coefficient z) {
    return Coefficient.of(f(UnaryFunction.LOG, modulus(z)), argument(z));
  }

  private static Coefficient cosh(Coefficient z) {
    Formula a = z.real();
    Formula b = z.imaginary();
    return Coefficient.of(f(COSH, a).times(f(COS, b)), f(SINH, a).times(f(SIN, b)));
  }

  /** (tanh 2a + i sin 2b sech 2a)/(1 + cos 2b sech 2a), which stays finite at large a. */
  private static Coefficient tanh(Coefficient z) {
    Formula a = z.real().times(2);
    Formula b = z.imaginary().times(2);
    Formula sech = f(UnaryFunction.SECH, a);
    Formula below = Formula.of(1).plus(f(COS, b).times(sech));
    return Coefficient.of(f(UnaryFunction.TANH, a).over(below), f(SIN, b).times(sech).over(below));
  }

  /** sech a/(cos b + i tanh a sin b), likewise. */
  private static Coefficient sech(Coefficient z) {
    Formula a = z.real();
    Formula b = z.imaginary();
    return reciprocal(Coefficient.of(f(COS, b), f(UnaryFunction.TANH, a).times(f(SIN, b))))
        .times(Coefficient.of(f(UnaryFunction.SECH, a)));
  }

  private static Coefficient polar(Formula size, Formula angle) {
    return Coefficient.of(size.times(f(COS, angle)), size.times(f(SIN, angle)));
  }

  private static Formula norm(Coefficient z) {
    return square(z.real()).plus(square(z.imaginary()));
  }

  private static Formula square(Formula x) {
    return Formula.apply(BinaryFunction.POWER, x, Formula.of(2));
  }

  private static Formula modulus(Coefficient z) {
    return f(UnaryFunction.SQRT, norm(z));
  }

  private static Formula argument(Coefficient z) {
    return Formula.apply(BinaryFunction.ATAN2, z.imaginary(), z.real());
  }

  private static Formula f(UnaryFunction function, Formula x) {
    return Formula.apply(function, x);
  }
}
