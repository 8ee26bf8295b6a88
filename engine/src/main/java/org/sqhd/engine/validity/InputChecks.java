package org.sqhd.engine.validity;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.ModelFormula;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.state.StateChecks;

/**
 * Checks the values of a problem's functions, without allocating anything of the lattice's size.
 */
public final class InputChecks {
  /** More sites or evaluations than these are checked only in part; the run checks the rest. */
  private static final int MOST_SITES = 1 << 21;

  private static final int MOST_EVALUATIONS = 1 << 20;

  /** However few the steps are, this many times are checked. */
  private static final int FEWEST_TIMES = 64;

  private final Lattice lattice;
  private final int stride;

  /** By key, so that each is refused once. */
  private final Map<String, Objection> objections = new LinkedHashMap<>();

  /** The formulas that do not depend on time and have been checked. */
  private final Set<ModelFormula> checked = new HashSet<>();

  private InputChecks(Lattice lattice) {
    this.lattice = lattice;
    // Odd, so that it does not keep to a few planes of a power-of-two grid.
    stride = ((lattice.sites() - 1) / MOST_SITES + 1) | 1;
  }

  public static List<Objection> of(Problem problem) {
    InputChecks checks = new InputChecks(problem.lattice());
    TimeGrid time = problem.time();
    for (int stage = 0; stage < time.stages().size(); stage++) {
      checks.check(
          problem.stageModels().get(stage),
          time.start(stage),
          time.stage(stage),
          time.stages().size());
    }
    checks.check(problem.model(), 0, Stage.NONE, 1);
    List<Objection> objections = new ArrayList<>(checks.objections.values());
    objections.addAll(StateChecks.of(problem));
    return objections;
  }

  private void check(Model model, double start, Stage stage, int stages) {
    List<ModelFormula> formulas = ModelFormula.of(model);
    long driven = formulas.stream().filter(source -> source.formula().usesTime()).count();
    for (ModelFormula source : formulas) {
      if (source.formula().usesTime()) {
        long halves =
            stage.steps() == 0 ? 0 : 2L * stage.steps() * (FEWEST_TIMES / stage.steps() + 1);
        long sites = source.formula().usesPosition() ? lattice.sites() : 1;
        long times = Math.min(halves, MOST_EVALUATIONS / sites / driven / stages + 1);
        for (long i = 0; i <= times && !objections.containsKey(source.key()); i++) {
          long half = i == 0 ? 0 : i * halves / times;
          check(source, i == 0 ? start : start + stage.duration() * half / halves);
        }
      } else if (checked.add(source)) {
        check(source, start);
      }
    }
    for (int c = 0; c < model.size(); c++) {
      String key = ModelFormula.block(model, c) + ".dispersion";
      model.component(c).dispersion().ifPresent(energy -> checkOverModes(key, energy));
    }
    model.terms(Term.Nonlocal.class).forEach(term -> checkOverModes(term.key(), term.transform()));
  }

  private void check(ModelFormula source, double t) {
    // A function of the densities may be undefined for some, so only the run can judge it.
    if (source.kind() == ModelFormula.Kind.DENSITY_FUNCTION) {
      return;
    }
    Formula formula = source.formula();
    Profile profile = formula.profileAt(t);
    for (int site = 0; site < (formula.usesPosition() ? lattice.sites() : 1); site += stride) {
      double value = lattice.valueAt(profile, site);
      if (!Double.isFinite(value) || (value < 0 && source.kind().nonNegative())) {
        List<String> place = new ArrayList<>();
        for (int a = 0; a < lattice.dimensions() && formula.usesPosition(); a++) {
          place.add(Lattice.AXIS_NAMES.get(a) + " = " + (float) lattice.position(site, a));
        }
        if (formula.usesTime()) {
          place.add("t = " + (float) t);
        }
        object(
            source.key(),
            Double.isFinite(value) ? "negative (" + (float) value + ")" : String.valueOf(value),
            place,
            (Double.isFinite(value) ? "at least 0" : "finite")
                + (formula.usesPosition() ? " at every grid point" : ""));
        return;
      }
    }
  }

  private void checkOverModes(String key, Formula formula) {
    if (!checked.add(new ModelFormula(key, formula, ModelFormula.Kind.ENERGY, 2))) {
      return;
    }
    double[] k = new double[3];
    for (int mode = 0; mode < lattice.sites(); mode += stride) {
      for (int a = 0; a < lattice.dimensions(); a++) {
        k[a] = lattice.axis(a).wavenumber(lattice.index(mode, a));
      }
      double value = formula.at(k[0], k[1], k[2], 0);
      if (!Double.isFinite(value)) {
        List<String> place =
            IntStream.range(0, lattice.dimensions())
                .mapToObj(a -> "k" + Lattice.AXIS_NAMES.get(a) + " = " + (float) k[a])
                .toList();
        object(key, String.valueOf(value), place, "finite at every wavenumber of the grid");
        return;
      }
    }
  }

  private void object(String key, String value, List<String> place, String rule) {
    String where = place.isEmpty() ? "" : " at " + String.join(", ", place);
    objections.putIfAbsent(key, new Objection(key, "is " + value + where + "; it must be " + rule));
  }
}
