package org.sqhd.engine.method;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.result.Estimate;
import org.sqhd.engine.testing.Case;
import org.sqhd.engine.testing.Outcome;

/** A chain of components so long that the linear methods keep their matrices in factors. */
class ChainTest {
  private static final int COMPONENTS = 7;
  private static final double ATOMS = 1e6;

  private static Outcome run(Method method, long trajectories) {
    Case gas = Case.ring(1, 1).method(method).coupling(4 / ATOMS).uniform(ATOMS).time(1, 40, 1);
    List<Observable> observables = new ArrayList<>();
    for (int c = 1; c < COMPONENTS; c++) {
      Polynomial rabi = Polynomial.of(Operator.field(c).adjoint(), Operator.field(c - 1));
      Polynomial cross = Polynomial.density(c).times(Polynomial.density(c - 1));
      gas.emptyComponent("c" + c)
          .term(
              new Term.Local("link" + c, rabi.plus(rabi.adjoint()).plus(cross.times(0.5 / ATOMS))));
      if (c < 3) {
        observables.add(new Observable.OfComponent("c" + c, c, Quantity.G2_SAME));
      }
    }
    return gas.trajectories(trajectories).observe(observables.toArray(Observable[]::new)).run();
  }

  /**
   * Positive-P takes no derivative, and with this many atoms its next order is lost in the noise.
   * Five standard errors give a false alarm once in 400,000 seeds.
   */
  @Tag("slow")
  @Test
  void theLinearMethodsGiveTheSqueezingOfPositiveP() {
    Outcome summed = run(Method.BDG, 1);
    for (Method method : List.of(Method.STOCHASTIC_BOGOLIUBOV, Method.POSITIVE_P)) {
      Outcome sampled = run(method, 16000);
      for (String name : List.of("c1.g2-same", "c2.g2-same")) {
        double exact = summed.last(name).value()[0];
        Estimate g2 = sampled.last(name);
        assertThat(g2.value()[0]).isCloseTo(exact, within(5 * g2.error()[0]));
        assertThat(Math.abs(exact - 1)).isGreaterThan(10 * g2.error()[0]);
      }
    }
  }
}
