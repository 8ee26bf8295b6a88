package org.sqhd.engine.validity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.watch.Forces;
import org.sqhd.engine.watch.InteractionEnergy;
import org.sqhd.engine.watch.Probes;

/** Rules of thumb for the time step, from the energies of the gas. */
public final class StepRules {
  /** Radians a step from which the splitting's error nears a percent. */
  private static final double LOCAL_PHASE = 0.15;

  /** g Δt/(ħΔV) from which a step's noise is no longer a small kick. */
  private static final double NOISE_VARIANCE = 0.05;

  /** A stage needs {@code steps} to resolve {@code what}. */
  public record Limit(int stage, String what, double steps) {}

  private final Problem problem;
  private final List<double[]> densities;
  private final List<Limit> local = new ArrayList<>();

  /** For a gas that begins with these densities of its components. */
  public StepRules(Problem problem, List<double[]> densities) {
    this.problem = problem;
    this.densities = densities;
    for (int stage = 0; stage < problem.stageModels().size(); stage++) {
      if (problem.time().stage(stage).duration() > 0 && problem.method() != Method.EULER) {
        addLocal(stage);
      }
    }
  }

  /** Whether the method has fluctuations, which fill every mode. */
  public static boolean fluctuates(Method method) {
    return method.sampled() || method == Method.BDG;
  }

  /** The scenario key of a stage's steps. */
  public static String key(TimeGrid time, int stage) {
    return time.stages().size() == 1 ? "time.steps" : "time.stages[" + (stage + 1) + "].steps";
  }

  /** The limit that the problem's steps break most, if they break any. */
  Optional<Warning> warning(double interactionEnergy) {
    TimeGrid time = problem.time();
    List<Limit> limits = new ArrayList<>(local);
    if (time.stages().size() == 1 && !local.isEmpty()) {
      // The interaction that the run has shown, which may be above the initial one.
      limits.addAll(interactionLimits(0, interactionEnergy, false));
    }
    return limits.stream()
        .filter(limit -> limit.steps() > time.stage(limit.stage()).steps())
        .max(Comparator.comparingDouble(limit -> limit.steps() / time.stage(limit.stage()).steps()))
        .map(
            worst -> {
              int samples = time.stage(worst.stage()).samples();
              return Warning.of(
                  "step",
                  "The time step does not resolve %s. Raise %s to at least %.0f, or"
                      + " measure the error with time.check-step = true.",
                  worst.what(),
                  key(time, worst.stage()),
                  samples * Math.ceil(worst.steps() / samples));
            });
  }

  private void addLocal(int stage) {
    Model model = problem.stageModels().get(stage);
    double start = problem.time().start(stage);
    double perEnergy = problem.time().stage(stage).duration() / model.hbar();
    double interaction = new InteractionEnergy(problem.lattice(), model).largest(densities, start);
    double spread = 0;
    for (int c = 0; c < model.size(); c++) {
      spread = Math.max(spread, spread(Forces.potential(model, c), start, densities.get(c)));
    }
    local.addAll(interactionLimits(stage, interaction, spread > 0));
    local.add(new Limit(stage, "the potential", spread * perEnergy / LOCAL_PHASE));
    if (Set.of(Method.POSITIVE_P, Method.SQHD, Method.SQHD_SECOND_ORDER, Method.TWA)
        .contains(problem.method())) {
      // The interaction of one atom on a site.
      double[] single = new double[problem.lattice().sites()];
      Arrays.fill(single, 1 / problem.lattice().cellVolume() / model.size());
      double energy =
          new InteractionEnergy(problem.lattice(), model)
              .largest(Collections.nCopies(model.size(), single), start);
      local.add(new Limit(stage, "the quantum noise", energy * perEnergy / NOISE_VARIANCE));
    }
  }

  private List<Limit> interactionLimits(int stage, double interaction, boolean potential) {
    Model model = problem.stageModels().get(stage);
    double perEnergy = problem.time().stage(stage).duration() / model.hbar();
    double bandwidth = Scales.bandwidth(problem.lattice(), model);
    if (problem.method() == Method.LUTTINGER) {
      return List.of(
          new Limit(
              stage, "the fastest sound wave", Math.sqrt(2 * interaction * bandwidth) * perEnergy));
    }
    // At π a pair of modes turns by 2π a step, and the splitting pumps it resonantly.
    double fastest = interaction > 0 || potential ? bandwidth + interaction : 0;
    return List.of(
        new Limit(stage, "the interaction energy", interaction * perEnergy / LOCAL_PHASE),
        new Limit(
            stage, "the fastest modes, which can grow spuriously", fastest * perEnergy / Math.PI));
  }

  /** The standard deviation of V over a component's atoms. */
  private double spread(Formula formula, double time, double[] density) {
    double atoms = Arrays.stream(density).sum();
    if (!formula.usesPosition() || !(atoms > 0)) {
      return 0;
    }
    double[] potential = problem.lattice().sample(formula.profileAt(time));
    double atPeak = potential[Probes.peak(density)];
    double mean = 0;
    for (int site = 0; site < density.length; site++) {
      mean += density[site] / atoms * (potential[site] - atPeak);
    }
    double variance = 0;
    for (int site = 0; site < density.length; site++) {
      double deviation = potential[site] - atPeak - mean;
      variance += density[site] / atoms * deviation * deviation;
    }
    return Math.sqrt(variance);
  }
}
