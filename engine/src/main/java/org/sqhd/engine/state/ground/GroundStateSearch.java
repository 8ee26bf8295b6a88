package org.sqhd.engine.state.ground;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.problem.InitialState.Population;
import org.sqhd.engine.state.field.FieldAlgebra;
import org.sqhd.engine.state.field.Preconditioner;
import org.sqhd.engine.state.field.PreparedArrays;
import org.sqhd.engine.state.field.SiteLoop;

/**
 * Descends to the nearest minimum of E, at fixed numbers or a fixed total, or else less μN, by
 * preconditioned conjugate gradients (after Antoine, Levitt and Tang, J. Comput. Phys. 343, 92).
 * Unlike imaginary time it has no step, and so no step error.
 */
final class GroundStateSearch {
  static final double TOLERANCE = 2e-11;

  private static final double BRIEF_TOLERANCE = 1e-7;

  /** The residual cannot fall below the rounding of the largest kinetic energy. */
  private static final double ROUNDING = 1e-14;

  /** The search gives up after this many iterations that lower neither residual nor energy. */
  private static final int PATIENCE = 2000;

  /** A search that stalls, as along a nearly free shift of a vortex lattice, may end here. */
  static final double LARGEST_RESIDUAL = 1e-6;

  /**
   * A cloud alone in space ends at its first pause below this residual. The grid has one more site
   * on one side of its centre, and a droplet would slide on under that force, which means nothing.
   */
  private static final double ISOLATED_RESIDUAL = 1e-7;

  private static final int ISOLATED_PATIENCE = 4;

  private static final int MAX_ITERATIONS = 200_000;

  /**
   * The largest change of a field in one iteration; with attraction, too small to jump a barrier.
   */
  private static final double LARGEST_TURN = 0.3;

  private static final double LARGEST_ATTRACTIVE_TURN = 0.1;

  /** The change over which the curvature is taken. Below it, a fall of E is lost in rounding. */
  private static final double SMALL_TURN = 1e-5;

  /** A chemical potential that leaves fewer or more atoms than these holds no ground state. */
  static final double FEWEST_ATOMS = 1e-12;

  static final double MOST_ATOMS = 1e20;

  // The places in memory.
  private static final int ITERATION = 0;
  private static final int LAST_SLOPE = 1;
  private static final int BEST_RESIDUAL = 2;
  private static final int BEST_ENERGY = 3;
  private static final int LAST_GAIN = 4;

  private final MeanFieldEnergy energy;
  private final SiteLoop sites;
  private final List<Population> populations;
  private final Preconditioner[] preconditioners;
  private final double[] memory = {0, Double.POSITIVE_INFINITY, 1, Double.MAX_VALUE, 0};
  private final ComplexField[] direction;
  private final ComplexField[] lastGradient;

  /** The preconditioned gradient, and then the kinetic term of the direction. */
  private final ComplexField[] work;

  private SearchPoint point;
  private SearchPoint trial;

  /** It takes over {@code start}, which holds the right number of atoms. */
  GroundStateSearch(MeanFieldEnergy energy, List<Population> populations, ComplexField[] start) {
    this.energy = energy;
    sites = energy.kinetic().sites();
    this.populations = populations;
    preconditioners = new Preconditioner[energy.size()];
    Arrays.setAll(preconditioners, c -> new Preconditioner(energy.particle(c), energy.kinetic()));
    direction = energy.newFields();
    lastGradient = energy.newFields();
    work = energy.newFields();
    point = new SearchPoint(energy, populations, start);
    trial = new SearchPoint(energy, populations, energy.newFields());
  }

  /**
   * A search that is good enough to compare starts, and is not kept. Conjugate gradients need a few
   * iterations for each site along the longest wave.
   */
  static SearchPoint briefly(
      MeanFieldEnergy energy,
      List<Population> populations,
      ComplexField[] start,
      PreparedArrays kept) {
    int longest = energy.lattice().axes().stream().mapToInt(Axis::points).max().orElseThrow();
    new SearchPoint(energy, populations, start).normalise();
    return new GroundStateSearch(energy, populations, start)
        .run(BRIEF_TOLERANCE, 300 + 4 * longest, kept.forgetful());
  }

  /** Where the search ended, which the caller judges by its residual. */
  SearchPoint run(double tolerance, PreparedArrays kept) {
    return run(tolerance, MAX_ITERATIONS, kept);
  }

