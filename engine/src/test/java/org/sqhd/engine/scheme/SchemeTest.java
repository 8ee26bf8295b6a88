package org.sqhd.engine.scheme;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.sqhd.engine.testing.Agreement.assertAgrees;
import static org.sqhd.engine.testing.Agreement.distance;
import static org.sqhd.engine.testing.Agreement.filled;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.formula.BinaryFunction;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.model.Jump;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Reservoir;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.scheme.stage.StepTable;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.engine.testing.Case;
import org.sqhd.engine.testing.Drives;
import org.sqhd.engine.testing.Outcome;

/** Statistical checks allow five errors an entry: the class fails by chance once in 5,000 seeds. */
class SchemeTest {
  private static final Term SOFT_CORE =
      new Term.Nonlocal("gas.nonlocal-coupling", Formula.of("U", (kx, ky, kz) -> softCore(kx)));

  private static double softCore(double k) {
    return 0.02 * Math.exp(-k * k / 2) * (1 - k * k);
  }

  private static Reservoir reservoir(double temperature, double mu, double damping, double cutoff) {
    return new Reservoir(Formula.of(temperature), Formula.of(mu), Formula.of(damping), cutoff);
  }

  private static Case bump() {
    return Case.ring(16, 8)
        .coupling(0.5)
        .potential(x -> Math.cos(Math.PI * x / 4))
        .state(x -> 2 + Math.exp(-x * x), x -> 0)
        .trajectories(1);
  }

  private static void assertSecondOrder(IntFunction<Case> withSteps) {
    double[][] densities =
        IntStream.of(40, 80, 160)
            .mapToObj(n -> withSteps.apply(n).run().last("density").value())
            .toArray(double[][]::new);
    assertThat(distance(densities[0], densities[1]) / distance(densities[1], densities[2]))
        .isCloseTo(4, within(0.3));
  }

  @Test
  void theProjectedFlowIsOfSecondOrder() {
    assertSecondOrder(
        n ->
            bump()
                .method(Method.SPGPE)
                .reservoir(reservoir(0, 1, 0.2, 1.5))
                .term(SOFT_CORE)
                .time(1, n, 1));
  }

  @Test
  void imaginaryTimeIsOfSecondOrderAndKeepsTheAtoms() {
    assertSecondOrder(n -> bump().stages(new Stage(1, n, 1, true)));
    Outcome relaxed =
        bump()
            .stages(new Stage(30, 6000, 1, true))
            .observe(Quantity.DENSITY, Quantity.NUMBER)
            .run();
    double atoms = relaxed.frames("number").get(0).real().value()[0];
    Outcome ground =
        bump().groundState(x -> Math.cos(Math.PI * x / 4), atoms).stages(Stage.NONE).run();
    assertThat(distance(relaxed.last("density").value(), ground.last("density").value()))
        .isLessThan(4e-4);
  }

  @Test
  void aNonlocalTermBesideLossAndADensityFunctionIsOfSecondOrder() {
    Formula power = Formula.apply(BinaryFunction.POWER, new Formula.Argument(0), Formula.of(2.5));
    assertSecondOrder(
        n ->
            bump()
                .term(SOFT_CORE)
                .term(new Term.DensityFunction("f", power.times(0.1)))
                .jump(Jump.loss("loss", 0, 3, Formula.of(0.1)))
                .time(1, n, 1));
  }

  /** In a frame that turns by Θ(t) a packet at rest in the laboratory goes round the other way. */
  @Test
  void rotationTurnsTheCloudByItsIntegral() {
    Outcome outcome =
        Case.box(Boundary.PERIODIC, new int[] {32, 30}, 14, 14)
            .potential(Formula.of("V", (x, y, z) -> (x * x + y * y) / 2))
            .term(new Term.Rotation("gas.rotation", Drives.ofTime(t -> t)))
            .initial(
                new InitialState.Coherent(
                    (x, y, z) -> Math.exp(-(x - 2) * (x - 2) - y * y),
                    Profile.ZERO,
                    OptionalDouble.empty()))
            .time(1, 100, 1)
            .run();
    Lattice lattice = Case.box(Boundary.PERIODIC, new int[] {32, 30}, 14, 14).problem().lattice();
    double x0 = 2 * Math.cos(1) * Math.cos(0.5);
    double y0 = -2 * Math.cos(1) * Math.sin(0.5);
    double[] exact =
        lattice.sample((x, y, z) -> Math.exp(-(x - x0) * (x - x0) - (y - y0) * (y - y0)));
    assertThat(distance(outcome.last("density").value(), exact)).isLessThan(1e-4);
  }

