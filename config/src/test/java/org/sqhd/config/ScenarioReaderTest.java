package org.sqhd.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.sqhd.config.Scenarios.BASE;
import static org.sqhd.config.Scenarios.edited;
import static org.sqhd.config.Scenarios.read;

import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.MpsSettings;
import org.sqhd.engine.problem.Output;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.problem.TimeGrid;

/** What each key means. */
class ScenarioReaderTest {
  private static final String DENSITY = "density = \"1 + beta*exp(-x^2/sigma^2)\"";

  @Test
  void fillsInDefaults() {
    Scenario scenario =
        read(
            """
            method = twa
            grid { points = 4, length = 8 }
            gas.coupling = 0
            initial.density = 30
            time { end = 1, steps = 28 }
            """);
    Problem problem = scenario.problem();
    assertThat(problem.lattice()).isEqualTo(Lattice.ring(4, 8));
    assertThat(problem.time()).isEqualTo(new TimeGrid(1, 28, 7, false));
    assertThat(problem.mps()).isEqualTo(MpsSettings.ADAPTIVE);
    assertThat(scenario.text())
        .isEqualToNormalizingWhitespace(
            """
            name = "scenario"
            method = twa
            grid { points = 4, length = 8, boundary = periodic, kinetic = spectral }
            gas { hbar = 1, mass = 1, coupling = 0, potential = 0 }
            initial { density = 30, phase = 0 }
            time { end = 1, steps = 28, samples = 7, check-step = false }
            ensemble { trajectories = 1000, seed = SEED }
            observables = [density]
            matrices = last
            """
                .replace("SEED", Long.toString(problem.ensemble().seed())));
  }

  @Test
  void readsEveryBlock() {
    Problem problem =
        read("""
        method = stochastic-bogoliubov
        parameters { L = "2*half", half = 3, r2 = "x^2 + y^2", n = 2, N = 40 }
        grid { points = [4, "n + 1"], length = [L, "L/2"], boundary = walls, kinetic = lattice }
        gas { hbar = 2, mass = "hbar^2", coupling = "1 + t", potential = "mass*r2*t" }
        initial { density = 1, phase = "y", particles = N }
        time { end = 0.5, steps = "0.3/0.1*100", samples = 3, check-step = yes }
        ensemble { trajectories = 2e6, seed = -9007199254740993 }
        ensemble.target { observable = g2, error = 0.01 }
        mps { bond-dimension = 64, cutoff = 1e-9, max-occupation = 5 }
        observables = [g2, density, g2]
        matrices = all
        """)
            .problem();
    assertThat(problem.method()).isEqualTo(Method.STOCHASTIC_BOGOLIUBOV);
    assertThat(problem.lattice().axes())
        .containsExactly(new Axis(4, 6, Boundary.WALLS), new Axis(3, 3, Boundary.WALLS));
    assertThat(problem.lattice().kinetic()).isEqualTo(Kinetic.LATTICE);
    assertThat(problem.gas().hbar()).isEqualTo(2);
    assertThat(problem.gas().couplingAt(2)).isEqualTo(3);
    assertThat(problem.gas().potential().at(1, 2, 0, 3)).isEqualTo(60);
    assertThat(problem.gas().potentialAt(3).at(1, 2, 0)).isEqualTo(60);
    InitialState.Coherent initial = (InitialState.Coherent) problem.initial().get(0);
    assertThat(initial.phase().at(1, 2, 0)).isEqualTo(2);
    assertThat(initial.particles()).hasValue(40);
    assertThat(problem.time()).isEqualTo(new TimeGrid(0.5, 300, 3, true));
    assertThat(problem.ensemble())
        .isEqualTo(
            new Ensemble(
                2_000_000,
                -9007199254740993L,
                Optional.of(new Ensemble.Target(Quantity.G2.key(), 0.01))));
    assertThat(problem.mps())
        .isEqualTo(new MpsSettings(OptionalInt.of(64), OptionalDouble.of(1e-9), OptionalInt.of(5)));
    assertThat(problem.output().observables()).containsExactly(Quantity.G2, Quantity.DENSITY);
    assertThat(problem.output().matrixSamples()).isEqualTo(Output.MatrixSamples.ALL);
  }

  @Test
  void formulasWithoutTimeAreStatic() {
    ContactGas gas = read(edited("0.25", "\"beta/2\", potential = \"x^2\"")).problem().gas();
    assertThat(gas.coupling()).isEqualTo(Formula.of(0.25));
    assertThat(gas.potential().usesTime()).isFalse();
  }

