package org.sqhd.engine.reference;

import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;

/**
 * A coherent state that goes through stages of equal duration.
 *
 * @param amplitudes ⟨a⟩ of each mode at t = 0
 */
record Experiment(List<Complex> amplitudes, List<OpenGas> stages, double duration) {
  /** The rate of a state, which is packed into real numbers. */
  @FunctionalInterface
  interface Rate {
    double[] of(OpenGas gas, double t, double[] state);
  }

  static double[] pack(Stream<Complex> numbers) {
    return numbers.flatMapToDouble(z -> DoubleStream.of(z.getReal(), z.getImaginary())).toArray();
  }

  static Complex[] unpack(double[] y) {
    Complex[] numbers = new Complex[y.length / 2];
    Arrays.setAll(numbers, i -> new Complex(y[2 * i], y[2 * i + 1]));
    return numbers;
  }

  OpenGas last() {
    return stages.get(stages.size() - 1);
  }

  /** The state at the end, by the classical Runge-Kutta method. */
  double[] integrate(Rate rate, double[] initial, int steps) {
    double[] y = initial;
    int each = steps / stages.size();
    double h = duration / (each * stages.size());
    for (int step = 0; step < each * stages.size(); step++) {
      OpenGas gas = stages.get(step / each);
      double t = step * h;
      double[] k1 = rate.of(gas, t, y);
      double[] k2 = rate.of(gas, t + h / 2, plus(y, h / 2, k1));
      double[] k3 = rate.of(gas, t + h / 2, plus(y, h / 2, k2));
      double[] k4 = rate.of(gas, t + h, plus(y, h, k3));
      y = plus(plus(plus(plus(y, h / 6, k1), h / 3, k2), h / 3, k3), h / 6, k4);
    }
    return y;
  }

  private static double[] plus(double[] y, double h, double[] slope) {
    double[] sum = new double[y.length];
    Arrays.setAll(sum, i -> y[i] + h * slope[i]);
    return sum;
  }
}
