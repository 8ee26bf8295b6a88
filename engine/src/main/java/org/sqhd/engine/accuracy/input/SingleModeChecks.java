package org.sqhd.engine.accuracy.input;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.model.Charges;
import org.sqhd.engine.model.Jump;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.model.SingleModes;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Stage;

/** What cannot be asked of a single mode. */
public final class SingleModeChecks {
  private SingleModeChecks() {}

  /** The terms and jumps that have no meaning for one, whatever the method. */
  static List<Objection> of(Model model) {
    List<Objection> objections = new ArrayList<>();
    String position =
        "depends on position in a part that has single modes alone, which counts once; multiply"
            + " that part by a field's density, or remove the position from it";
    String density =
        "is a function of a single mode's number that is no polynomial; expand it in powers of"
            + " the number";
    for (Term term : model.terms()) {
      if (term instanceof Term.Local local
          && local
              .density()
              .filter(model::ofModesAlone)
              .formulas()
              .anyMatch(Formula::usesPosition)) {
        objections.add(new Objection(term.key(), position));
      } else if (term instanceof Term.DensityFunction function
          && followsMode(model, function.function())) {
        objections.add(new Objection(term.key(), density));
      } else if (SingleModes.holdsMode(model, betweenSites(term))) {
        objections.add(
            new Objection(
                term.key(),
                "has a single mode in one product with shift(...) or a wavenumber, and a mode has"
                    + " neither sites nor momenta; couple it to the fields at one site, in a term"
                    + " of its own"));
      }
    }
    for (Jump jump : model.jumps()) {
      if (model.ofModesAlone(jump.operator())
          && Stream.concat(jump.operator().formulas(), Stream.of(jump.rate()))
              .anyMatch(Formula::usesPosition)) {
        objections.add(new Objection(jump.key(), position));
      } else if (mixes(model, jump)) {
        objections.add(
            new Objection(
                jump.key(),
                "has a rate that follows densities, and joins fields to single modes; put the"
                    + " densities in the operator, as in { operator = \"c*a\", rate = K } for a"
                    + " loss K n(c) n(a)"));
      }
    }
    return objections;
  }

  /** Whether its rate follows densities, and it has both fields and modes. */
  private static boolean mixes(Model model, Jump jump) {
    return jump.followsDensity()
        && IntStream.concat(
                    Arrays.stream(Formula.Argument.in(jump.rate())),
                    jump.operator().operators().stream().mapToInt(Operator::component))
                .mapToObj(c -> c < model.fields())
                .distinct()
                .count()
            > 1;
  }

  private static Polynomial betweenSites(Term term) {
    return term instanceof Term.Hopping hopping
        ? hopping.density()
        : term instanceof Term.Momentum momentum ? momentum.modes() : Polynomial.ZERO;
  }

  private static boolean followsMode(Model model, Formula formula) {
    return Arrays.stream(Formula.Argument.in(formula)).anyMatch(c -> c >= model.fields());
  }

  /** What the field methods cannot do with one. */
  public static List<Objection> ofMethods(Problem problem) {
    List<Objection> objections = new ArrayList<>();
    if (!problem.model().hasSingleModes()) {
      return objections;
    }
    for (int s = 0; s < problem.stageModels().size(); s++) {
      Stage.Time time = problem.time().stage(s).time();
      if (time == Stage.Time.IMAGINARY || (time == Stage.Time.CONSERVED && keepsMode(problem, s))) {
        objections.add(
            new Objection(
                "time.stages[" + (s + 1) + "].imaginary",
                "cannot keep the number in a single mode; "
                    + (keepsMode(problem, s) ? "" : "write imaginary = conserved, or ")
                    + "start from initial.ground-state"));
      }
    }
    return objections.stream().distinct().toList();
  }

  /** Whether a mode counts in a number that the Hamiltonian conserves. */
  private static boolean keepsMode(Problem problem, int stage) {
    return problem.charges(stage).basis().stream()
        .map(Charges.Charge::q)
        .anyMatch(
            q -> IntStream.range(problem.model().fields(), q.length).anyMatch(c -> q[c] != 0));
  }
}