  @Test
  void aParameterShadowsMass() {
    String text = edited("sigma = 2", "sigma = 2, mass = 3", "0.25", "mass, mass = \"2*mass\"");
    ContactGas gas = read(text).problem().gas();
    assertThat(gas.mass()).isEqualTo(6);
    assertThat(gas.couplingAt(0)).isEqualTo(3);
  }

  @Test
  void readsGroundAndThermalStates() {
    String trap = "ground-state.potential = \"x^2\", particles = 5, phase = \"2*x\"";
    var ground = (InitialState.GroundState) read(edited(DENSITY, trap)).problem().initial().get(0);
    assertThat(ground.potential().at(3, 0, 0)).isEqualTo(9);
    assertThat(ground.phase().at(3, 0, 0)).isEqualTo(6);
    assertThat(ground.particles()).isEqualTo(5);
    String thermal = "thermal { temperature = sigma, chemical-potential = -0.5 }";
    assertThat(read(edited(DENSITY, thermal, "gpe", "twa")).problem().initial().get(0))
        .isEqualTo(new InitialState.Thermal(2, -0.5));
  }

  /** 2ħωa, 2√(2π)ħ²a/(m l) and 4πħ²a/m for rubidium-87, worked out in Python. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          4         | transverse-frequency = 5000 | 5.5893800000000014e-39
          [4, 4]    | transverse-frequency = 5000 | 5.356477519356099e-45
          [4, 4, 4] | potential = 0               | 5.1332797940679055e-51
          """)
  void turnsTheScatteringLengthIntoTheCoupling(String points, String extra, double coupling) {
    String gas = "hbar = 1.0546e-34, mass = 1.443e-25, scattering-length = 5.3e-9, " + extra;
    Scenario scenario = read(edited("coupling = 0.25", gas, "points = 4", "points = " + points));
    assertThat(scenario.problem().gas().couplingAt(0)).isCloseTo(coupling, withinPercentage(1e-11));
  }

  @Test
  void anUnsampledMethodIgnoresTheTarget() {
    String text = BASE + "ensemble.target { observable = g2, error = 1 }";
    assertThat(read(text).problem().ensemble().target()).isEmpty();
  }

  @Test
  void theResolvedTextReproducesTheScenario() {
    Scenario first =
        read(
            edited("gpe", "twa", ", seed = 7", "", "length = 8", "length = \"2 *\\n pi\"")
                + "name = \"<b>a “b” \\\"c\\\" ${HOME} # d\\\\</b>\"");
    Scenario again = read(first.text());
    assertThat(again.name()).isEqualTo("<b>a “b” \"c\" ${HOME} # d\\</b>");
    assertThat(again.text()).isEqualTo(first.text());
    assertThat(again.fingerprint()).isEqualTo(first.fingerprint());
    assertThat(again.problem().ensemble()).isEqualTo(first.problem().ensemble());
    assertThat(Scenarios.density(again)).isEqualTo(Scenarios.density(first));
  }

  @Test
  void extendingKeepsTheFingerprint() {
    Scenario scenario = read(edited("gpe", "twa"));
    Scenario extended = scenario.withTrajectories(3_000_001);
    assertThat(extended.problem().ensemble().trajectories()).isEqualTo(3_000_001);
    assertThat(read(extended.text()).problem().ensemble()).isEqualTo(extended.problem().ensemble());
    assertThat(extended.fingerprint()).isEqualTo(scenario.fingerprint());
    assertThat(Scenarios.onlyMistake(() -> scenario.withTrajectories(0)).message())
        .contains("from 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          seed = 7     | seed = 8                                              | false
          beta = 0.5   | beta = 0.5000000000000001                             | false
          length = 8   | length = 8, kinetic = lattice                         | false
          samples = 4  | samples = 4, check-step = true                        | false
          , number]    | ]                                                     | false
          twa          | lsqhd                                                 | false
          twa          | twa, name = other, mps.cutoff = 0.1                   | true
          seed = 7     | seed = 7, target { observable = density, error = 1 }  | true
          0.25         | "beta/2"                                              | true
          """)
  void theFingerprintFollowsWhatDecidesTheBatches(String from, String to, boolean same) {
    String changed = read(edited("gpe", "twa", from, to)).fingerprint();
    assertThat(changed.equals(read(edited("gpe", "twa")).fingerprint())).isEqualTo(same);
  }

  /** Checkpoints store it, so a change would keep released runs from resuming. */
  @Test
  void theFingerprintIsStableAcrossVersions() {
    assertThat(read(Examples.text("shock-wave")).fingerprint())
        .isEqualTo("72244d8eb55a03b21a23d22b06bdff136c70ac4f983eb03b32b672acfa55d201");
  }
}