  /** After a quench from the ideal gas, S(k) = 1 - 2Ũρε sin²(ωt)/ω², with ω² = ε(ε + 2Ũρ). */
  @ParameterizedTest
  @EnumSource(names = {"BDG", "STOCHASTIC_BOGOLIUBOV", "TWA", "POSITIVE_P"})
  void aPairPotentialGivesBogoliubovsStructureFactor(Method method) {
    Outcome outcome =
        Case.ring(9, 9)
            .method(method)
            .term(SOFT_CORE)
            .uniform(100)
            .time(0.5, 25, 1)
            .trajectories(4000)
            .observe(Quantity.STRUCTURE_FACTOR)
            .run();
    double[] exact =
        Arrays.stream(outcome.axis("structure-factor"))
            .map(
                k -> {
                  double energy = k * k / 2;
                  double square = energy * (energy + 200 * softCore(k));
                  double omega = Math.sqrt(Math.abs(square));
                  double wave = square > 0 ? Math.sin(omega / 2) : Math.sinh(omega / 2);
                  return k == 0 ? 1 : 1 - 200 * softCore(k) * energy * Math.pow(wave / omega, 2);
                })
            .toArray();
    assertThat(distance(exact, filled(9, 1))).isGreaterThan(0.3);
    assertAgrees(outcome.last("structure-factor"), exact, 0.01, 0.06);
  }

  @Test
  void anIdealGasInAReservoirReachesRayleighJeansBelowTheCutoff() {
    Outcome outcome =
        Case.ring(8, 8)
            .method(Method.SPGPE)
            .initial(new InitialState.Vacuum())
            .reservoir(reservoir(5, -0.5, 1, 2))
            .time(10, 200, 1)
            .trajectories(2000)
            .observe(Quantity.MOMENTUM)
            .run();
    double[] exact =
        Arrays.stream(outcome.axis("momentum"))
            .map(k -> k * k / 2 <= 2 ? 5 / (k * k / 2 + 0.5) : 0)
            .toArray();
    assertAgrees(outcome.last("momentum"), exact, 0.03, 0.3);
    assertThat(outcome.warnings()).doesNotContain("aliasing");
  }

  @Test
  void aCutoffThatLetsTheInteractionAliasIsWarnedOf() {
    assertThat(bump().method(Method.SPGPE).reservoir(reservoir(1, 1, 0.1, 6)).run().warnings())
        .contains("aliasing");
    assertThat(bump().method(Method.SPGPE).reservoir(reservoir(1, 1, 0.1, 4)).run().warnings())
        .doesNotContain("aliasing");
  }

  @Test
  void aStrongAbsorberLeavesWignersVacuumEmpty() {
    Outcome outcome =
        Case.ring(4, 2)
            .method(Method.TWA)
            .jump(Jump.loss("loss", 0, 1, Formula.of(1e4)))
            .uniform(50)
            .time(1, 10, 2)
            .trajectories(4000)
            .run();
    assertAgrees(outcome.last("density"), filled(4, 0), 0, 0.03);
  }

