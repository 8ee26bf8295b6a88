package org.sqhd.engine.method.field;

import java.util.Arrays;
import java.util.List;
import org.sqhd.engine.ensemble.Dynamics;
import org.sqhd.engine.ensemble.FieldReading;
import org.sqhd.engine.ensemble.Setting;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.PositivePFlow;
import org.sqhd.engine.kernel.PositivePStep;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.noise.NoisePath;
import org.sqhd.engine.noise.WhiteNoise;
import org.sqhd.engine.observable.Coherence;
import org.sqhd.engine.observable.PairForm;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.splitting.FreeFlow;
import org.sqhd.engine.splitting.PotentialFlow;
import org.sqhd.engine.splitting.StepTable;
import org.sqhd.engine.splitting.Winding;

/** Trajectories of ψ = Ψ and φ = conj(Ψ~), which obey the same kinetic flow. */
final class DoubledField implements Dynamics {
  private final Setting setting;
  private final boolean hydrodynamic;
  private final Kernel kernel;
  private final Lanes lanes;
  private final FreeFlow freeFlow;
  private final PositivePFlow localFlow;
  private final StepTable potential;
  private final SpikeCriterion spikes;
  private final InitialDraws draws;
  private final WhiteNoise eta1;
  private final WhiteNoise eta2;
  private final double[] psi;
  private final double[] phi;

  /** Of ψ and φ, if S is wanted. */
  private final Winding[] windings;

  private int liveLanes;

  DoubledField(Setting setting, boolean hydrodynamic) {
    this.setting = setting;
    this.hydrodynamic = hydrodynamic;
    kernel = setting.kernel();
    lanes = kernel.lanes();
    freeFlow = new FreeFlow(kernel, setting.problem());
    localFlow = kernel.newPositivePFlow();
    potential = setting.potential().get();
    spikes = SpikeCriterion.of(setting);
    draws = new InitialDraws(setting);
    eta1 = setting.newNoise(0);
    eta2 = setting.newNoise(1);
    psi = lanes.newField(setting.sites());
    phi = lanes.newField(setting.sites());
    windings =
        new Winding[hydrodynamic && setting.problem().output().wants(Observable.PHASE) ? 2 : 0];
    Arrays.setAll(windings, i -> new Winding(lanes, setting.sites()));
  }

  @Override
  public int width() {
    return lanes.count();
  }

  @Override
  public void start(long first, int count, NoisePath path) {
    liveLanes = (1 << count) - 1;
    for (int lane = 0; lane < lanes.count(); lane++) {
      lanes.write(draws.draw(draws.random(first + lane)), psi, lane);
    }
    Lanes.copy(psi, phi);
    eta1.start(first, path);
    eta2.start(first, path);
    for (Winding winding : windings) {
      winding.start(psi, setting.initial().meanField().phase());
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
    PositivePStep flow = spikes.step(setting.problem(), step, !hydrodynamic, eta1.largest());
    int spiked = localFlow.apply(psi, phi, eta1.next(), eta2.next(), flow);
    double[] factors = potential.at(step);
    PotentialFlow.apply(kernel, psi, factors);
    PotentialFlow.apply(kernel, phi, factors);
    return (spiked & liveLanes) == 0;
  }

  @Override
  public FieldReading newReading() {
    return new DoubledReading(setting) {
      private final List<Coherence> terms = List.of(new Coherence(1, conjugate, field));
      private final PairForm g1 = PairForm.of(terms, PairForm.NO_DIAGONAL);
      private final List<ComplexField> flow = List.of(field, conjugate);

      @Override
      protected void read(int member) {
        lanes.read(psi, member, field);
        lanes.read(phi, member, conjugate);
        for (int site = 0; site < sites; site++) {
          density[site] = conjugate.dot(field, site);
          imaginaryDensity[site] = conjugate.cross(field, site);
        }
        for (int site = 0; windings.length > 0 && site < sites; site++) {
          phase[site] =
              (windings[0].argument(site, member) + windings[1].argument(site, member)) / 2;
        }
      }

      @Override
      protected List<Coherence> terms() {
        return terms;
      }

      @Override
      public PairForm g1() {
        return g1;
      }

      @Override
      protected List<ComplexField> flow() {
        return flow;
      }

      @Override
      public double[] phase() {
        return hydrodynamic ? phase : meanField().phase();
      }

      @Override
      public ComplexField amplitude() {
        return field;
      }
    };
  }
}
