package org.sqhd.engine.reference;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Output;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Estimate;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.testing.Outcome;

/** A method's run of an experiment, with some probes measured at its end. */
record Comparison(List<Probe> probes, Outcome outcome) {
  /** Spares the trials and pilots that serve only the warnings. */
  static final Preparation UNREVIEWED =
      new Preparation() {
        @Override
        public boolean reports() {
          return false;
        }
      };

  /** One number: what the method gave, with its standard error, and what it should have. */
  record Entry(String name, double value, double error, double expected) {
    double difference() {
      return value - expected;
    }

    /** The tolerance is for the step, as a share of 1 + |expected|. */
    boolean agrees(double errors, double tolerance) {
      return Math.abs(difference()) <= errors * error + tolerance * (1 + Math.abs(expected));
    }
  }

  static Comparison run(Experiment experiment, Method method, int steps, long trajectories) {
    return run(experiment, Probe.all(experiment.last()), method, steps, trajectories, UNREVIEWED);
  }

  static Comparison run(
      Experiment experiment,
      List<Probe> probes,
      Method method,
      int steps,
      long trajectories,
      Preparation preparation) {
    Output output =
        new Output(
            probes.stream().<Observable>map(Probe::measure).toList(), Output.MatrixSamples.LAST);
    Problem problem = Translation.problem(experiment, method, steps, trajectories, output);
    assertThat(Simulations.objections(problem, Long.MAX_VALUE)).as("%s", experiment).isEmpty();
    return new Comparison(probes, Outcome.of(Simulations.prepare(problem, preparation)));
  }

  List<Entry> with(Moments reference) {
    List<Entry> entries = new ArrayList<>();
    for (Probe probe : probes) {
      String key = probe.measure().key();
      double[] expected = probe.expected().apply(reference);
      Estimate estimate = outcome.last(key);
      assertThat(estimate.value()).hasSameSizeAs(expected);
      for (int i = 0; i < expected.length; i++) {
        entries.add(
            new Entry(key + "[" + i + "]", estimate.value()[i], estimate.error()[i], expected[i]));
      }
    }
    return entries;
  }
}
