package org.sqhd.engine.reference;

import java.util.List;
import org.hipparchus.complex.Complex;

/**
 * The Lindblad equation in a truncated Fock space. The space is displaced to the initial
 * amplitudes, so that it starts in vacuum and few quanta suffice.
 */
final class MasterEquation {
  /** The space grows until its edge holds less than this. */
  private static final double EDGE = 1e-5;

  private static final int MOST_STATES = 500;

  private MasterEquation() {}

  static Moments solve(Experiment experiment) {
    Complex[] shift = experiment.amplitudes().toArray(Complex[]::new);
    for (int most = 6; ; most += 2) {
      FockSpace space = new FockSpace(shift.length, most);
      int size = space.size();
      if (size > MOST_STATES) {
        throw new AssertionError("too many quanta for the master equation: " + experiment);
      }
      ComplexMatrix vacuum = new ComplexMatrix(size);
      vacuum.add(0, 0, Complex.ONE);
      Experiment.Rate rate =
          (gas, t, y) ->
              new Liouvillian(gas, t, space, shift).apply(new ComplexMatrix(size, y)).data;
      ComplexMatrix rho =
          new ComplexMatrix(size, experiment.integrate(rate, vacuum.data, 4 * most));
      // An unstable step fails this too.
      if (Math.abs(space.weightAtTheEdge(rho)) < EDGE) {
        return (created, destroyed) ->
            space
                .matrix(List.of(Product.of(Complex.ONE, created, destroyed)), shift)
                .traceWith(rho);
      }
    }
  }
}
