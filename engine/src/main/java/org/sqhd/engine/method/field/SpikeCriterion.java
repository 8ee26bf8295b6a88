package org.sqhd.engine.method.field;

import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.kernel.PositivePStep;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.splitting.GrossPitaevskii;
import org.sqhd.engine.validity.Scales;

/**
 * When a trajectory counts as a spike: at some site |ρ| is above 25 times the initial peak density,
 * and its interaction energy |gρ| is above half the kinetic bandwidth, so that dispersion can no
 * longer carry the excess away. Healthy ensembles pass either mark alone. Neither depends on the
 * units or the step.
 */
record SpikeCriterion(double density, double energy) {
  static SpikeCriterion of(Discretisation discretisation) {
    return new SpikeCriterion(
        25 * discretisation.initial().peakDensity(),
        Scales.bandwidth(discretisation.problem()) / 2);
  }

  /** The local flow of a step, with or without the global phase κ/2 of the Itô equations. */
  PositivePStep step(Problem problem, int step, boolean ito, double largestNoise) {
    double coupling = Math.abs(problem.gas().couplingAt(problem.time().midpoint(step)));
    double rate = GrossPitaevskii.rate(problem, step);
    double kappa = rate / problem.lattice().cellVolume();
    double spike = coupling > 0 ? Math.max(density, energy / coupling) : Double.POSITIVE_INFINITY;
    return new PositivePStep(
        rate, Math.sqrt(Math.abs(kappa)) / 2, ito ? kappa / 2 : 0, spike, largestNoise);
  }
}
