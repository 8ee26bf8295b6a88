package org.sqhd.engine.scheme.local;

import java.util.List;
import java.util.SortedMap;
import java.util.function.IntFunction;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.representation.Noise;

/**
 * Additive noises together with the linear damping λ of the variables that they drive:
 *
 * <pre>
 * v ← exp(λΔt) v + sqrt((exp(2λΔt) - 1)/(2λΔt)) Σ b ΔW.
 * </pre>
 *
 * Being exact, it leaves an absorber's vacuum as it is, however strong the absorber.
 */
record OrnsteinUhlenbeckFlow(
    SortedMap<Operator, Coefficient> growth, List<Noise> noises, double cellVolume)
    implements PartialFlow {
  static boolean takes(Noise noise) {
    return noise.radicand().degree() == 0
        && noise.pattern().values().stream().allMatch(p -> p.degree() == 0);
  }

  @Override
  public int channels() {
    return noises.size();
  }

  @Override
  public void apply(SiteFields fields, double dt, IntFunction<Value> draws) {
    growth.forEach(
        (v, rate) -> {
          Value exponent = fields.of(rate.times(dt)).re();
          Value share =
              exponent.apply(
                  (x, unused) -> x == 0 ? 1 : Math.sqrt(FastMath.expm1(2 * x) / (2 * x)), exponent);
          ComplexValue value = fields.get(v).times(exponent.exp());
          for (int k = 0; k < noises.size(); k++) {
            ComplexValue width =
                fields.root(fields.of(noises.get(k).radicand().times(dt / cellVolume)));
            value =
                value.plus(
                    width.times(fields.of(noises.get(k).on(v))).times(share).times(draws.apply(k)));
          }
          fields.set(v, value);
        });
  }
}
