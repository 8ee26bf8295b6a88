package org.sqhd.engine.reference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sqhd.engine.reference.Comparison.Entry;

/** The order of the step error on random models. */
class StepOrderTest {
  /** The first probes, which are cheap to sample: ⟨a⟩, ⟨a†a⟩ and ⟨aa⟩. */
  private static final int SECOND_MOMENTS = 5;

  @ParameterizedTest
  @EnumSource(names = {"GPE", "BDG"})
  void theStepErrorIsOfSecondOrder(Check check) {
    for (int seed = 0; seed < 4; seed++) {
      Experiment experiment = check.draw(seed, false);
      Moments reference = check.reference(experiment, 0).orElseThrow();
      double coarse =
          norm(Comparison.run(experiment, check.method, 8, 1).with(reference), Entry::difference);
      double fine =
          norm(Comparison.run(experiment, check.method, 16, 1).with(reference), Entry::difference);
      assertThat(fine).as("seed %d: %s", seed, experiment).isLessThan(coarse / 3.5 + 1e-5);
    }
  }

  /**
   * The bias of two steps is projected on that of one, over all models: their ratio is 1/4 in
   * second order and 1/2 in first. The errors of one model's values are correlated, and so add
   * linearly.
   */
  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"STOCHASTIC_BOGOLIUBOV", "POSITIVE_P"})
  void theWeakErrorIsOfSecondOrder(Check check) {
    double squares = 0;
    double overlap = 0;
    double variance = 0;
    for (int seed = 0; seed < 30; seed++) {
      Experiment experiment = check.draw(seed, false);
      if (experiment.stages().size() > 1) {
        continue;
      }
      Moments reference = check.reference(experiment, Check.MOST_STATES).orElse(null);
      if (reference == null) {
        continue;
      }
      List<Probe> probes = Probe.all(experiment.last()).subList(0, SECOND_MOMENTS);
      Comparison one =
          Comparison.run(experiment, probes, check.method, 1, 1 << 15, Comparison.UNREVIEWED);
      Comparison two =
          Comparison.run(experiment, probes, check.method, 2, 1 << 15, Comparison.UNREVIEWED);
      if (one.outcome().breakdown().isPresent() || two.outcome().breakdown().isPresent()) {
        continue;
      }
      List<Entry> coarse = one.with(reference);
      List<Entry> fine = two.with(reference);
      double error = 0;
      for (int i = 0; i < coarse.size(); i++) {
        double bias = coarse.get(i).difference();
        squares += bias * bias - Math.pow(coarse.get(i).error(), 2);
        overlap += bias * fine.get(i).difference();
        error += Math.abs(bias) * fine.get(i).error();
      }
      variance += error * error;
    }
    assertThat(Math.sqrt(variance) / squares).isLessThan(0.05);
    assertThat(overlap / squares).isLessThan(0.375);
  }

  private static double norm(List<Entry> entries, ToDoubleFunction<Entry> part) {
    return entries.stream().mapToDouble(part).reduce(0, Math::hypot);
  }
}
