package org.sqhd.engine.method.field;

import java.util.List;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.sqhd.engine.ensemble.Dynamics;
import org.sqhd.engine.ensemble.FieldReading;
import org.sqhd.engine.ensemble.Setting;
import org.sqhd.engine.ensemble.Theory;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.noise.NoisePath;
import org.sqhd.engine.observable.Estimators;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.splitting.GrossPitaevskii;
import org.sqhd.engine.validity.Requirements;

/**
 * {@code twa}: the Gross-Pitaevskii flow of the initial state plus half a quantum in each mode.
 * With c = 1/(2ΔV) and n = |ψ|² - c, normal order is
 *
 * <pre>
 * G1 = ⟨conj(ψ)ψ'⟩ - c δ,   G2 = ⟨n n'⟩ - c (2⟨n⟩ + c) δ.
 * </pre>
 */
public final class TruncatedWigner implements Theory {
  @Override
  public Estimators estimators() {
    return new Estimators(true, true, Estimators.Flow.FROM_FIELD, false);
  }

  @Override
  public int fields() {
    return 1;
  }

  @Override
  public boolean noisy() {
    return false;
  }

  @Override
  public Supplier<Dynamics> dynamics(Setting setting) {
    return () -> new WignerField(setting);
  }

  @Override
  public List<Objection> objections(Problem problem) {
    return Requirements.phaseNeedsCondensate(problem);
  }

  @Override
  public List<Warning> warnings(Setting setting) {
    double atoms = setting.problem().lattice().integrate(setting.initial().density());
    return atoms >= setting.sites() * (1 - 1e-9)
        ? List.of()
        : List.of(
            Warning.of(
                "wigner-occupation",
                "twa has fewer atoms (%.4g) than modes (%d), so its truncation may not hold and its"
                    + " noise is large. Compare with positive-p or bdg.",
                atoms,
                setting.sites()));
  }

  private static final class WignerField implements Dynamics {
    private final Setting setting;
    private final Lanes lanes;
    private final double vacuumDensity;
    private final GrossPitaevskii equation;
    private final InitialDraws draws;

    WignerField(Setting setting) {
      this.setting = setting;
      lanes = setting.kernel().lanes();
      vacuumDensity = 0.5 / setting.problem().lattice().cellVolume();
      equation =
          new GrossPitaevskii(
              setting.kernel(), setting.problem(), setting.potential().get(), 2 * vacuumDensity);
      draws = new InitialDraws(setting);
    }

    @Override
    public int width() {
      return lanes.count();
    }

    @Override
    public void start(long first, int count, NoisePath path) {
      double width = Math.sqrt(vacuumDensity / 2);
      for (int lane = 0; lane < lanes.count(); lane++) {
        UniformRandomProvider random = draws.random(first + lane);
        ComplexField field = draws.draw(random);
        NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
        for (int site = 0; site < field.sites(); site++) {
          field.re()[site] += width * gaussian.sample();
          field.im()[site] += width * gaussian.sample();
        }
        lanes.write(field, equation.field(), lane);
      }
    }

    @Override
    public void kinetic(boolean halfStep) {
      equation.kinetic(halfStep);
    }

    @Override
    public boolean local(int step) {
      return equation.local(step);
    }

    @Override
    public FieldReading newReading() {
      return new WignerReading(setting, equation.field(), vacuumDensity);
    }
  }
}
