package org.sqhd.engine.observable;

import java.util.function.Function;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.lattice.ComplexField;

/** Velocity and phase, which are undefined where there is no gas. */
final class FlowMeasures {
  private FlowMeasures() {}

  static Measure velocity(int sites, int axis, Estimators.Flow flow) {
    if (flow == Estimators.Flow.DIRECT) {
      return whereOccupied(sites, reading -> reading.velocity(axis));
    }
    return new SiteMeasure(
        sites,
        3,
        (reading, values) -> {
          SiteMeasure.copy(reading.current(axis), values[0]);
          SiteMeasure.copy(reading.density(), values[1]);
          SiteMeasure.copy(reading.normaliser(), values[2]);
        },
        (means, gradient) -> {
          gradient[0] = 1 / means[1];
          gradient[1] = -means[0] / means[1] / means[1];
          return means[1] > 0 && means[2] > 0 ? means[0] / means[1] : Double.NaN;
        });
  }

  /** From the field it is S0 + arg⟨Ψ exp(-iS0)⟩, so that it keeps the mean field's branch. */
  static Measure phase(int sites, Estimators.Flow flow) {
    if (flow == Estimators.Flow.DIRECT) {
      return whereOccupied(sites, Reading::phase);
    }
    return new SiteMeasure(
        sites,
        3,
        (reading, values) -> {
          ComplexField amplitude = reading.amplitude();
          ComplexField meanField = reading.meanField().field();
          for (int site = 0; site < sites; site++) {
            boolean occupied = reading.meanField().density()[site] > 0;
            values[0][site] = occupied ? meanField.dot(amplitude, site) : 0;
            values[1][site] = occupied ? meanField.cross(amplitude, site) : 0;
          }
          SiteMeasure.copy(reading.phase(), values[2]);
        },
        (means, gradient) -> {
          double norm = means[0] * means[0] + means[1] * means[1];
          gradient[0] = -means[1] / norm;
          gradient[1] = means[0] / norm;
          return norm > 0 ? means[2] + FastMath.atan2(means[1], means[0]) : Double.NaN;
        });
  }

  private static Measure whereOccupied(int sites, Function<Reading, double[]> field) {
    return new SiteMeasure(
        sites,
        2,
        (reading, values) -> {
          SiteMeasure.copy(field.apply(reading), values[0]);
          SiteMeasure.copy(reading.meanField().density(), values[1]);
        },
        (means, gradient) -> {
          gradient[0] = 1;
          return means[1] > 0 ? means[0] : Double.NaN;
        });
  }
}
