package org.sqhd.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Stepper;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.SequentialSimulation;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.engine.state.PreparedState;

/** States that release d39e4ba saved, each beside its scenario. */
class SavedStatesTest {
  private static final Path FOLDER = Path.of("../config/src/test/resources/org/sqhd/config/saved");

  private static Problem problem(String name) throws IOException {
    return Scenarios.read(Files.readString(FOLDER.resolve(name + ".conf"))).problem();
  }

  private static Snapshot next(Evolution evolution) {
    while (true) {
      if (evolution.advance() instanceof Evolution.Sampled sampled) {
        return sampled.snapshot();
      }
    }
  }

  /** They were saved between samples 1 and 2. */
  @ParameterizedTest
  @ValueSource(strings = {"gpe", "two-grids", "euler", "covariance"})
  void anEvolutionGoesOnFromAReleasedStateAndFromItsOwn(String name) throws IOException {
    SequentialSimulation simulation = (SequentialSimulation) Simulations.prepare(problem(name));
    Evolution direct = simulation.start(Optional.empty(), Runnable::run, 1);
    next(direct);
    next(direct);
    Optional<SavedState> own = direct.save();
    Optional<SavedState> released =
        Optional.of(SavedState.of(Files.readAllBytes(FOLDER.resolve(name + "-v1.bin"))));
    double[] last = next(direct).moments();
    assertThat(next(simulation.start(own, Runnable::run, 1)).moments()).isEqualTo(last);
    assertThat(next(simulation.start(released, Runnable::run, 1)).moments())
        .containsExactly(last, within(1e-11));
  }

  @ParameterizedTest
  @ValueSource(strings = {"gpe", "covariance"})
  void aHighOrderGoesOnToTheSameBits(String name) throws IOException {
    Problem given = problem(name);
    SequentialSimulation simulation =
        (SequentialSimulation)
            Simulations.prepare(given.withTime(given.time().withSteppers(List.of(Stepper.FOURTH))));
    Evolution direct = simulation.start(Optional.empty(), Runnable::run, 1);
    next(direct);
    next(direct);
    Evolution resumed = simulation.start(direct.save(), Runnable::run, 1);
    assertThat(next(resumed).moments()).isEqualTo(next(direct).moments());
  }

  @Test
  void aReleasedPreparationIsNotRepeated() throws IOException {
    List<String> keptAnew = new ArrayList<>();
    Preparation released =
        new Preparation() {
          @Override
          public Optional<SavedState> recall(String name) {
            Path file = FOLDER.resolve("prepared-" + name + "-v1.bin");
            try {
              return Files.exists(file)
                  ? Optional.of(SavedState.of(Files.readAllBytes(file)))
                  : Optional.empty();
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          }

          @Override
          public void keep(String name, SavedState state) {
            keptAnew.add(name);
          }
        };
    Problem problem = problem("prepared");
    assertThat(PreparedState.of(problem, released).meanFields().get(0).density())
        .containsExactly(
            PreparedState.of(problem, Preparation.UNWATCHED).meanFields().get(0).density(),
            within(1e-7));
    assertThat(keptAnew).isEmpty();
  }
}
