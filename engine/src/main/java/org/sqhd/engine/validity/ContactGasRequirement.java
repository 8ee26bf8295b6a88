package org.sqhd.engine.validity;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.sqhd.engine.model.Component;
import org.sqhd.engine.model.Jump;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.Problem;

/** For the methods that take only a {@link ContactGas}: the hydrodynamic ones and {@code mps}. */
public final class ContactGasRequirement {
  private final String method;

  /** By key, so that what is in every stage is refused once. */
  private final Map<String, Objection> objections = new LinkedHashMap<>();

  private ContactGasRequirement(Problem problem) {
    method = problem.method().key();
  }

  /** Everything in any stage beyond one component with a potential and a coupling g(t). */
  public static List<Objection> of(Problem problem) {
    ContactGasRequirement found = new ContactGasRequirement(problem);
    found.examine(problem.model());
    for (int stage = 0; stage < problem.stageModels().size(); stage++) {
      found.examine(problem.stageModels().get(stage));
      if (problem.time().stage(stage).imaginary()) {
        found.refuse("time.stages[" + (stage + 1) + "].imaginary", "imaginary time", "gpe");
      }
    }
    return List.copyOf(found.objections.values());
  }

  private void examine(Model model) {
    if (model.size() > 1) {
      refuse("components", "a second component", "gpe, twa or positive-p");
    } else {
      examine(model.component(0));
    }
    model.terms().forEach(this::examine);
    for (Jump jump : model.jumps()) {
      if (!jump.rate().is(0) && !jump.operator().isZero()) {
        refuse(jump.key(), "loss or other dissipation", "gpe or twa");
      }
    }
    if (model.reservoir().isPresent()) {
      refuse("reservoir", "a reservoir", "spgpe");
    }
  }

  private void examine(Component field) {
    String block = field.name().equals(Component.PSI) ? "gas" : "components." + field.name();
    if (field.dispersion().isPresent()) {
      refuse(block + ".dispersion", "another dispersion", "gpe, twa or positive-p");
    }
    if (field.coupling().usesPosition()) {
      refuse(block + ".coupling", "a coupling that depends on position", "gpe, twa or positive-p");
    }
  }

  /** A term that a parameter has switched off is no obstacle. */
  private void examine(Term term) {
    if (term instanceof Term.Local local && !local.density().isZero()) {
      refuse(term.key(), "a further term", "gpe or twa");
    } else if (term instanceof Term.DensityFunction energy && !energy.function().is(0)) {
      refuse(term.key(), "a function of the density", "gpe");
    } else if (term instanceof Term.Nonlocal nonlocal && !nonlocal.transform().is(0)) {
      refuse(term.key(), "a non-local interaction", "gpe");
    } else if (term instanceof Term.Rotation rotation && !rotation.frequency().is(0)) {
      refuse(term.key(), "rotation", "gpe");
    }
  }

  private void refuse(String key, String what, String instead) {
    objections.putIfAbsent(
        key,
        new Objection(
            key,
            method
                + " is for one component with a contact coupling, and cannot take "
                + what
                + "; remove it, or use "
                + instead));
  }
}
