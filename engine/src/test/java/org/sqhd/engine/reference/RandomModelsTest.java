package org.sqhd.engine.reference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import org.assertj.core.api.SoftAssertions;
import org.hipparchus.complex.Complex;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sqhd.engine.reference.Comparison.Entry;
import org.sqhd.engine.simulation.Preparation;

/**
 * Each field method on random models, against solutions that share nothing with its derivation.
 *
 * <p>A sampled value may be 5 standard errors off, which for normal errors is a false alarm in 6e-7
 * of the comparisons: under 0.1% for a quick test, and 1% for a slow one.
 */
@Execution(ExecutionMode.CONCURRENT)
class RandomModelsTest {
  private static final double ERRORS = 5;

  @ParameterizedTest
  @EnumSource
  void aMethodSolvesRandomModels(Check check) {
    assertAgreement(check, 0, 8, false, Comparison.UNREVIEWED);
  }

  /** Its pump is the only local term that depends on time, and is in no derivative of the flow. */
  @Test
  void theLinearTheoryFollowsAPumpInTime() {
    assertAgreement(Check.BDG, 9, 10, false, Comparison.UNREVIEWED);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource
  void aMethodSolvesManyRandomModels(Check check) {
    assertAgreement(check, 8, 32, false, Preparation.UNWATCHED);
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"TWA", "POSITIVE_P"})
  void aMethodSolvesMixturesOnTwoSites(Check check) {
    assertAgreement(check, 0, 4, true, Preparation.UNWATCHED);
  }

  /** The exact methods get one site beside the mode, and the others two. */
  @Tag("slow")
  @ParameterizedTest
  @EnumSource
  void aMethodSolvesRandomModelsWithASingleMode(Check check) {
    assertAgreement(
        check,
        0,
        6,
        false,
        Preparation.UNWATCHED,
        seed -> RandomExperiment.drawInCavity(check.family, seed, check.exact() ? 2 : 3));
  }

  private static void assertAgreement(
      Check check, int from, int to, boolean large, Preparation preparation) {
    assertAgreement(check, from, to, large, preparation, seed -> check.draw(seed, large));
  }

  private static void assertAgreement(
      Check check,
      int from,
      int to,
      boolean large,
      Preparation preparation,
      IntFunction<Experiment> draws) {
    SoftAssertions softly = new SoftAssertions();
    int discerned = 0;
    for (int seed = from; seed < to; seed++) {
      Experiment experiment = draws.apply(seed);
      Optional<Moments> reference = check.reference(experiment, large ? 330 : Check.MOST_STATES);
      if (reference.isEmpty()) {
        continue;
      }
      Comparison run =
          Comparison.run(
              experiment,
              Probe.all(experiment.last()),
              check.method,
              check.steps,
              check.trajectories,
              preparation);
      Predicate<Entry> off = entry -> !entry.agrees(ERRORS, check.tolerance);
      if (run.outcome().breakdown().isPresent()) {
        // It gave no number. The count below fails if that is common.
        continue;
      }
      softly
          .assertThat(run.with(reference.get()).stream().filter(off))
          .as("seed %d: %s", seed, experiment)
          .isEmpty();
      // The classical field must fail where there is quantum noise, and for gpe the initial state.
      Moments wrong =
          check == Check.GPE
              ? ClassicalField.coherent(experiment.amplitudes().toArray(Complex[]::new))
              : ClassicalField.solve(experiment);
      discerned += run.with(wrong).stream().anyMatch(off) ? 1 : 0;
    }
    softly.assertAll();
    assertThat(discerned)
        .as("models in which a wrong theory would show")
        .isGreaterThan(large ? 0 : (to - from) / 3);
  }
}
