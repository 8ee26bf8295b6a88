package org.sqhd.engine.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sqhd.engine.problem.Quantity.DENSITY;
import static org.sqhd.engine.problem.Quantity.G1_ORIGIN;
import static org.sqhd.engine.problem.Quantity.G2_ORIGIN;
import static org.sqhd.engine.problem.Quantity.PHASE;
import static org.sqhd.engine.problem.Quantity.VELOCITY;
import static org.sqhd.engine.testing.Agreement.distance;

import java.lang.reflect.Proxy;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.method.PrintedEquations.Field;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.testing.Case;
import org.sqhd.engine.testing.Outcome;

/**
 * Each hydrodynamic method, driven by smooth fields in the place of noise, against the printed
 * form.
 */
class PrintedEquationsTest {
  private static final int POINTS = PrintedEquations.POINTS;
  private static final double G = 1;
  private static final double END = 0.4;
  private static final int STEPS = 2000;
  private static final Field ZERO = PrintedEquations.ZERO;
  private static final Field XI_1 = Field.real(x -> 0.5 * Math.cos(x + 0.3));
  private static final Field XI_2 = Field.real(x -> 0.2 + 0.3 * Math.sin(x));
  private static final PrintedEquations PRINTED =
      new PrintedEquations(G, Field.real(PrintedEquationsTest::potential), XI_1, XI_2);
  private static final List<Field> START =
      List.of(
          Field.real(PrintedEquationsTest::density),
          Field.real(PrintedEquationsTest::phase),
          ZERO,
          ZERO);

  private static double density(double x) {
    return 2 + 0.4 * Math.cos(x);
  }

  private static double phase(double x) {
    return 0.2 * Math.sin(x + 1);
  }

  private static double potential(double x) {
    return 0.3 * Math.sin(x);
  }

  /** The scalar kernel, with η1,2 = (ξ1 ± ξ2) sqrt(ΔxΔt/2) drawn in turn. */
  private static Kernel smoothNoise() {
    double scale = Math.sqrt(Math.PI / POINTS * END / STEPS);
    double[][] eta = {
      ZERO.plus(scale, XI_1).plus(scale, XI_2).re(), ZERO.plus(scale, XI_1).plus(-scale, XI_2).re()
    };
    int[] draws = {0};
    return (Kernel)
        Proxy.newProxyInstance(
            Kernel.class.getClassLoader(),
            new Class<?>[] {Kernel.class},
            (proxy, method, arguments) -> {
              if (!method.getName().equals("expandNoise")) {
                return method.invoke(ScalarKernel.INSTANCE, arguments);
              }
              System.arraycopy(eta[draws[0]++ % 2], 0, (double[]) arguments[4], Lanes.PAD, POINTS);
              return null;
            });
  }

  private static Case problem(Method method) {
    return Case.ring(POINTS, 2 * Math.PI)
        .method(method)
        .coupling(G)
        .potential(PrintedEquationsTest::potential)
        .state(PrintedEquationsTest::density, PrintedEquationsTest::phase)
        .time(END, STEPS, 1)
        .trajectories(1)
        .observe(DENSITY, PHASE, VELOCITY, G2_ORIGIN, G1_ORIGIN);
  }

  private static void assertFlow(Outcome run, Field density, Field phase, double tolerance) {
    assertThat(distance(run.last("density").value(), density.re())).isLessThan(tolerance);
    assertThat(distance(run.last("phase").value(), phase.re())).isLessThan(tolerance);
    assertThat(distance(run.last("velocity").value(), phase.d().re())).isLessThan(tolerance);
  }

  @ParameterizedTest
  @EnumSource(names = {"SUPERFLUID", "EULER"})
  void classical(Method method) {
    List<Field> y =
        PrintedEquations.integrate(
            START.subList(0, 2), s -> PRINTED.classical(s, method == Method.SUPERFLUID), END);
    assertFlow(problem(method).time(END, 400, 1).run(), y.get(0), y.get(1), 1e-6);
  }

  @Test
  void full() {
    List<Field> y = PrintedEquations.integrate(START.subList(0, 2), PRINTED::full, END);
    assertFlow(
        problem(Method.SQHD).runWithoutBoundaryTest(smoothNoise()), y.get(0), y.get(1), 1e-6);
  }

