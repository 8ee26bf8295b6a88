package org.sqhd.engine.reference;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;

/**
 * The classical limit, in which a commutator is a Poisson bracket: dα/dt = -(i/ħ) ∂H/∂α* + Σ (L*
 * ∂L/∂α* - L ∂L* /∂α*)/2. Unlike the mean of a {@link GaussianState}, it ignores dephasing.
 */
final class ClassicalField {
  private static final int STEPS = 48;

  private ClassicalField() {}

  static Moments coherent(Complex[] amplitudes) {
    return (created, destroyed) ->
        Stream.concat(
                created.stream().map(m -> amplitudes[m].conjugate()),
                destroyed.stream().map(m -> amplitudes[m]))
            .reduce(Complex.ONE, Complex::multiply);
  }

  static Moments solve(Experiment experiment) {
    double[] start = Experiment.pack(experiment.amplitudes().stream());
    return state(experiment.integrate(ClassicalField::rate, start, STEPS));
  }

  private static double[] rate(OpenGas gas, double t, double[] y) {
    Moments state = state(y);
    List<Product> hamiltonian = gas.hamiltonian(t);
    List<List<Product>> jumps = gas.jumps(t);
    List<Complex> rates = new ArrayList<>();
    for (int mode = 0; mode < gas.modes(); mode++) {
      Complex rate = slope(hamiltonian, mode, state).multiplyMinusI();
      for (List<Product> jump : jumps) {
        List<Product> adjoint = jump.stream().map(Product::adjoint).toList();
        Complex gain = state.mean(adjoint).multiply(slope(jump, mode, state));
        Complex loss = state.mean(jump).multiply(slope(adjoint, mode, state));
        rate = rate.add(gain.subtract(loss).divide(2));
      }
      rates.add(rate);
    }
    return Experiment.pack(rates.stream());
  }

  /** ∂/∂α* of a mode. */
  private static Complex slope(List<Product> sum, Integer mode, Moments state) {
    Complex slope = Complex.ZERO;
    for (Product product : sum) {
      List<Integer> rest = new ArrayList<>(product.created());
      int power = Collections.frequency(rest, mode);
      rest.remove(mode);
      slope =
          slope.add(product.value().multiply(power).multiply(state.of(rest, product.destroyed())));
    }
    return slope;
  }

  private static Moments state(double[] y) {
    return coherent(Experiment.unpack(y));
  }
}
