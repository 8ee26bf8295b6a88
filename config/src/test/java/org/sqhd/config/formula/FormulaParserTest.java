package org.sqhd.config.formula;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.Variable;

class FormulaParserTest {
  private static final Scope A_IS_THREE =
      new Scope() {
        @Override
        public Set<String> names() {
          return Set.of("a", "sigma");
        }

        @Override
        public List<String> components() {
          return List.of("psi");
        }

        @Override
        public boolean hasOperators() {
          return false;
        }

        @Override
        public boolean incomplete() {
          return false;
        }

        @Override
        public Expression value(String name, int depth) {
          return Expression.of(3);
        }
      };

  private static Formula parse(String text) throws FormulaException {
    return new Algebra(Algebra.Space.POSITION, EnumSet.allOf(Variable.class))
        .real(FormulaParser.parse(text, "", A_IS_THREE, 0));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          -x^2                 | -4
          2^3^2                | 512
          2**3**2              | 512
          2^-x                 | 0.25
          -2^-2                | -0.25
          2*-x + +1            | -3
          8/4/2                | 1
          8-4-2                | 2
          1 + 2*3^2            | 19
          (-x)^3               | -8
          x + 10*y + 100*z - t | 525
          .5 + 5. + 1E+1       | 15.5
          −x × 5e−1            | -1
          ABS(-X) * A          | 6
          min(3, x, 4)         | 2
          max(3, x)            | 3
          mod(-1, a)           | 2
          step(0) + step(-x)   | 1
          sign(-x)*floor(2.5)  | -2
          ceil(2.5)            | 3
          erf(-40)             | -1
          sech(1e4)            | 0
          """)
  void followsTheUsualRules(String text, double expected) throws FormulaException {
    assertThat(parse(text).at(2, 3, 5, 7)).isEqualTo(expected);
  }

  /** The values are from Python's math module. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          exp(0.7)     | 2.0137527074704766
          log(0.7)     | -0.35667494393873245
          ln(7)        | 1.9459101490553132
          log10(7)     | 0.8450980400142568
          sqrt(7)      | 2.6457513110645907
          sin(0.7)     | 0.644217687237691
          cos(pi/7)    | 0.9009688679024191
          tan(0.7)     | 0.8422883804630794
          asin(0.7)    | 0.775397496610753
          acos(0.7)    | 0.7953988301841436
          atan(7)      | 1.4288992721907328
          atan2(1,-2)  | 2.677945044588987
          sinh(0.7)    | 0.7585837018395334
          cosh(0.7)    | 1.255169005630943
          tanh(0.7)    | 0.6043677771171636
          sech(0.7)    | 0.796705459992875
          asinh(-0.7)  | -0.6526665660823557
          asinh(1e200) | 461.2101657793691
          acosh(7)     | 2.6339157938496336
          atanh(0.7)   | 0.8673005276940531
          erf(1e-9)    | 1.1283791670955127e-09
          erf(0.5)     | 0.5204998778130465
          erf(-2)      | -0.9953222650189527
          erf(4.5)     | 0.9999999998033839
          erf(5.9)     | 0.9999999999999999
          7**0.7       | 3.9045287771227217
          """)
  void givesFunctionsTheirKnownValues(String text, double expected) throws FormulaException {
    assertThat(parse(text).at(0, 0, 0, 0)).isCloseTo(expected, withinPercentage(1e-12));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          2x           | missing at character 2; to multiply, write 2*x
          (x)(y)       | write )*(
          a(x + 1)     | write a*(
          1 + sigam    | did you mean sigma?
          omega*t      | add it to parameters
          sin(t/T)     | unknown name "T"
          epx(x)       | did you mean exp?
          e^x          | write exp(
          sin x        | sin needs parentheses
          exp(0,5)     | decimals take a point
          atan2(x)     | two arguments
          (x + 1       | never closed
          x + 1)       | at character 6; it closes no (
          x +          | ends after "+"
          x * * 2      | at character 5
          x²           | write a power with ^
          x.^2         | no dot
          x > 0        | step(
          1e999        | too large
          20 000       | two numbers in a row
          """)
  void saysWhatToWrite(String text, String advice) {
    assertThatThrownBy(() -> parse(text))
        .isInstanceOf(FormulaException.class)
        .hasMessageContaining(advice);
  }

  @Test
  void evaluatesConstantPartsOnce() throws FormulaException {
    assertThat(parse("2*a^2 + cos(0)")).isEqualTo(new Formula.Constant(19));
    assertThat(parse("x/(2*a^2)").operations()).isEqualTo(1);
    assertThat(parse("x*sin(2*t)").atTime(1).operations()).isEqualTo(1);
  }

  @Property(tries = 200, seed = "1")
  void fixingTheTimeKeepsEveryBit(
      @ForAll @DoubleRange(min = -9, max = 9) double x,
      @ForAll @DoubleRange(min = 0, max = 9) double t)
      throws FormulaException {
    Formula formula = parse("exp(-(x - sin(a*t))^2)*tanh(t/7) + t^1.5*x");
    assertThat(formula.atTime(t).at(x, 0, 0, Double.NaN)).isEqualTo(formula.at(x, 0, 0, t));
  }

  @Test
  void refusesFormulasPastTheLimits() throws FormulaException {
    for (String unit : new String[] {"(", "-", "x^", "sin("}) {
      assertThatThrownBy(() -> parse(unit.repeat(100_000))).hasMessageContaining("nested");
    }
    assertThatThrownBy(() -> parse("x" + "+x".repeat(100_000))).hasMessageContaining("operations");
    assertThat(parse("x" + "+x".repeat(2000)).at(1, 0, 0, 0)).isEqualTo(2001);
  }

  @Test
  void anyTextGivesAFormulaOrAMessage() {
    String[] pieces =
        "x t a pi 2 .5 1e 1e9 0 + - * / ^ ** ( ) ( ) , erf( min( step( − ² \uD83D \0 \n e ."
            .split(" ", -1);
    Random random = new Random(1);
    int formulas = 0;
    for (int trial = 0; trial < 30_000; trial++) {
      StringBuilder text = new StringBuilder();
      for (int n = random.nextInt(9); n > 0; n--) {
        text.append(pieces[random.nextInt(pieces.length)]);
      }
      try {
        Formula formula = parse(text.toString());
        assertThat(Double.valueOf(parse("(" + text + ")").at(0.3, 0, 0, 2)))
            .isEqualTo(Double.valueOf(formula.at(0.3, 0, 0, 2)));
        formulas++;
      } catch (FormulaException e) {
        assertThat(e.getMessage()).isNotBlank();
      }
    }
    assertThat(formulas).isGreaterThan(1000);
  }
}