  private SearchPoint run(double tolerance, int mostIterations, PreparedArrays kept) {
    point.applyKinetic();
    int finished = 2 * energy.size();
    if (kept.restore(state()) != finished) {
      point.evaluate();
      for (double residual = residual();
          goesOn(residual, tolerance, mostIterations);
          residual = residual()) {
        double share = FastMath.log(memory[BEST_RESIDUAL]) / FastMath.log(tolerance);
        if (kept.preparation().due()) {
          kept.keep(state());
        }
        kept.preparation().progress("finding the ground state", Math.min(1, Math.abs(share)));
        noteGain(residual);
        chooseDirection();
        step();
      }
      kept.keep(state().subList(0, finished));
    }
    point.applyKinetic();
    point.evaluate();
    point.residual = residual();
    return point;
  }

  private List<double[]> state() {
    List<double[]> arrays =
        new ArrayList<>(FieldAlgebra.arrays(point.fields, point.kinetic, direction, lastGradient));
    arrays.add(memory);
    return arrays;
  }

  /** The largest ‖W(H - μ)ψ‖/‖ψ‖ over a component's energy scale. It tunes the preconditioners. */
  private double residual() {
    double residual = 0;
    for (int c = 0; c < preconditioners.length; c++) {
      preconditioners[c].tune(point.scales[c], 0);
      double size = preconditioners[c].squaredNorm(point.gradient[c]) / point.norms[c];
      residual = Math.max(residual, Math.sqrt(size) / point.scales[c]);
    }
    return residual;
  }

  private boolean goesOn(double residual, double tolerance, int mostIterations) {
    double floor = tolerance;
    for (int c = 0; c < preconditioners.length; c++) {
      floor = Math.max(floor, ROUNDING * energy.bandwidth(c) / point.scales[c]);
      if (!fixed(c) && !(point.atoms(c) > FEWEST_ATOMS && point.atoms(c) < MOST_ATOMS)) {
        return false;
      }
    }
    int patience =
        residual < ISOLATED_RESIDUAL && energy.model().isolated() ? ISOLATED_PATIENCE : PATIENCE;
    return residual > floor
        && memory[ITERATION] < Math.min(mostIterations, memory[LAST_GAIN] + patience);
  }

  private void noteGain(double residual) {
    if (residual < memory[BEST_RESIDUAL] / 2
        || point.energy < memory[BEST_ENERGY] - 1e-10 * point.energyScale) {
      memory[BEST_RESIDUAL] = Math.min(residual, memory[BEST_RESIDUAL]);
      memory[BEST_ENERGY] = point.energy;
      memory[LAST_GAIN] = memory[ITERATION];
    }
    memory[ITERATION]++;
  }

  /** Polak-Ribière, restarted whenever it would not go downhill. */
  private void chooseDirection() {
    for (int c = 0; c < work.length; c++) {
      preconditioners[c].apply(point.gradient[c], work[c]);
    }
    double slope = sites.dot(point.gradient, work);
    double beta = Math.max(0, (slope - sites.dot(lastGradient, work)) / memory[LAST_SLOPE]);
    boolean downhill = beta * sites.dot(direction, point.gradient) < slope;
    for (int c = 0; c < work.length; c++) {
      sites.combine(direction[c], -1, work[c], downhill ? beta : 0, direction[c]);
      sites.copy(lastGradient[c], point.gradient[c]);
    }
    point.keepNumbers(direction);
    memory[LAST_SLOPE] = slope;
  }

  /** Newton's step along the direction, shortened until the energy falls. */
  private void step() {
    energy.applyKinetic(direction, work);
    double speed = 0;
    for (int c = 0; c < work.length; c++) {
      speed = Math.max(speed, Math.sqrt(sites.dot(direction[c], direction[c]) / point.norms[c]));
    }
    double slope = sites.dot(point.gradient, direction);
    moveTrial(SMALL_TURN / speed);
    double rise = sites.dot(trial.gradient, direction) - slope;
    double most = point.interaction < 0 ? LARGEST_ATTRACTIVE_TURN : LARGEST_TURN;
    double turn = rise > 0 ? Math.min(most, -slope / rise * SMALL_TURN) : most;
    moveTrial(turn / speed);
    while (turn > SMALL_TURN && !(trial.energy <= point.energy + 1e-12 * point.energyScale)) {
      turn /= 2;
      moveTrial(turn / speed);
    }
    SearchPoint last = point;
    point = trial;
    trial = last;
  }

  private void moveTrial(double distance) {
    for (int c = 0; c < work.length; c++) {
      sites.combine(trial.fields[c], 1, point.fields[c], distance, direction[c]);
    }
    double[] factors = trial.normalise();
    for (int c = 0; c < work.length; c++) {
      sites.combine(trial.kinetic[c], factors[c], point.kinetic[c], factors[c] * distance, work[c]);
    }
    trial.evaluate();
  }

  private boolean fixed(int c) {
    return !(populations.get(c) instanceof Population.ChemicalPotential);
  }
}
