package org.sqhd.engine.validity;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.state.Resolution;

/** Says when the grid or the step does not resolve the problem. */
final class ResolutionWarnings {
  /** The share of atoms near the cutoff from which aliasing shows in the density. */
  private static final double CUTOFF_SHARE = 1e-4;

  private static final double THERMAL_CUTOFF_SHARE = 1e-2;

  /** Radians a step from which the splitting's error nears a percent. */
  private static final double LOCAL_PHASE = 0.15;

  /** g Δt/(ħΔV) from which a step's noise is no longer a small kick. */
  private static final double NOISE_VARIANCE = 0.05;

  private ResolutionWarnings() {}

  /** A Bose-Hubbard chain is a model in its own right, so the lattice kinetic term is spared. */
  static Optional<Warning> grid(Problem problem, Resolution resolution) {
    if (problem.lattice().kinetic() == Kinetic.LATTICE) {
      return Optional.empty();
    }
    boolean thermal = problem.initial().get(0) instanceof InitialState.Thermal;
    if (resolution.cutoffShare() > (thermal ? THERMAL_CUTOFF_SHARE : CUTOFF_SHARE)) {
      return Optional.of(
          Warning.of(
              "grid",
              "The grid does not resolve the gas: %.2g%% of the atoms are near the momentum cutoff."
                  + " Raise grid.points, or smooth any jump in the density or phase.",
              100 * resolution.cutoffShare()));
    }
    double spacing =
        problem.lattice().axes().stream()
            .filter(a -> a.points() > 1)
            .mapToDouble(Axis::spacing)
            .max()
            .orElse(0);
    double healing = Scales.healingLength(problem.gas(), resolution.interactionEnergy());
    if (spacing > 2 * healing
        && !Set.of(Method.EULER, Method.LUTTINGER).contains(problem.method())) {
      return Optional.of(
          Warning.of(
              "grid",
              "The grid does not resolve the healing length: the spacing is %.3g and the healing"
                  + " length %.3g. Raise grid.points.",
              spacing,
              healing));
    }
    return Optional.empty();
  }

  /** {@code potentialSpread} is the standard deviation of V over the atoms. */
  static Optional<Warning> step(Problem problem, Resolution resolution, double potentialSpread) {
    if (problem.method() == Method.EULER) {
      return Optional.empty();
    }
    double perEnergy = problem.time().step() / problem.gas().hbar();
    double interaction = resolution.interactionEnergy();
    double bandwidth = Scales.bandwidth(problem);
    // Each limit as the factor by which the step exceeds it.
    Map<String, Double> excess = new LinkedHashMap<>();
    if (problem.method() == Method.LUTTINGER) {
      excess.put("the fastest sound wave", Math.sqrt(2 * interaction * bandwidth) * perEnergy);
    } else {
      excess.put("the interaction energy", interaction * perEnergy / LOCAL_PHASE);
      excess.put("the potential", potentialSpread * perEnergy / LOCAL_PHASE);
      if (interaction > 0 || potentialSpread > 0) {
        // At π a pair of modes turns by 2π a step, and the splitting pumps it resonantly.
        excess.put(
            "the fastest modes, which can grow spuriously",
            (bandwidth + interaction) * perEnergy / Math.PI);
      }
    }
    if (Set.of(Method.POSITIVE_P, Method.SQHD, Method.SQHD_SECOND_ORDER, Method.TWA)
        .contains(problem.method())) {
      double variance =
          Math.abs(problem.gas().couplingAt(0)) * perEnergy / problem.lattice().cellVolume();
      excess.put("the quantum noise", variance / NOISE_VARIANCE);
    }
    return excess.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .filter(worst -> worst.getValue() > 1)
        .map(
            worst ->
                Warning.of(
                    "step",
                    "The time step does not resolve %s. Raise time.steps to at least %.0f, or"
                        + " measure the error with time.check-step = true.",
                    worst.getKey(),
                    problem.time().samples()
                        * Math.ceil(worst.getValue() * problem.time().stepsPerSample())));
  }

  static double potentialSpread(Problem problem, double[] density) {
    double[] potential = problem.lattice().sample(problem.gas().potentialAt(0));
    double atoms = Arrays.stream(density).sum();
    double mean = 0;
    for (int site = 0; site < density.length; site++) {
      mean += density[site] / atoms * (potential[site] - potential[0]);
    }
    double variance = 0;
    for (int site = 0; site < density.length; site++) {
      double deviation = potential[site] - potential[0] - mean;
      variance += density[site] / atoms * deviation * deviation;
    }
    return Math.sqrt(variance);
  }
}
