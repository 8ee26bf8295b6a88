package org.sqhd.engine.scheme.stage;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.LaneValues;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.representation.ModeCoupling.Pair;
import org.sqhd.engine.scheme.local.SiteFields;

/**
 * The gauge λ of each {@link Pair}, for each trajectory. It changes no mean. The sampling error is
 * least where the noise moves the mode as far as all the sites together: λ⁴ = |P|²/Σ|s|². Each
 * amplitude in these counts one quantum more, so that λ is finite in a vacuum.
 */
public final class PairGauge {
  /** Keeps λ and its powers finite while a coupling is switched off. */
  private static final double LEAST = 1e-200;

  private static final double LEAST_FLOAT = 1e-30;

  private final Lanes lanes;
  private final int pairs;
  private final SiteSums ofFields;
  private final SiteSums ofModes;

  public PairGauge(Side fields, Side modes, List<Pair> pairs) {
    lanes = fields.stage().kernel().lanes();
    this.pairs = pairs.size();
    ofFields =
        new SiteSums(
            fields,
            pairs.stream().map(pair -> size(pair.onFields().values(), fields)).toList(),
            List.of());
    ofModes =
        new SiteSums(
            modes,
            pairs.stream().map(pair -> size(List.of(pair.onMode()), modes)).toList(),
            List.of());
  }

  /** Times ΔV, which leaves the ratio as it is, and within the range of floats. */
  private static Function<SiteFields, ComplexValue> size(Collection<Polynomial> shapes, Side side) {
    double quantum = 1 / (side.stage().lattice().sites() * side.stage().lattice().cellVolume());
    return site -> {
      Value sum = site.zero().re();
      for (Polynomial shape : shapes) {
        for (Map.Entry<Monomial, Coefficient> term : shape.terms().entrySet()) {
          Value square = site.of(term.getValue()).squaredModulus();
          for (Operator factor : term.getKey().factors()) {
            Value both =
                site.get(factor).squaredModulus().plus(site.get(factor.adjoint()).squaredModulus());
            square = square.times(both.times(0.5).plus(quantum));
          }
          sum = sum.plus(square);
        }
      }
      return ComplexValue.of(sum.times(side.stage().lattice().cellVolume()));
    };
  }

  /** An array for either side. */
  public double[] newHeld() {
    return ofFields.newHeld();
  }

  /** It writes λ for the fields, and 1/λ for the modes. */
  public SiteSums.Runner newRunner(LaneValues draws, double[] forFields, double[] forModes) {
    SiteSums.Runner fields = ofFields.newRunner(draws, forFields);
    SiteSums.Runner modes = ofModes.newRunner(draws, forModes);
    double least = lanes.single() ? LEAST_FLOAT : LEAST;
    return (arrays, step, subStep) -> {
      fields.run(arrays, step, subStep);
      modes.run(arrays, step, subStep);
      for (int place = 0; place < 2 * pairs; place += 2) {
        for (int lane = 0; lane < lanes.count(); lane++) {
          double ratio =
              Math.sqrt(lanes.getNoise(forModes, place, lane))
                  / Math.sqrt(lanes.getNoise(forFields, place, lane) + least);
          lanes.setNoise(forFields, place, lane, Math.sqrt(ratio));
          lanes.setNoise(forModes, place, lane, 1 / Math.sqrt(ratio));
        }
      }
    };
  }
}
