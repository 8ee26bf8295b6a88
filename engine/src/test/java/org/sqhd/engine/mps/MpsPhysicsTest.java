package org.sqhd.engine.mps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.ComplexProfile;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Output;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.result.Coordinate;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Series;

class MpsPhysicsTest {
  @Test
  void groundStateAndItsQuenchMatchExactDiagonalisation() {
    MpsCase trial = new MpsCase().walls(6).from(MpsCase.ground(4));
    Results results = assertExact(trial, 1e-5);
    assertThat(results.diagnostics().get("ground_state_energy"))
        .isCloseTo(new ExactGas(trial.problem()).groundEnergy, within(1e-10));
    assertThat(results.diagnostics().get("ground_state_energy_variance")).isLessThan(1e-9);
    assertThat(results.warnings()).isEmpty();
  }

  @Property(tries = 12, seed = "6")
  void anySmallGroundStateIsExact(
      @ForAll @IntRange(min = 2, max = 6) int sites,
      @ForAll @IntRange(min = 1, max = 4) int atoms,
      @ForAll @DoubleRange(min = -0.5, max = 6) double g) {
    assertExact(
        new MpsCase().walls(sites).from(MpsCase.ground(atoms)).coupling(g).until(0.2, 4), 2e-4);
  }

  @Test
  void groundStateTunnelsThroughAHighBarrier() {
    MpsCase trial = new MpsCase().walls(9).coupling(2).until(0.02, 2).observe(Quantity.DENSITY);
    trial.from(
        new InitialState.GroundState((x, y, z) -> Math.abs(x) < 1.5 ? 10 : 0, 3, (x, y, z) -> 0));
    Results results = trial.run();
    assertThat(MpsCase.last(results, "density")[1])
        .isCloseTo(new ExactGas(trial.problem()).evolveTo(0.02).density(1), within(1e-4));
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void coherentStateInATrapMatchesExactEvolution() {
    MpsCase trial = new MpsCase().walls(4).from(MpsCase.coherent(1));
    trial.gas =
        new ContactGas(1, 1, trial.gas.coupling(), Formula.of("V", (x, y, z) -> 0.2 * x * x));
    assertThat(assertExact(trial, 1e-4).warnings()).isEmpty();
  }

  @Test
  void drivenCoherentStateMatchesExactEvolution() {
    assertExact(new MpsCase().walls(3).from(MpsCase.coherent(1)).driven().until(1, 20), 1e-4);
  }

  /** The gas of examples/mott-melting.conf, on fewer sites. */
  @Test
  void mottStateMeltsAsInExactDiagonalisation() {
    MpsCase trial = new MpsCase().walls(6).fock(1, 1, 1, 1, 1, 1).coupling(1).until(3, 20);
    Results results = assertExact(trial, 1e-4);
    assertThat(MpsCase.last(results, "g2-same")[2]).isGreaterThan(0.5);
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void numberStateWithEmptySitesMatchesExactEvolution() {
    assertExact(new MpsCase().walls(5).fock(3, 0, 1, 1, 0).until(2, 20), 2e-4);
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 6})
  void numberStateOnARingMatchesExactEvolution(int sites) {
    assertExact(new MpsCase().ring(sites).fock(1, 2, 1, 1, 1, 1).until(0.1, 2), 1e-3);
  }

  @Test
  void imprintMultipliesACoherentState() {
    MpsCase plain = new MpsCase().walls(3).from(MpsCase.coherent((x, y, z) -> 1 + x * x / 2, 1));
    ComplexProfile factor =
        new ComplexProfile(
            (x, y, z) -> Math.sqrt(0.25 + x * x / 8) * Math.cos(0.3 * x),
            (x, y, z) -> Math.sqrt(0.25 + x * x / 8) * Math.sin(0.3 * x));
    MpsCase imprinted =
        new MpsCase()
            .walls(3)
            .from(
                new InitialState.Coherent(
                    (x, y, z) -> 1, Profile.ZERO, OptionalDouble.empty(), Optional.of(factor)));
    assertThat(MpsCase.last(imprinted.run(), "g1"))
        .containsExactly(MpsCase.last(plain.run(), "g1"), within(1e-7));
  }

  @Test
  void stagesMatchExactEvolution() {
    assertExact(new MpsCase().staged(), 1e-4);
    assertExact(new MpsCase().walls(3).from(MpsCase.coherent(1)).staged().checkStep(), 1e-4);
  }

  @Test
  void withNoTimeTheInitialStateIsAll() {
    MpsCase trial = new MpsCase();
    trial.time = new TimeGrid(List.of(Stage.NONE), true);
    assertThat(assertExact(trial, 1e-5).warnings()).isEmpty();
  }

  @Test
  void occupationLimitGivesHardCoreBosons() {
    assertExact(new MpsCase().walls(6).from(MpsCase.ground(5)).maxOccupation(1), 1e-5);
  }

  @ParameterizedTest
  @ValueSource(ints = {5, 6})
  void infiniteChainIsTheRingBeforeCorrelationsWrap(int sites) {
    MpsCase trial = new MpsCase().ring(sites).from(MpsCase.coherent(0.5)).until(0.2, 2);
    assertThat(assertExact(trial, 1e-3).warnings()).isEmpty();
  }

  @Test
  void idealGasStaysCoherentAllRoundTheRing() {
    MpsCase trial = new MpsCase().ring(3).from(MpsCase.coherent(1)).coupling(0).until(4, 40);
    Results results = assertExact(trial, 1e-5);
    assertThat(results.diagnostics()).containsEntry("bond_dimension", 1.0);
    assertThat(results.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void stepErrorIsFourthOrder(boolean driven) {
    MpsCase trial = (driven ? new MpsCase().driven() : new MpsCase()).cutoff(0);
    ExactGas exact = new ExactGas(trial.until(2, 2).problem()).evolveTo(2);
    double[] errors = new double[3];
    for (int i = 0; i < errors.length; i++) {
      double[] g2 = MpsCase.last(trial.until(2, 4 << i).run(), "g2-same");
      for (int j = 0; j < g2.length; j++) {
        errors[i] = Math.hypot(errors[i], g2[j] - exact.g2(j, j));
      }
    }
    assertThat(Math.log(errors[0] / errors[1]) / Math.log(2)).isBetween(3.6, 4.8);
    assertThat(Math.log(errors[1] / errors[2]) / Math.log(2)).isBetween(3.8, 4.3);
  }

  @Test
  void checkStepMeasuresTheTrueStepError() {
    MpsCase trial = new MpsCase().until(2, 4).checkStep().observe(Quantity.DENSITY);
    Frame frame = trial.run().series().get(0).frames().get(2);
    ExactGas exact = new ExactGas(trial.problem()).evolveTo(2);
    for (int j = 0; j < 5; j++) {
      double error = Math.abs(frame.real().value()[j] - exact.density(j));
      assertThat(frame.stepError().orElseThrow()[j]).isCloseTo(error, within(0.1 * error + 1e-7));
    }
    assertThat(frame.stepError().orElseThrow()[0]).isGreaterThan(1e-6);
  }

  @Test
  void longChainKeepsItsNumberAndEnergy() {
    Results results =
        new MpsCase()
            .walls(24)
            .from(MpsCase.coherent(12))
            .coupling(0.05)
            .until(2, 8)
            .cutoff(1e-10)
            .observe(Quantity.NUMBER, Quantity.ENERGY)
            .run();
    assertThat(MpsCase.last(results, "number")[0]).isCloseTo(12, within(1e-4));
    assertThat(MpsCase.last(results, "energy")[0])
        .isCloseTo(results.series().get(1).frames().get(0).real().value()[0], within(1e-4));
  }

  /** Hard-core bosons have the energy and density of free fermions. */
  @Test
  void longHardCoreChainHasTheEnergyOfFreeFermions() {
    MpsCase trial = new MpsCase().walls(30).maxOccupation(1).cutoff(1e-11).until(0.02, 2);
    trial.from(new InitialState.GroundState((x, y, z) -> 0, 7, (x, y, z) -> 0));
    double energy = 0;
    for (int mode = 1; mode <= 7; mode++) {
      energy += 1 - Math.cos(Math.PI * mode / 31);
    }
    assertThat(MpsCase.last(trial.observe(Quantity.ENERGY).run(), "energy")[0])
        .isCloseTo(energy, within(1e-7));
  }

  @Test
  void energyVarianceIsThatOfTheTruncatedState() {
    // One state a bond leaves |1, 1⟩, which hops to |2, 0⟩ and |0, 2⟩ with amplitudes -√2 J.
    MpsCase trial = new MpsCase().walls(2).from(MpsCase.ground(2)).coupling(8).bondDimension(1);
    assertThat(trial.run().diagnostics().get("ground_state_energy_variance"))
        .isCloseTo(4 * 0.5 * 0.5, within(1e-12));
  }

  @Test
  void siUnitsGiveTheSamePhysics() {
    double hbar = 1.054571817e-34;
    double mass = 1.443e-25;
    double metre = 2e-7;
    double energy = hbar * hbar / (mass * metre * metre);
    MpsCase si = new MpsCase().until(hbar / energy, 10);
    si.lattice = MpsCase.lattice(5, 6 * metre, Boundary.WALLS);
    si.gas = new ContactGas(hbar, mass, Formula.of(1.2 * energy * metre), Formula.of(0));
    si.from(
        new InitialState.GroundState(
            (x, y, z) -> 0.1 * energy * x / metre * (x / metre + 1),
            3,
            (x, y, z) -> 0.4 * x / metre));
    Results results = si.run();
    Results plain = new MpsCase().run();
    assertThat(MpsCase.last(results, "g2"))
        .containsExactly(MpsCase.last(plain, "g2"), within(1e-6));
    assertThat(MpsCase.last(results, "density")[1] * metre)
        .isCloseTo(MpsCase.last(plain, "density")[1], withinPercentage(1e-4));
    assertThat(MpsCase.last(results, "energy")[0] / energy)
        .isCloseTo(MpsCase.last(plain, "energy")[0], withinPercentage(1e-4));
    assertThat(results.warnings()).isEmpty();
  }

  @Test
  void matricesAreKeptWhereAsked() {
    MpsCase trial = new MpsCase().observe(Quantity.G2);
    Series last = trial.run().series().get(0);
    assertThat(last.frames()).extracting(Frame::time).containsExactly(1.0);
    assertThat(last.axes()).extracting(Coordinate::name).containsExactly("x", "x2");
    trial.output = new Output(List.of(Quantity.G2), Output.MatrixSamples.ALL);
    assertThat(trial.run().series().get(0).frames()).hasSize(3);
  }

  /** Compares every value of every observable at every sample. */
  private static Results assertExact(MpsCase trial, double tolerance) {
    Results results = trial.run();
    ExactGas exact = new ExactGas(trial.problem());
    int compared = 0;
    for (int sample = 0; sample <= trial.time.samples(); sample++) {
      double time = trial.time.sampleTime(sample);
      exact.evolveTo(time);
      for (Series series : results.series()) {
        for (Frame frame : series.frames().stream().filter(f -> f.time() == time).toList()) {
          compared++;
          for (int k = 0; k < frame.real().value().length; k++) {
            Complex expected = expected(exact, trial.lattice, series.quantity().orElseThrow(), k);
            double imaginary =
                frame.imaginary().isPresent() ? frame.imaginary().get().value()[k] : 0;
            if (expected.isNaN()) {
              assertThat(frame.real().value()[k]).isNaN();
              continue;
            }
            assertThat(new Complex(frame.real().value()[k], imaginary).subtract(expected).norm())
                .as("%s[%d] at t = %s", series.name(), k, time)
                .isLessThan(tolerance);
          }
        }
      }
    }
    assertThat(compared).isEqualTo(8 * (trial.time.samples() + 1) + 2);
    return results;
  }

  private static Complex expected(ExactGas exact, Lattice lattice, Quantity observable, int k) {
    int sites = lattice.sites();
    return switch (observable) {
      case DENSITY -> new Complex(exact.density(k));
      case NUMBER -> {
        double atoms = 0;
        for (int j = 0; j < sites; j++) {
          atoms += exact.density(j) * lattice.cellVolume();
        }
        yield new Complex(atoms);
      }
      case ENERGY -> new Complex(exact.energy());
      case G1 -> exact.g1(k / sites, k % sites);
      case G1_OPPOSITE -> exact.g1(k, lattice.opposite(k));
      case G1_ORIGIN -> exact.g1(k, sites / 2);
      case G2 -> new Complex(exact.g2(k / sites, k % sites));
      case G2_SAME -> new Complex(exact.g2(k, k));
      case G2_OPPOSITE -> new Complex(exact.g2(k, lattice.opposite(k)));
      case G2_ORIGIN -> new Complex(exact.g2(k, sites / 2));
      default -> throw new AssertionError(observable);
    };
  }
}
