package org.sqhd.engine.observable;

import org.sqhd.engine.result.Frame;
import org.sqhd.engine.state.Resolution;

/**
 * What the numbers of one sample say about the run's own validity.
 *
 * @param growth the atoms that a linear theory has added, as a share of the mean field's
 * @param dominance see {@link Dominance}; 0 where it is not measured
 */
public record Vitals(
    double time,
    double trajectories,
    Resolution resolution,
    double growth,
    double growthError,
    double dominance) {

  /** Carries the mean field's vitals in the snapshots, so that reading them needs no physics. */
  static final Measure MEASURE =
      SiteMeasure.mean(
          4,
          (reading, values) -> {
            Resolution resolution = reading.meanField().resolution();
            values[0][0] = resolution.cutoffShare();
            values[0][1] = resolution.leastDensityShare();
            values[0][2] = resolution.interactionEnergy();
            double atoms = reading.meanField().atoms();
            values[0][3] = atoms > 0 ? reading.depletion() / atoms : 0;
          });

  static Vitals of(Frame frame, double trajectories, double dominance) {
    double[] means = frame.real().value();
    Resolution resolution = new Resolution(means[0], means[1], means[2]);
    return new Vitals(
        frame.time(), trajectories, resolution, means[3], frame.real().error()[3], dominance);
  }
}
