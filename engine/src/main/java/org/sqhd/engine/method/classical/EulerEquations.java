package org.sqhd.engine.method.classical;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.problem.Problem;

/**
 * ∂ρ/∂t = -∇·(ρv), ħ ∂S/∂t = -mv²/2 - V - gρ, with v = (ħ/m)∇S, on one {@link FineGrid}: spectral
 * derivatives and fourth-order Runge-Kutta.
 */
final class EulerEquations {
  private static final double[] STAGE_TIMES = {0, 0.5, 0.5, 1};
  private static final double[] STAGE_WEIGHTS = {1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0};

  /** ρ and the periodic part of S, or their rates. */
  record State(double[] density, double[] phase) {
    static State zeros(int sites) {
      return new State(new double[sites], new double[sites]);
    }

    static State read(DataInput in, int sites) throws IOException {
      State state = zeros(sites);
      for (int site = 0; site < sites; site++) {
        state.density[site] = in.readDouble();
        state.phase[site] = in.readDouble();
      }
      return state;
    }

    void write(DataOutput out) throws IOException {
      for (int site = 0; site < density.length; site++) {
        out.writeDouble(density[site]);
        out.writeDouble(phase[site]);
      }
    }

    State refined(FineGrid grid) {
      return new State(grid.refine(density), grid.refine(phase));
    }

    void set(State base, double scale, State rate) {
      for (int site = 0; site < density.length; site++) {
        density[site] = base.density[site] + scale * rate.density[site];
        phase[site] = base.phase[site] + scale * rate.phase[site];
      }
    }
  }

  final FineGrid grid;
  final State state;
  private final Problem problem;
  private final double[] wavevector;
  private final State start;
  private final State stage;
  private final State rate;
  private final ComplexField scratch;
  private final double[] flux;
  private ContactGas gas;
  private double[] potential;

  /** Takes over a state on the grid, whose phase also has the ramp k·x. */
  EulerEquations(
      Problem problem,
      ContactGas gas,
      FineGrid grid,
      State state,
      double[] wavevector,
      double time) {
    this.problem = problem;
    this.grid = grid;
    this.state = state;
    this.wavevector = wavevector;
    this.gas = gas;
    int sites = grid.lattice().sites();
    start = State.zeros(sites);
    stage = State.zeros(sites);
    rate = State.zeros(sites);
    scratch = ComplexField.zeros(sites);
    flux = new double[sites];
    potential = potentialAt(time);
  }

  /** The same state on twice the points along each axis. */
  EulerEquations doubled(double time) {
    State finer = state.refined(new FineGrid(grid.lattice(), 2));
    return new EulerEquations(
        problem, gas, new FineGrid(problem.lattice(), 2 * grid.factor()), finer, wavevector, time);
  }

  /** Goes on in another stage's gas. The phase is continuous, so a new mass changes v. */
  void enter(ContactGas next, double time) {
    gas = next;
    potential = potentialAt(time);
  }

  private double[] potentialAt(double time) {
    return grid.refine(problem.lattice().sample(gas.potentialAt(time)));
  }

  /** Σ (|v| + c) k_max over the axes. */
  double fastestRate(double time) {
    double peak = Arrays.stream(state.density).max().orElseThrow();
    double sound = Math.sqrt(Math.abs(gas.couplingAt(time)) * peak / gas.mass());
    double sum = 0;
    for (int axis = 0; axis < wavevector.length; axis++) {
      double speed = Arrays.stream(velocity(state, axis)).map(Math::abs).max().orElseThrow();
      sum += (speed + sound) * Math.PI / grid.lattice().axis(axis).spacing();
    }
    return sum;
  }

  void advance(double time, double h) {
    start.set(state, 0, state);
    for (int i = 0; i < STAGE_TIMES.length; i++) {
      stage.set(start, STAGE_TIMES[i] * h, rate);
      findRate(time + STAGE_TIMES[i] * h);
      state.set(state, STAGE_WEIGHTS[i] * h, rate);
    }
  }

  private void findRate(double time) {
    if (gas.potential().usesTime()) {
      potential = potentialAt(time);
    }
    double coupling = gas.couplingAt(time);
    for (int site = 0; site < flux.length; site++) {
      rate.density[site] = 0;
      rate.phase[site] = -(potential[site] + coupling * stage.density[site]) / gas.hbar();
    }
    for (int axis = 0; axis < wavevector.length; axis++) {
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

  /** Valid until the next call of any method. */
  double[] velocity(State of, int axis) {
    double[] v = grid.derivative(of.phase, axis, scratch);
    for (int site = 0; site < v.length; site++) {
      v[site] = gas.hbar() / gas.mass() * (v[site] + wavevector[axis]);
    }
    return v;
  }

  /** ∫ ρ (mv²/2 + V + gρ/2). */
  double energy(double time) {
    double coupling = gas.couplingAt(time);
    potential = potentialAt(time);
    Arrays.setAll(flux, site -> potential[site] + coupling * state.density[site] / 2);
    for (int axis = 0; axis < wavevector.length; axis++) {
      double[] v = velocity(state, axis);
      Arrays.setAll(flux, site -> flux[site] + gas.mass() / 2 * v[site] * v[site]);
    }
    Arrays.setAll(flux, site -> flux[site] * state.density[site]);
    return grid.lattice().integrate(flux);
  }
}
