package org.sqhd.engine.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;

/**
 * A mean field α with Gaussian fluctuations z = (δa, δa†), whose normally ordered covariance C_ij =
 * ⟨:z_i z_j:⟩ obeys dC/dt = JC + CJᵀ + D.
 *
 * <p>Nothing is derived by algebra. In the frame displaced by α, the Liouvillian acts on |0⟩⟨0|,
 * and the rates of ⟨z⟩ and ⟨:zz:⟩ there are dα/dt and D. On |1_j⟩⟨0| it gives column j of J.
 */
record GaussianState(Complex[] mean, Complex[][] covariance) implements Moments {
  /** Exact for jump operators that create at most two quanta. */
  private static final int QUANTA = 3;

  private static final int STEPS = 24;

  static GaussianState solve(Experiment experiment) {
    int modes = experiment.amplitudes().size();
    Complex[][] none = new Complex[2 * modes][2 * modes];
    Arrays.stream(none).forEach(row -> Arrays.fill(row, Complex.ZERO));
    GaussianState start = new GaussianState(experiment.amplitudes().toArray(Complex[]::new), none);
    Equations equations = new Equations(modes);
    Experiment.Rate rate = (gas, t, y) -> equations.rate(gas, t, unpack(modes, y)).pack();
    return unpack(modes, experiment.integrate(rate, start.pack(), STEPS));
  }

  @Override
  public Complex of(List<Integer> created, List<Integer> destroyed) {
    return wick(
        Stream.concat(created.stream().map(m -> m + mean.length), destroyed.stream()).toList());
  }

  /** The first factor is its mean, or is paired with one of the others. */
  private Complex wick(List<Integer> factors) {
    if (factors.isEmpty()) {
      return Complex.ONE;
    }
    int first = factors.get(0);
    List<Integer> rest = factors.subList(1, factors.size());
    Complex own = first < mean.length ? mean[first] : mean[first - mean.length].conjugate();
    Complex sum = own.multiply(wick(rest));
    for (int i = 0; i < rest.size(); i++) {
      List<Integer> others = new ArrayList<>(rest);
      int partner = others.remove(i);
      sum = sum.add(covariance[first][partner].multiply(wick(others)));
    }
    return sum;
  }

  private double[] pack() {
    return Experiment.pack(
        Stream.concat(Arrays.stream(mean), Arrays.stream(covariance).flatMap(Arrays::stream)));
  }

  private static GaussianState unpack(int modes, double[] y) {
    Complex[] all = Experiment.unpack(y);
    Complex[][] covariance = new Complex[2 * modes][];
    Arrays.setAll(
        covariance, i -> Arrays.copyOfRange(all, modes * (2 * i + 1), modes * (2 * i + 3)));
    return new GaussianState(Arrays.copyOf(all, modes), covariance);
  }

  private static final class Equations {
    private final int modes;
    private final FockSpace space;
    private final ComplexMatrix[] single;
    private final ComplexMatrix[][] pair;

    Equations(int modes) {
      this.modes = modes;
      space = new FockSpace(modes, QUANTA);
      single = new ComplexMatrix[2 * modes];
      pair = new ComplexMatrix[2 * modes][2 * modes];
      for (int i = 0; i < 2 * modes; i++) {
        int first = i;
        single[i] = ordered(List.of(i));
        Arrays.setAll(pair[i], j -> ordered(List.of(first, j)));
      }
    }

    private ComplexMatrix ordered(List<Integer> factors) {
      Complex[] none = Collections.nCopies(modes, Complex.ZERO).toArray(Complex[]::new);
      List<Integer> created = factors.stream().filter(i -> i >= modes).map(i -> i - modes).toList();
      List<Integer> destroyed = factors.stream().filter(i -> i < modes).toList();
      return space.matrix(List.of(Product.of(Complex.ONE, created, destroyed)), none);
    }

    private ComplexMatrix outer(int ket) {
      ComplexMatrix rho = new ComplexMatrix(space.size());
      rho.add(ket, 0, Complex.ONE);
      return rho;
    }

    GaussianState rate(OpenGas gas, double t, GaussianState state) {
      Liouvillian liouvillian = new Liouvillian(gas, t, space, state.mean);
      ComplexMatrix fromVacuum = liouvillian.apply(outer(0));
      Complex[][] jacobian = new Complex[2 * modes][2 * modes];
      for (int j = 0; j < modes; j++) {
        ComplexMatrix response = liouvillian.apply(outer(space.single(j)));
        for (int i = 0; i < 2 * modes; i++) {
          jacobian[i][j] = single[i].traceWith(response);
          jacobian[(i + modes) % (2 * modes)][j + modes] = jacobian[i][j].conjugate();
        }
      }
      Complex[] drift = new Complex[modes];
      Arrays.setAll(drift, i -> single[i].traceWith(fromVacuum));
      Complex[][] growth = new Complex[2 * modes][2 * modes];
      for (int i = 0; i < 2 * modes; i++) {
        for (int j = 0; j < 2 * modes; j++) {
          growth[i][j] = pair[i][j].traceWith(fromVacuum);
          for (int k = 0; k < 2 * modes; k++) {
            growth[i][j] =
                growth[i][j]
                    .add(jacobian[i][k].multiply(state.covariance[k][j]))
                    .add(jacobian[j][k].multiply(state.covariance[i][k]));
          }
        }
      }
      return new GaussianState(drift, growth);
    }
  }
}
