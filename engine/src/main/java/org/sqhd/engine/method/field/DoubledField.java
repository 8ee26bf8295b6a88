package org.sqhd.engine.method.field;

import java.util.Arrays;
import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.ensemble.Dynamics;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.PositivePFlow;
import org.sqhd.engine.kernel.PositivePStep;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.noise.NoisePath;
import org.sqhd.engine.noise.WhiteNoise;
import org.sqhd.engine.observable.TrajectoryView;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.splitting.FreeFlow;
import org.sqhd.engine.splitting.PotentialFlow;
import org.sqhd.engine.splitting.StepTable;
import org.sqhd.engine.splitting.Winding;
import org.sqhd.engine.state.StateSampler;

/** Trajectories of ψ = Ψ and φ = conj(Ψ~), which obey the same kinetic flow. */
final class DoubledField implements Dynamics {
  private final Discretisation discretisation;
  private final boolean hydrodynamic;
  private final Kernel kernel;
  private final Lanes lanes;
  private final FreeFlow freeFlow;
  private final PositivePFlow localFlow;
  private final StepTable potential;
  private final SpikeCriterion spikes;
  private final StateSampler sampler;
  private final ComplexField[][] drawn;
  private final WhiteNoise eta1;
  private final WhiteNoise eta2;
  private final double[] psi;
  private final double[] phi;

  /** Of ψ and φ, if S is wanted. */
  private final Winding[] windings;

  private int liveLanes;

  DoubledField(Discretisation discretisation, boolean hydrodynamic) {
    this.discretisation = discretisation;
    this.hydrodynamic = hydrodynamic;
    kernel = discretisation.kernel();
    lanes = kernel.lanes();
    freeFlow = new FreeFlow(kernel, discretisation.problem());
    localFlow = kernel.newPositivePFlow();
    potential = discretisation.potential().get();
    spikes = SpikeCriterion.of(discretisation);
    sampler = discretisation.initial().sampler().get();
    drawn =
        new ComplexField[][] {
          ComplexField.zeros(1, discretisation.sites()),
          ComplexField.zeros(1, discretisation.sites())
        };
    eta1 = discretisation.newNoise(0);
    eta2 = discretisation.newNoise(1);
    psi = lanes.newField(discretisation.sites());
    phi = lanes.newField(discretisation.sites());
    windings =
        new Winding
            [hydrodynamic && discretisation.problem().output().wants(Quantity.PHASE) ? 2 : 0];
    Arrays.setAll(windings, i -> new Winding(lanes, discretisation.sites()));
  }

  @Override
  public int width() {
    return lanes.count();
  }

  @Override
  public void start(long first, int count, NoisePath path) {
    liveLanes = (1 << count) - 1;
    for (int lane = 0; lane < lanes.count(); lane++) {
      sampler.drawPositiveP(discretisation.initialRandom(first + lane), drawn[0], drawn[1]);
      lanes.write(drawn[0][0], psi, lane);
      lanes.write(drawn[1][0], phi, lane);
    }
    eta1.start(first, path);
    eta2.start(first, path);
    for (Winding winding : windings) {
      winding.start(psi, discretisation.initial().meanField().phase());
    }
  }

  @Override
  public void kinetic(boolean halfStep) {
    freeFlow.apply(psi, halfStep);
    freeFlow.apply(phi, halfStep);
    if (windings.length > 0) {
      windings[0].follow(psi);
      windings[1].follow(phi);
    }
  }

  @Override
  public boolean local(int step) {
    PositivePStep flow = spikes.step(discretisation.problem(), step, !hydrodynamic, eta1.largest());
    int spiked = localFlow.apply(psi, phi, eta1.next(), eta2.next(), flow);
    double[] factors = potential.at(step);
    PotentialFlow.apply(kernel, psi, factors);
    PotentialFlow.apply(kernel, phi, factors);
    return (spiked & liveLanes) == 0;
  }

  @Override
  public TrajectoryView newView() {
    return new PositivePView(discretisation, new double[][] {psi}, new double[][] {phi}, windings);
  }
}
