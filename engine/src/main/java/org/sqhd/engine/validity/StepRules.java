package org.sqhd.engine.validity;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.ModelFormula;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Reservoir;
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

  /** The same for linear couplings and losses, whose own flows are exact or nearly so. */
  private static final double COUPLING_PHASE = 0.5;

  /** On a larger grid the potential is taken at this many sites. */
  private static final int SPREAD_SITES = 1 << 14;

  private static final String FASTEST = "the fastest modes, which can grow spuriously";
  private static final String INTERACTION = "the interaction energy";
  private static final String SOUND = "the fastest sound wave";
  private static final String NOISE = "the quantum noise";

  /** g Δt/(ħΔV) from which a step's noise is no longer a small kick. */
  private static final double NOISE_VARIANCE = 0.05;

  /** A stage needs {@code steps} to resolve {@code what}. */
  private record Limit(int stage, String what, double steps) {}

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

  /** The steps that keep every rule in a stage. */
  public double allSteps(int stage) {
    return steps(stage, what -> true);
  }

  /** The steps that resolve the local energies and rates. */
  public double localSteps(int stage) {
    return steps(stage, what -> !what.equals(FASTEST));
  }

  /** The steps below which a method's fluctuations grow spuriously, however small they start. */
  public double stableSteps(int stage) {
    return fluctuates(problem.method()) ? steps(stage, Set.of(FASTEST, NOISE)::contains) : 0;
  }

  /** The steps below which the splitting pumps the fastest modes. */
  public double resonanceSteps(int stage) {
    return steps(stage, FASTEST::equals);
  }

  /** The radians that the interaction turns the gas by in a stage. */
  public double interactionPhase(int stage) {
    return LOCAL_PHASE * steps(stage, INTERACTION::equals);
  }

  private double steps(int stage, Predicate<String> wanted) {
    return local.stream()
        .filter(limit -> limit.stage() == stage && wanted.test(limit.what()))
        .mapToDouble(Limit::steps)
        .max()
        .orElse(0);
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
    double others = otherRates(model, stage);
    local.addAll(interactionLimits(stage, interaction, spread > 0 || others > 0));
    local.add(
        new Limit(
            stage,
            "the couplings and rates",
            others * problem.time().stage(stage).duration() / COUPLING_PHASE));
    local.add(new Limit(stage, "the potential", spread * perEnergy / LOCAL_PHASE));
    if (Set.of(Method.POSITIVE_P, Method.SQHD, Method.SQHD_SECOND_ORDER, Method.TWA)
        .contains(problem.method())) {
      // The interaction of one atom on a site.
      double[] single = new double[problem.lattice().sites()];
      Arrays.fill(single, 1 / problem.lattice().cellVolume() / model.size());
      double energy =
          new InteractionEnergy(problem.lattice(), model)
              .largest(Collections.nCopies(model.size(), single), start);
      local.add(new Limit(stage, NOISE, energy * perEnergy / NOISE_VARIANCE));
    }
  }

  /** The fastest linear coupling, loss, rotation or non-local energy, at the gas's peak. */
  private double otherRates(Model model, int stage) {
    double[] total = Probes.total(densities);
    int site = total[Probes.peak(total)] > 0 ? Probes.peak(total) : problem.lattice().origin();
    double density = Math.max(total[site], 1 / problem.lattice().cellVolume());
    double[] r = Probes.position(problem.lattice(), site);
    double duration = problem.time().stage(stage).duration();
    double t = problem.time().start(stage);
    double fastest =
        Math.abs(
                model
                    .nonlocalCoupling()
                    .at(2 * Math.PI / problem.lattice().axis(0).length(), 0, 0, 0))
            * total[site]
            / model.hbar();
    for (Map.Entry<Monomial, Coefficient> term : model.localEnergy().terms().entrySet()) {
      if (term.getKey().degree() == 2 && !term.getKey().diagonal()) {
        fastest = Math.max(fastest, term.getValue().at(r[0], r[1], r[2], t).norm() / model.hbar());
      }
    }
    for (ModelFormula source : ModelFormula.of(model)) {
      if (source.kind() == ModelFormula.Kind.RATE || source.kind() == ModelFormula.Kind.FREQUENCY) {
        fastest =
            Math.max(
                fastest,
                Math.abs(source.formula().at(r[0], r[1], r[2], t))
                    * source.rate(model.hbar(), density, duration));
      }
    }
    return fastest;
  }

  private List<Limit> interactionLimits(int stage, double interaction, boolean potential) {
    Model model = problem.stageModels().get(stage);
    double perEnergy = problem.time().stage(stage).duration() / model.hbar();
    double bandwidth =
        Math.min(
            Scales.bandwidth(problem.lattice(), model),
            model.reservoir().map(Reservoir::cutoff).orElse(Double.POSITIVE_INFINITY));
    if (problem.method() == Method.LUTTINGER) {
      return List.of(new Limit(stage, SOUND, Math.sqrt(2 * interaction * bandwidth) * perEnergy));
    }
    // At π a pair of modes turns by 2π a step, and the splitting pumps it resonantly.
    double fastest = interaction > 0 || potential ? bandwidth + interaction : 0;
    return List.of(
        new Limit(stage, INTERACTION, interaction * perEnergy / LOCAL_PHASE),
        new Limit(stage, FASTEST, fastest * perEnergy / Math.PI));
  }

  /** The standard deviation of V over a component's atoms. */
  private double spread(Formula formula, double time, double[] density) {
    double atoms = Probes.sum(density);
    if (!formula.usesPosition() || !(atoms > 0)) {
      return 0;
    }
    boolean all = density.length <= SPREAD_SITES;
    int[] sites =
        all ? IntStream.range(0, density.length).toArray() : Probes.of(density, SPREAD_SITES);
    Profile potential = formula.profileAt(time);
    double atPeak = problem.lattice().valueAt(potential, Probes.peak(density));
    double mean = 0;
    double squares = 0;
    for (int site : sites) {
      double weight = all ? density[site] / atoms : 1.0 / sites.length;
      double value = problem.lattice().valueAt(potential, site) - atPeak;
      mean += weight * value;
      squares += weight * value * value;
    }
    return Math.sqrt(Math.max(0, squares - mean * mean));
  }
}
