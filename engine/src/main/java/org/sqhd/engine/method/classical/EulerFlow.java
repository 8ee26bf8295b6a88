package org.sqhd.engine.method.classical;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.sqhd.engine.ensemble.Setting;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.observable.Reading;
import org.sqhd.engine.problem.Gas;
import org.sqhd.engine.problem.Potential;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.state.MeanField;
import org.sqhd.engine.state.UnwoundPhase;

/**
 * ∂ρ/∂t = -∇·(ρv), ħ ∂S/∂t = -mv²/2 - V - gρ, with v = (ħ/m)∇S: spectral derivatives on a {@link
 * FineGrid}, and fourth-order Runge-Kutta in as many substeps as the sound speed demands.
 */
final class EulerFlow implements ClassicalFlow {
  /** The fastest wave's phase per substep; Runge-Kutta is stable up to 2.8. */
  private static final double COURANT = 1;

  private static final double[] STAGE_TIMES = {0, 0.5, 0.5, 1};
  private static final double[] STAGE_WEIGHTS = {1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0};

  /** ρ and the periodic part of S, or their rates. */
  private record State(double[] density, double[] phase) {
    static State zeros(int sites) {
      return new State(new double[sites], new double[sites]);
    }

    void set(State base, double scale, State rate) {
      for (int site = 0; site < density.length; site++) {
        density[site] = base.density[site] + scale * rate.density[site];
        phase[site] = base.phase[site] + scale * rate.phase[site];
      }
    }
  }

  private final Setting setting;
  private final Gas gas;
  private final double courant;
  private final FineGrid grid;
  private final UnwoundPhase unwound;
  private final Catastrophe catastrophe;
  private final State state;
  private final State start;
  private final State stage;
  private final State rate;
  private final ComplexField scratch;
  private final double[] flux;
  private double[] potential;
  private int step;

  EulerFlow(Setting setting, boolean refined) {
    this.setting = setting;
    gas = setting.problem().gas();
    courant = refined ? COURANT / 2 : COURANT;
    Lattice lattice = setting.problem().lattice();
    grid = new FineGrid(lattice);
    MeanField initial = setting.initial().meanField();
    unwound = UnwoundPhase.of(lattice, initial.phase());
    state = new State(grid.refine(initial.density()), grid.refine(unwound.periodic()));
    int sites = grid.lattice().sites();
    start = State.zeros(sites);
    stage = State.zeros(sites);
    rate = State.zeros(sites);
    scratch = ComplexField.zeros(sites);
    flux = new double[sites];
    potential = grid.refine(setting.potentialAt().apply(0));
    catastrophe = new Catastrophe(grid);
  }

  @Override
  public OptionalDouble advance() {
    double dt = setting.problem().time().step();
    double end = ++step * dt;
    for (double left = dt; left > 0; ) {
      double h = left / Math.max(1, Math.ceil(left * fastestRate(end - left) / courant));
      rungeKutta(end - left, h);
      left -= h;
      OptionalDouble breakdown = catastrophe.watch(end - left, state.density, state.phase);
      if (breakdown.isPresent()) {
        return breakdown;
      }
    }
    return OptionalDouble.empty();
  }

  /** Σ (|v| + c) k_max over the axes. */
  private double fastestRate(double time) {
    double peak = Arrays.stream(state.density).max().orElseThrow();
    double sound = Math.sqrt(Math.abs(gas.coupling().at(time)) * peak / gas.mass());
    double sum = 0;
    for (int axis = 0; axis < grid.lattice().dimensions(); axis++) {
      double speed = Arrays.stream(velocity(state, axis)).map(Math::abs).max().orElseThrow();
      sum += (speed + sound) * Math.PI / grid.lattice().axis(axis).spacing();
    }
    return sum;
  }

  private void rungeKutta(double time, double h) {
    start.set(state, 0, state);
    for (int i = 0; i < STAGE_TIMES.length; i++) {
      stage.set(start, STAGE_TIMES[i] * h, rate);
      findRate(time + STAGE_TIMES[i] * h);
      state.set(state, STAGE_WEIGHTS[i] * h, rate);
    }
  }

  private void findRate(double time) {
    if (gas.potential() instanceof Potential.Driven) {
      potential = grid.refine(setting.problem().lattice().sample(gas.potential().at(time)));
    }
    double coupling = gas.coupling().at(time);
    for (int site = 0; site < flux.length; site++) {
      rate.density[site] = 0;
      rate.phase[site] = -(potential[site] + coupling * stage.density[site]) / gas.hbar();
    }
    for (int axis = 0; axis < grid.lattice().dimensions(); axis++) {
      double[] v = velocity(stage, axis);
      for (int site = 0; site < flux.length; site++) {
        flux[site] = stage.density[site] * v[site];
        rate.phase[site] -= gas.mass() / (2 * gas.hbar()) * v[site] * v[site];
      }
      double[] divergence = grid.derivative(flux, axis, scratch);
      for (int site = 0; site < flux.length; site++) {
        rate.density[site] -= divergence[site];
      }
    }
  }

  /** Valid until the next derivative is taken. */
  private double[] velocity(State of, int axis) {
    double[] v = grid.derivative(of.phase, axis, scratch);
    for (int site = 0; site < v.length; site++) {
      v[site] = gas.hbar() / gas.mass() * (v[site] + unwound.wavevector()[axis]);
    }
    return v;
  }

  @Override
  public Reading read(int sample) {
    Problem problem = setting.problem();
    double coupling = gas.coupling().at(problem.time().sampleTime(sample));
    double[] rho = grid.pick(state.density);
    double[] phase = grid.pick(state.phase);
    Arrays.setAll(phase, site -> phase[site] + unwound.ramp(problem.lattice(), site));
    MeanField field =
        MeanField.of(problem.lattice(), ComplexField.madelung(rho, phase), phase, coupling);
    return new ClassicalReading(setting, field) {
      @Override
      public double[] velocity(int axis) {
        return grid.pick(EulerFlow.this.velocity(state, axis));
      }

      @Override
      public double[] current(int axis) {
        double[] current = velocity(axis);
        Arrays.setAll(current, site -> current[site] * rho[site]);
        return current;
      }

      @Override
      public double energy() {
        return EulerFlow.this.energy(coupling);
      }
    }.at(sample);
  }

  /** ∫ ρ (mv²/2 + V + gρ/2). */
  private double energy(double coupling) {
    Arrays.setAll(flux, site -> potential[site] + coupling * state.density[site] / 2);
    for (int axis = 0; axis < grid.lattice().dimensions(); axis++) {
      double[] v = velocity(state, axis);
      Arrays.setAll(flux, site -> flux[site] + gas.mass() / 2 * v[site] * v[site]);
    }
    Arrays.setAll(flux, site -> flux[site] * state.density[site]);
    return grid.lattice().integrate(flux);
  }
}