  @Test
  void secondOrder() {
    List<Field> y = PrintedEquations.integrate(START, s -> PRINTED.expanded(s, 2), END);
    Field density = y.get(0).plus(1, y.get(2));
    assertFlow(
        problem(Method.SQHD_SECOND_ORDER).runWithoutBoundaryTest(smoothNoise()),
        density,
        y.get(1).plus(1, y.get(3)),
        3e-6);
    assertThat(
            distance(
                problem(Method.SQHD).runWithoutBoundaryTest(smoothNoise()).last("density").value(),
                density.re()))
        .isGreaterThan(3e-5);
  }

  @Test
  void linear() {
    List<Field> y = PrintedEquations.integrate(START, s -> PRINTED.expanded(s, 1), END);
    Outcome run = problem(Method.LSQHD).runWithoutBoundaryTest(smoothNoise());
    assertFlow(run, y.get(0), y.get(1), 1e-6);
    assertCorrelations(run, y.get(0), y.get(1), y.get(2), y.get(3));
  }

  /** The potential is the one whose ground state is ρ_eq, with μ = 0. */
  @ParameterizedTest
  @EnumSource(names = {"LOW_ENERGY", "LUTTINGER"})
  void nearEquilibrium(Method method) {
    double depth = method == Method.LOW_ENERGY ? 0.1 : 0;
    DoubleUnaryOperator root =
        x -> Math.sqrt(2 / (1 + depth * depth / 2)) * (1 + depth * Math.sin(x));
    DoubleUnaryOperator trap =
        x ->
            -0.5 * depth * Math.sin(x) / (1 + depth * Math.sin(x))
                - G * Math.pow(root.applyAsDouble(x), 2);
    Field equilibrium = Field.real(root).power(2);
    Function<PrintedEquations, UnaryOperator<List<Field>>> rates =
        equations ->
            s ->
                equations.fluctuations(
                    List.of(equilibrium, ZERO, s.get(0), s.get(1)), 0, depth > 0 ? 1 : 0);
    List<Field> mean =
        PrintedEquations.integrate(
            List.of(
                Field.real(PrintedEquationsTest::density).plus(-1, equilibrium),
                Field.real(PrintedEquationsTest::phase)),
            rates.apply(new PrintedEquations(G, ZERO, ZERO, ZERO)),
            END);
    Outcome run = problem(method).potential(trap).runWithoutBoundaryTest(smoothNoise());
    Field density = equilibrium.plus(1, mean.get(0));
    assertFlow(run, density, mean.get(1), 1e-6);
    // luttinger draws its noise mode by mode; the quench tests its noise.
    if (method == Method.LOW_ENERGY) {
      List<Field> noise =
          PrintedEquations.integrate(List.of(ZERO, ZERO), rates.apply(PRINTED), END);
      assertCorrelations(run, density, mean.get(1), noise.get(0), noise.get(1));
    }
  }

  /** The printed g2 and g1 of LSQHD, with each product of fluctuations by its real part. */
  private static void assertCorrelations(
      Outcome run, Field rho, Field phase, Field deltaRho, Field deltaS) {
    Complex[] r = deltaRho.times(rho.power(-1)).at();
    Complex[] s = deltaS.at();
    int o = POINTS / 2;
    for (int j = 0; j < POINTS; j++) {
      assertThat(run.last("g2-origin").value()[j]).isCloseTo(1 + re(r[j], r[o]), within(1e-6));
      double even =
          1
              + re(s[j], s[o])
              - (re(s[j], s[j]) + re(s[o], s[o])) / 2
              + re(r[j], r[o]) / 4
              - (re(r[j], r[j]) + re(r[o], r[o])) / 8;
      double odd = (re(r[j], s[o]) - re(s[j], r[o]) + re(r[o], s[o]) - re(s[j], r[j])) / 2;
      Complex g1 =
          new Complex(0, phase.re()[o] - phase.re()[j]).exp().multiply(new Complex(even, odd));
      assertThat(run.last("g1-origin").value()[j]).isCloseTo(g1.getReal(), within(1e-6));
      assertThat(run.lastFrame("g1-origin").imaginary().orElseThrow().value()[j])
          .isCloseTo(g1.getImaginary(), within(1e-6));
    }
  }

  private static double re(Complex a, Complex b) {
    return a.multiply(b).getReal();
  }
}
