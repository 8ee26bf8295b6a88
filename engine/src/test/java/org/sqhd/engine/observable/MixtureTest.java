package org.sqhd.engine.observable;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.sqhd.engine.testing.Agreement.assertAgrees;
import static org.sqhd.engine.testing.Agreement.distance;
import static org.sqhd.engine.testing.Agreement.filled;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.UnaryFunction;
import org.sqhd.engine.formula.Variable;
import org.sqhd.engine.kernel.KernelChoice;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Component;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.MpsSettings;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Output;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.testing.Outcome;

/**
 * On a ring of length 2π, a = sqrt(5) exp(ix) with ε = (k - 0.3)² + 1, and b = sqrt(2) exp(2ix)
 * with mass 4. They have contact, exchange and non-local interactions.
 */
class MixtureTest {
  private static final double LENGTH = 2 * Math.PI;
  private static final int SITES = 7;
  private static final Observable A_CURRENT = new Observable.OfComponent("a", 0, Quantity.CURRENT);

  private static Outcome run(Method method, Stage stage, Observable... observables) {
    Formula shifted = Variable.X.minus(Formula.of(0.3));
    Formula dispersion = shifted.times(shifted).plus(Formula.of(1));
    Polynomial exchange =
        Polynomial.of(new Operator(1, true), Operator.field(0))
            .times(Coefficient.of(wave(UnaryFunction.COS), wave(UnaryFunction.SIN)));
    Polynomial local =
        Polynomial.density(0)
            .times(Polynomial.density(1))
            .times(0.03)
            .plus(exchange.plus(exchange.adjoint()).times(0.4));
    Formula soft = Formula.apply(UnaryFunction.SECH, Variable.X).times(0.06);
    Model model =
        new Model(
            1,
            List.of(
                new Component("a", 1, Optional.of(dispersion), Formula.of(0.2), Formula.of(0.1)),
                new Component("b", 4, Optional.empty(), Formula.of(0), Formula.of(0))),
            List.of(new Term.Local("hamiltonian", local), new Term.Nonlocal("nonlocal", soft)),
            List.of(),
            Optional.empty());
    Problem problem =
        new Problem(
            method,
            Lattice.ring(SITES, LENGTH),
            model,
            List.of(model),
            List.of(planeWave(5, 1), planeWave(2, 2)),
            new TimeGrid(List.of(stage), false),
            new Ensemble(method == Method.TWA ? 8000 : 400, 1, Optional.empty()),
            new Output(List.of(observables), Output.MatrixSamples.LAST),
            MpsSettings.ADAPTIVE);
    assertThat(Simulations.objections(problem, Long.MAX_VALUE)).isEmpty();
    return Outcome.of(
        Simulations.solver(problem, () -> KernelChoice.get().kernel())
            .prepare(problem, Preparation.UNWATCHED));
  }

  private static Formula wave(UnaryFunction function) {
    return Formula.apply(function, Variable.X);
  }

  private static InitialState planeWave(double density, int k) {
    return new InitialState.Coherent(
        (x, y, z) -> density, (x, y, z) -> k * x, OptionalDouble.empty());
  }

  @ParameterizedTest
  @EnumSource(names = {"GPE", "TWA", "POSITIVE_P", "BDG", "STOCHASTIC_BOGOLIUBOV"})
  void aCoherentStateHasItsClassicalEnergyAndCurrent(Method method) {
    Outcome run = run(method, Stage.NONE, Quantity.ENERGY, Quantity.CURRENT, A_CURRENT);
    double kinetic = 5 * 1.49 + 2 * 0.5;
    double local = 0.2 * 5 + 0.05 * 25 + 0.03 * 10 + 0.8 * Math.sqrt(10);
    double energy = LENGTH * (kinetic + local + 0.03 * 49);
    assertAgrees(run.last("energy"), new double[] {energy}, 1e-9, 0.35);
    assertAgrees(run.last("a.current"), filled(SITES, 5 * 1.4), 1e-7, 0.12);
    assertAgrees(run.last("current"), filled(SITES, 5 * 1.4 + 2 * 0.5), 1e-7, 0.12);
  }

  /** Asking for the structure factor makes bdg evolve its covariance matrix. */
  @Test
  void theCovarianceMatrixGivesWhatTheModeFunctionsDo() {
    List<Observable> observables = new ArrayList<>(List.of(Quantity.ENERGY, Quantity.CURRENT));
    Stream.of(
            Quantity.DENSITY,
            Quantity.MOMENTUM,
            Quantity.G1,
            Quantity.G2,
            Quantity.G1_DISTANCE,
            Quantity.G2_DISTANCE,
            Quantity.CONDENSATE_FRACTION,
            Quantity.FIELD)
        .forEach(quantity -> observables.add(new Observable.OfComponent("b", 1, quantity)));
    Stage stage = new Stage(0.6, 30, 1, false);
    double[] modes = run(Method.BDG, stage, observables.toArray(Observable[]::new)).numbers();
    observables.add(Quantity.STRUCTURE_FACTOR);
    Outcome matrix = run(Method.BDG, stage, observables.toArray(Observable[]::new));
    assertThat(distance(modes, Arrays.copyOf(matrix.numbers(), modes.length))).isLessThan(1e-9);
    assertThat(matrix.last("b.condensate-fraction").value()[0]).isBetween(0.9, 0.9999);
  }

  /** Its truncated equations conserve the Weyl symbol of H, trajectory by trajectory. */
  @Test
  void twaConservesItsEnergy() {
    List<Frame> energy =
        run(Method.TWA, new Stage(0.2, 40, 1, false), Quantity.ENERGY).frames("energy");
    assertThat(energy.get(1).real().value()[0])
        .isCloseTo(energy.get(0).real().value()[0], within(1e-3));
  }
}
