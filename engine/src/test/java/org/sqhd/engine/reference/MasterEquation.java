package org.sqhd.engine.reference;

import java.util.List;
import java.util.Optional;
import org.hipparchus.complex.Complex;

/**
 * The Lindblad equation in a truncated Fock space. The space is displaced to the initial
 * amplitudes, so that it starts in vacuum and few quanta suffice.
 */
final class MasterEquation {
  /** The space grows until its edge holds less than this. */
  private static final double EDGE = 1e-4;

  private MasterEquation() {}

  /** Empty if that many states cannot hold the quanta. */
  static Optional<Moments> solve(Experiment experiment, int mostStates) {
    Complex[] shift = experiment.amplitudes().toArray(Complex[]::new);
    int most = shift.length == 1 ? 16 : 6;
    for (FockSpace space = new FockSpace(shift.length, most);
        space.size() <= mostStates;
        space = new FockSpace(shift.length, most)) {
      ComplexMatrix rho = evolve(experiment, space, shift, 2 * most + 8);
      double edge = Math.abs(space.weightAtTheEdge(rho));
      if (edge < EDGE) {
        return Optional.of(moments(space, shift, rho));
      }
      // The weight falls about exponentially. An unstable step lands here too.
      most =
          Math.max(
              most + 1, (int) Math.ceil(most * Math.log(EDGE) / Math.log(Math.min(0.1, edge))));
    }
    return Optional.empty();
  }

  private static ComplexMatrix evolve(
      Experiment experiment, FockSpace space, Complex[] shift, int steps) {
    int size = space.size();
    ComplexMatrix vacuum = new ComplexMatrix(size);
    vacuum.add(0, 0, Complex.ONE);
    Experiment.Rate rate =
        (gas, t, y) ->
            new Liouvillian(gas, t, space, shift).applyToHermitian(new ComplexMatrix(size, y)).data;
    return new ComplexMatrix(size, experiment.integrate(rate, vacuum.data, steps));
  }

  private static Moments moments(FockSpace space, Complex[] shift, ComplexMatrix rho) {
    return (created, destroyed) ->
        space.matrix(List.of(Product.of(Complex.ONE, created, destroyed)), shift).traceWith(rho);
  }
}
