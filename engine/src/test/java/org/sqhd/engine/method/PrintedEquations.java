package org.sqhd.engine.method;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;

/**
 * The hydrodynamic equations as Simmons, Pillay and Kheruntsyan print them, with ħ = m = 1, on a
 * ring of length 2π: direct Runge-Kutta with smooth fields in the place of the noises. It shares no
 * code with the engine.
 */
final class PrintedEquations {
  static final int POINTS = 32;

  /** A complex field with the operations that the equations use. */
  record Field(Complex[] at) {
    static Field of(IntFunction<Complex> value) {
      return new Field(IntStream.range(0, POINTS).mapToObj(value).toArray(Complex[]::new));
    }

    static Field real(DoubleUnaryOperator ofX) {
      return of(j -> new Complex(ofX.applyAsDouble(2 * Math.PI * j / POINTS - Math.PI)));
    }

    Field plus(double scale, Field other) {
      return of(j -> at[j].add(other.at[j].multiply(scale)));
    }

    Field times(Field other) {
      return of(j -> at[j].multiply(other.at[j]));
    }

    Field times(Complex factor) {
      return of(j -> at[j].multiply(factor));
    }

    Field power(double exponent) {
      return of(j -> at[j].pow(exponent));
    }

    /** The spectral derivative, as the cotangent matrix. */
    Field d() {
      return of(
          j -> {
            double re = 0;
            double im = 0;
            for (int lag = 1; lag < POINTS; lag++) {
              re += COTANGENT[lag] * at[(j - lag + POINTS) % POINTS].getReal();
              im += COTANGENT[lag] * at[(j - lag + POINTS) % POINTS].getImaginary();
            }
            return new Complex(re, im);
          });
    }

    double[] re() {
      return Arrays.stream(at).mapToDouble(Complex::getReal).toArray();
    }
  }

  private static final double[] COTANGENT =
      IntStream.range(0, POINTS)
          .mapToDouble(n -> (n % 2 == 0 ? 0.5 : -0.5) / Math.tan(Math.PI * n / POINTS))
          .toArray();
  static final Field ZERO = Field.real(x -> 0);

  private final double g;
  private final Field potential;
  private final Field densityNoise;
  private final Field phaseNoise;

  PrintedEquations(double g, Field potential, Field xi1, Field xi2) {
    this.g = g;
    this.potential = potential;
    densityNoise = xi1.plus(1, xi2.times(Complex.I)).times(new Complex(0, -g).sqrt());
    phaseNoise = xi1.plus(-1, xi2.times(Complex.I)).times(new Complex(0, g).sqrt().multiply(-0.5));
  }

  /** The rates of (ρ, S) in superfluid or Euler hydrodynamics. */
  List<Field> classical(List<Field> y, boolean quantumPressure) {
    Field rho = y.get(0);
    Field v = y.get(1).d();
    Field phase = ZERO.plus(-0.5, v.times(v)).plus(-1, potential).plus(-g, rho);
    return List.of(
        ZERO.plus(-1, rho.times(v).d()),
        phase.plus(quantumPressure ? 0.5 : 0, rho.power(0.5).d().d().times(rho.power(-0.5))));
  }

  /** The rates of (ρ, S) in SQHD. */
  List<Field> full(List<Field> y) {
    List<Field> drift = classical(y, true);
    return List.of(
        drift.get(0).plus(1, y.get(0).times(densityNoise)), drift.get(1).plus(1, phaseNoise));
  }

  /** The rates of (ρ0, S0, δρ, δS) to first or second order. */
  List<Field> expanded(List<Field> y, int order) {
    List<Field> rates = new ArrayList<>(classical(y, true));
    rates.addAll(fluctuations(y, order - 1, 1));
    return rates;
  }

  /**
   * The rates of (δρ, δS) about (ρ0, S0), with switches for the quadratic terms and the pressure.
   */
  List<Field> fluctuations(List<Field> y, double quadratic, double pressure) {
    Field rho = y.get(0);
    Field v = y.get(1).d();
    Field delta = y.get(2);
    Field dv = y.get(3).d();
    Field curvature = rho.power(0.5).d().d();
    Field linear = delta.times(rho.power(-0.5)).d().d();
    Field squared = delta.times(delta);
    Field braces =
        ZERO.plus(-0.5, delta.times(rho.power(-1.5)).times(curvature))
            .plus(0.5, rho.power(-0.5).times(linear))
            .plus(quadratic * 3 / 8, squared.times(rho.power(-2.5)).times(curvature))
            .plus(-quadratic / 4, delta.times(rho.power(-1.5)).times(linear))
            .plus(-quadratic / 8, rho.power(-0.5).times(squared.times(rho.power(-1.5)).d().d()));
    Field flux = rho.times(dv).plus(1, v.plus(quadratic, dv).times(delta));
    return List.of(
        rho.plus(quadratic, delta).times(densityNoise).plus(-1, flux.d()),
        phaseNoise
            .plus(-1, v.times(dv))
            .plus(-quadratic / 2, dv.times(dv))
            .plus(-g, delta)
            .plus(pressure / 2, braces));
  }

  static List<Field> integrate(List<Field> start, UnaryOperator<List<Field>> rates, double time) {
    int steps = 60;
    double h = time / steps;
    List<Field> y = start;
    for (int step = 0; step < steps; step++) {
      List<Field> k1 = rates.apply(y);
      List<Field> k2 = rates.apply(plus(y, h / 2, k1));
      List<Field> k3 = rates.apply(plus(y, h / 2, k2));
      List<Field> k4 = rates.apply(plus(y, h, k3));
      y = plus(plus(plus(plus(y, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
    }
    return y;
  }

  private static List<Field> plus(List<Field> y, double scale, List<Field> rate) {
    return IntStream.range(0, y.size()).mapToObj(i -> y.get(i).plus(scale, rate.get(i))).toList();
  }
}
