package org.sqhd.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.result.Warning;

/** An immiscible mixture has the fewest interfaces that its box allows, or says that it has not. */
class SeparatedMixtureTest {
  private static final String WALLS = "points = 127, length = 64, boundary = walls";

  private static Results run(String grid, double mutual, String guessOfA, String guessOfB) {
    return Runs.of(
        """
        method = gpe, grid { %s }, gas.coupling = 0.002, hamiltonian = ["%s*n(a)*n(b)"]
        components.a.initial { ground-state { %s }, particles = 32000 }
        components.b.initial { ground-state { %s }, particles = 32000 }
        time { end = 1e-6, steps = 1, samples = 1 }, observables = [energy]
        """
            .formatted(grid, mutual, guessOfA, guessOfB));
  }

  private static List<String> doubts(Results results) {
    return results.warnings().stream()
        .filter(warning -> warning.topic().equals("metastable"))
        .map(Warning::message)
        .toList();
  }

  private static double energy(Results results) {
    return Runs.last(results.find("energy").orElseThrow())[0];
  }

  @Test
  void aNeedlessInterfaceIsToldWithItsEnergyAndTheGuessThatAvoidsIt() {
    Results plain = run(WALLS, 0.003, "", "");
    Results guessed =
        run(
            WALLS,
            0.003,
            "guess.density = \"1 - 0.9*tanh(x)\"",
            "guess.density = \"1 + 0.9*tanh(x)\"");

    assertThat(doubts(guessed)).isEmpty();
    assertThat(doubts(plain))
        .singleElement()
        .asString()
        .contains("components.a.initial.ground-state");
    Matcher told = Pattern.compile("lower by (\\d+)").matcher(doubts(plain).get(0));
    assertThat(told.find()).isTrue();
    assertThat(Double.parseDouble(told.group(1)))
        .isCloseTo(energy(plain) - energy(guessed), withinPercentage(1));
  }

  /** A ring needs two interfaces, and a miscible gas has none. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"points = 128, length = 64 | 0.003", WALLS + " | 0.001"})
  void aTrueGroundStateIsNotDoubted(String grid, double mutual) {
    assertThat(doubts(run(grid, mutual, "", ""))).isEmpty();
  }
}
