package org.sqhd.engine.state;

import java.util.Arrays;
import java.util.Locale;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.problem.ObjectionException;
import org.sqhd.engine.problem.Problem;

/**
 * Minimises E = ⟨f|K + V|f⟩ + (u/2) Σf⁴ over unit vectors f, with u = gN/ΔV, by preconditioned
 * conjugate gradients along great circles (after Antoine, Levitt and Tang, J. Comput. Phys. 343,
 * 92). Unlike imaginary time it has no step, and so no step error.
 */
final class GroundStateSearch {
  private static final double TOLERANCE = 1e-10;

  /** The residual cannot fall below the rounding of the largest energy. */
  private static final double ROUNDING = 1e-14;

  private static final int MAX_ITERATIONS = 20_000;
  private static final double LARGEST_TURN = 0.3;

  private final Lattice lattice;
  private final double atoms;
  private final double u;
  private final double floor;
  private final double[] potential;
  private final SingleParticle operator;
  private final double boxEnergy;
  private final double bandwidth;

  GroundStateSearch(Problem problem, double[] trap, double atoms) {
    lattice = problem.lattice();
    this.atoms = atoms;
    ContactGas gas = problem.gas();
    u = gas.couplingAt(0) * atoms / lattice.cellVolume();
    floor = Arrays.stream(trap).min().orElseThrow();
    potential = Arrays.stream(trap).map(v -> v - floor).toArray();
    operator = new SingleParticle(lattice, gas, potential);
    double longest = lattice.axes().stream().mapToDouble(Axis::length).max().orElseThrow();
    boxEnergy = gas.hbar() * gas.hbar() / (gas.mass() * longest * longest);
    bandwidth = Arrays.stream(operator.energies()).max().orElseThrow();
  }

  GroundState run(String key) {
    double[] f = guess();
    double[] direction = new double[f.length];
    double[] lastGradient = new double[f.length];
    double lastSlope = Double.POSITIVE_INFINITY;
    double residual = Double.NaN;
    for (int iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      double[] linear = operator.apply(f);
      double[] full = new double[f.length];
      double[] state = f;
      Arrays.setAll(full, i -> linear[i] + u * state[i] * state[i] * state[i]);
      double single = dot(f, linear);
      double mu = dot(f, full);
      double scale = single + Math.abs(mu - single) + boxEnergy;
      double[] gradient = combine(1, full, -mu, f);
      residual = Math.sqrt(dot(gradient, gradient)) / scale;
      if (residual <= Math.max(TOLERANCE, ROUNDING * bandwidth / scale)) {
        double size =
            Math.copySign(Math.sqrt(atoms / lattice.cellVolume()), Arrays.stream(f).sum());
        return new GroundState(combine(size, f, 0, f), mu + floor, residual);
      }
      double[] descent = precondition(gradient, f, scale);
      double slope = dot(gradient, descent);
      // Polak-Ribière, restarted whenever it would not go downhill.
      double beta = Math.max(0, (slope - dot(lastGradient, descent)) / lastSlope);
      direction = combine(-1, descent, beta, direction);
      if (dot(direction, gradient) >= 0) {
        direction = combine(-1, descent, 0, descent);
      }
      direction = combine(1, direction, -dot(direction, f), f);
      double[] tangent = normalised(direction);
      double angle = turn(f, linear, tangent, dot(gradient, tangent), mu);
      f = normalised(combine(FastMath.cos(angle), f, FastMath.sin(angle), tangent));
      lastGradient = gradient;
      lastSlope = slope;
    }
    throw new ObjectionException(
        key,
        String.format(
            Locale.ROOT,
            "the ground state did not converge (residual %.1e); soften the potential's steepest"
                + " parts or use fewer grid points",
            residual));
  }

  /** An attractive gas starts as a lump, since on a ring the uniform state can be a saddle. */
  private double[] guess() {
    double typical = Math.abs(u) / potential.length + boxEnergy;
    double[] f = Arrays.stream(potential).map(v -> typical / (typical + v)).toArray();
    if (u < 0) {
      int centre = lattice.origin();
      for (int site = 0; site < f.length; site++) {
        centre = potential[site] < potential[centre] ? site : centre;
      }
      for (int site = 0; site < f.length; site++) {
        for (int a = 0; a < lattice.dimensions(); a++) {
          double x = lattice.position(site, a) - lattice.position(centre, a);
          f[site] *= 1.1 + FastMath.cos(2 * Math.PI * x / lattice.axis(a).length());
        }
      }
    }
    return normalised(f);
  }

  /** W (scale + K)⁻¹ W with W = (scale + V + |u|f²)^(-1/2), in units of the scale. */
  private double[] precondition(double[] gradient, double[] f, double scale) {
    double[] w = new double[f.length];
    Arrays.setAll(w, i -> Math.sqrt(scale / (scale + potential[i] + Math.abs(u) * f[i] * f[i])));
    double[] weighted = new double[f.length];
    Arrays.setAll(weighted, i -> w[i] * gradient[i]);
    double[] smoothed = operator.inModes(weighted, energy -> 1 / (scale + energy));
    Arrays.setAll(smoothed, i -> w[i] * smoothed[i]);
    return smoothed;
  }

  /** Newton's step along the great circle, shortened until the energy falls. */
  private double turn(double[] f, double[] linear, double[] tangent, double slope, double mu) {
    double along = dot(tangent, operator.apply(tangent));
    double curvature = along - mu;
    for (int i = 0; i < f.length; i++) {
      curvature += 3 * u * f[i] * f[i] * tangent[i] * tangent[i];
    }
    double angle = curvature > 0 ? Math.min(LARGEST_TURN, -slope / curvature) : LARGEST_TURN;
    double[] quadratic = {dot(f, linear), 2 * dot(tangent, linear), along};
    double start = energy(f, tangent, quadratic, 0);
    // Below this angle Newton's step is sure, and the fall would be lost in rounding.
    while (angle > 1e-5 && energy(f, tangent, quadratic, angle) > start) {
      angle /= 2;
    }
    return angle;
  }

  private double energy(double[] f, double[] tangent, double[] quadratic, double angle) {
    double c = FastMath.cos(angle);
    double s = FastMath.sin(angle);
    double quartic = 0;
    for (int i = 0; i < f.length; i++) {
      double value = c * f[i] + s * tangent[i];
      quartic += value * value * value * value;
    }
    return quadratic[0] * c * c + quadratic[1] * c * s + quadratic[2] * s * s + u / 2 * quartic;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  private static double[] combine(double x, double[] a, double y, double[] b) {
    double[] sum = new double[a.length];
    Arrays.setAll(sum, i -> x * a[i] + y * b[i]);
    return sum;
  }

  private static double[] normalised(double[] a) {
    return combine(1 / Math.sqrt(dot(a, a)), a, 0, a);
  }
}
