package org.sqhd.engine.method.field;

import java.util.List;
import java.util.function.Supplier;
import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.ensemble.Dynamics;
import org.sqhd.engine.ensemble.Theory;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.noise.NoisePath;
import org.sqhd.engine.observable.Estimators;
import org.sqhd.engine.observable.TrajectoryView;
import org.sqhd.engine.observable.operator.Ordering;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.splitting.GrossPitaevskii;
import org.sqhd.engine.state.StateSampler;
import org.sqhd.engine.validity.Requirements;

/** {@code twa}: the Gross-Pitaevskii flow of the initial state plus half a quantum in each mode. */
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
  public Supplier<Dynamics> dynamics(Discretisation discretisation) {
    return () -> new WignerField(discretisation);
  }

  @Override
  public List<Objection> objections(Problem problem) {
    return Requirements.phaseNeedsCondensate(problem);
  }

  @Override
  public List<Warning> warnings(Discretisation discretisation) {
    double atoms = discretisation.problem().lattice().integrate(discretisation.initial().density());
    return atoms >= discretisation.sites() * (1 - 1e-9)
        ? List.of()
        : List.of(
            Warning.of(
                "wigner-occupation",
                "twa has fewer atoms (%.4g) than modes (%d), so its truncation may not hold and its"
                    + " noise is large. Compare with positive-p or bdg.",
                atoms,
                discretisation.sites()));
  }

  private static final class WignerField implements Dynamics {
    private final Discretisation discretisation;
    private final Lanes lanes;
    private final GrossPitaevskii equation;
    private final StateSampler sampler;
    private final ComplexField[] drawn;

    WignerField(Discretisation discretisation) {
      this.discretisation = discretisation;
      lanes = discretisation.kernel().lanes();
      double vacuumDensity = 0.5 / discretisation.problem().lattice().cellVolume();
      equation =
          new GrossPitaevskii(
              discretisation.kernel(),
              discretisation.problem(),
              discretisation.potential().get(),
              2 * vacuumDensity);
      sampler = discretisation.initial().sampler().get();
      drawn = ComplexField.zeros(1, discretisation.sites());
    }

    @Override
    public int width() {
      return lanes.count();
    }

    @Override
    public void start(long first, int count, NoisePath path) {
      for (int lane = 0; lane < lanes.count(); lane++) {
        sampler.drawWigner(discretisation.initialRandom(first + lane), drawn);
        lanes.write(drawn[0], equation.field(), lane);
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
    public TrajectoryView newView() {
      return new WignerView(discretisation, new double[][] {equation.field()}, Ordering.SYMMETRIC);
    }
  }
}