  @ParameterizedTest
  @EnumSource(
      mode = EnumSource.Mode.EXCLUDE,
      names = {"MPS", "MASTER_EQUATION", "EULER"})
  void aRunCutIntoStagesIsTheSameRun(Method method) {
    Supplier<Case> gas =
        () ->
            Case.ring(8, 8)
                .method(method)
                .coupling(0.01)
                .state(x -> 100 + Math.cos(Math.PI * x / 4), x -> 0)
                .observe(Quantity.DENSITY, Quantity.G2_SAME, Quantity.PHASE);
    double[] whole = gas.get().time(0.75, 30, 3).run().numbers();
    double[] staged =
        gas.get()
            .stages(new Stage(0.25, 10, 1, false), new Stage(0.5, 20, 2, false))
            .run()
            .numbers();
    assertThat(distance(whole, staged)).isLessThan(1e-9);
  }

  /**
   * A change of the trap by δV moves the cloud as the Gross-Pitaevskii equation says, to O(δV²).
   */
  @Test
  void lowEnergyCarriesTheGasIntoTheNextStagesEquilibrium() {
    Function<Method, double[]> run =
        method -> {
          Problem flat =
              Case.ring(16, 8)
                  .method(method)
                  .coupling(0.01)
                  .uniform(100)
                  .stages(new Stage(1, 50, 1, false), new Stage(2, 200, 1, false))
                  .problem();
          Model tilted =
              new ContactGas(
                      1,
                      1,
                      Formula.of(0.01),
                      Formula.of("V", (x, y, z) -> 0.01 * Math.cos(Math.PI * x / 4)))
                  .model();
          return Outcome.of(
                  Simulations.prepare(
                      new Problem(
                          method,
                          flat.lattice(),
                          flat.model(),
                          List.of(flat.model(), tilted),
                          flat.initial(),
                          flat.time(),
                          flat.ensemble(),
                          flat.output(),
                          flat.mps())))
              .last("density")
              .value();
        };
    assertThat(distance(run.apply(Method.GPE), filled(16, 100))).isGreaterThan(0.5);
    assertThat(distance(run.apply(Method.GPE), run.apply(Method.LOW_ENERGY))).isLessThan(0.02);
  }

  @ParameterizedTest
  @EnumSource(names = {"GPE", "SUPERFLUID", "BDG"})
  void aSavedEvolutionGoesOnToTheSameBits(Method method) {
    Case gas =
        bump()
            .method(method)
            .time(1, method == Method.BDG ? 200 : 10_000, 2)
            .checkStep()
            .observe(Quantity.DENSITY, Quantity.PHASE);
    if (method != Method.SUPERFLUID) {
      gas.jump(Jump.loss("loss", 0, 2, Formula.of(0.1)));
    }
    SequentialSimulation simulation = (SequentialSimulation) Simulations.prepare(gas.problem());
    List<Snapshot> samples = new ArrayList<>();
    Optional<SavedState> state = Optional.empty();
    int pieces = 0;
    for (; samples.size() < 3; pieces++) {
      Evolution evolution = simulation.start(state, Runnable::run, 1);
      if (evolution.advance() instanceof Evolution.Sampled sampled) {
        samples.add(sampled.snapshot());
      }
      state = evolution.save();
    }
    assertThat(pieces).isGreaterThan(4);
    assertThat(new Outcome(simulation.results(samples), Optional.empty()).numbers())
        .isEqualTo(Outcome.of(simulation).numbers());
    Optional<SavedState> torn = state.map(bytes -> bytes.slice(0, bytes.length() - 1));
    assertThatThrownBy(() -> simulation.start(torn, Runnable::run, 1))
        .hasMessageContaining("is damaged");
  }

  @Test
  void aStepTableIsWholeAfterItsSourceRanOutOfMemory() {
    int[] calls = {0};
    Supplier<StepTable> sums =
        () -> {
          double[] sum = {0};
          return (step, subStep) -> {
            sum[0] += step;
            if (++calls[0] == 3) {
              throw new OutOfMemoryError();
            }
            return sum;
          };
        };
    StepTable table = StepTable.shared(new TimeGrid(1, 10, 1, false), 5, 10, 1, sums).get();
    assertThatThrownBy(() -> table.at(8, 0)).isInstanceOf(OutOfMemoryError.class);
    assertThat(table.at(8, 0)).containsExactly(5 + 6 + 7 + 8);
  }
}
