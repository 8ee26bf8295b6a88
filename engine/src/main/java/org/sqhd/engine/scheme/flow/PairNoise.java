package org.sqhd.engine.scheme.flow;

import java.util.List;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.numerics.noise.WhiteNoise;
import org.sqhd.engine.representation.ModeCoupling.Pair;
import org.sqhd.engine.representation.PairKicks;
import org.sqhd.engine.scheme.stage.Noises;
import org.sqhd.engine.scheme.stage.PairGauge;
import org.sqhd.engine.scheme.stage.Side;
import org.sqhd.engine.scheme.stage.SiteSums;
import org.sqhd.engine.scheme.stage.StageEquations;

/** Draws each step's {@link PairKicks} into the modes' held values, and moves nothing. */
final class PairNoise implements LocalFlow.Factory {
  /** The steps for which a gauge is kept, if the coupling is constant. */
  private static final int GAUGE_STEPS = 8;

  private final StageEquations stage;
  private final PairKicks kicks;
  private final int gaugeSteps;
  private final PairGauge gauge;

  /** Of each real part of X and of Y, without the gauge. */
  private final double[] widths;

  PairNoise(Side fields, Side modes, PairKicks kicks) {
    stage = fields.stage();
    this.kicks = kicks;
    List<Pair> pairs = kicks.coupling().pairs();
    boolean driven =
        pairs.stream().flatMap(p -> p.onFields().values().stream()).anyMatch(Polynomial::usesTime);
    gaugeSteps = driven ? 1 : GAUGE_STEPS;
    gauge = new PairGauge(fields, modes, pairs);
    double variance = stage.step() / stage.lattice().cellVolume();
    widths = pairs.stream().mapToDouble(p -> Math.sqrt(p.strength() * variance) / 2).toArray();
  }

  /** The real noises of a step. */
  int channels() {
    return 4 * widths.length;
  }

  @Override
  public LocalFlow create(Noises noises) {
    Lanes lanes = stage.kernel().lanes();
    double[] held = noises.held();
    double[] gauges = gauge.newHeld();
    double[] inverses = gauge.newHeld();
    SiteSums.Runner balance = gauge.newRunner(noises.draws(), gauges, inverses);
    WhiteNoise source = noises.get(Noises.LOCAL);
    int firstStep = stage.firstStep();
    return (arrays, step, subStep) -> {
      if ((step - firstStep) % gaugeSteps == 0) {
        balance.run(arrays, step, subStep);
      }
      double[] noise = source.next();
      for (int pair = 0; pair < widths.length; pair++) {
        int first = 2 * kicks.first(pair);
        for (int lane = 0; lane < lanes.count(); lane++) {
          double forFields = widths[pair] * lanes.getNoise(gauges, 2 * pair, lane);
          double forMode = widths[pair] * lanes.getNoise(inverses, 2 * pair, lane);
          for (int k = 0; k < 4; k++) {
            double draw = lanes.getNoise(noise, 4 * pair + k, lane);
            lanes.setNoise(held, first + k, lane, forFields * draw);
            // The mode has conj(X) and -conj(Y).
            lanes.setNoise(held, first + 4 + k, lane, (k % 3 == 0 ? forMode : -forMode) * draw);
          }
        }
      }
      return 0;
    };
  }
}
