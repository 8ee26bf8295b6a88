package org.sqhd.engine.method.field;

import java.util.List;
import java.util.function.Supplier;
import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.ensemble.Dynamics;
import org.sqhd.engine.ensemble.Theory;
import org.sqhd.engine.observable.Estimators;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.validity.Requirements;

/**
 * The exact positive-P equations for Ψ and Ψ~, in two forms.
 *
 * <pre>
 * iħ ∂Ψ/∂t = (-ħ²∇²/2m + V + gΨ~Ψ)Ψ + iħ sqrt(-ig/ħ) Ψ ξ1,   and its conjugate for Ψ~ with ξ2.
 * </pre>
 */
public enum PositiveP implements Theory {
  /** {@code positive-p}: the fields are the variables. */
  FIELDS,

  /**
   * {@code sqhd}: the variables are ρ = Ψ~Ψ and S = ln(Ψ/Ψ~)/2i. Transport and quantum pressure are
   * the free flow of their Madelung image, and the local flow multiplies it, so the image is what
   * is stored. That keeps the branch of sqrt(ρρ') in g1; S follows its own by counting turns.
   */
  HYDRODYNAMIC;

  @Override
  public Estimators estimators() {
    return new Estimators(
        true, true, this == FIELDS ? Estimators.Flow.FROM_FIELD : Estimators.Flow.DIRECT, true);
  }

  @Override
  public int fields() {
    return 2;
  }

  @Override
  public boolean noisy() {
    return true;
  }

  @Override
  public Supplier<Dynamics> dynamics(Discretisation discretisation) {
    return () -> new DoubledField(discretisation, this == HYDRODYNAMIC);
  }

  @Override
  public List<Objection> objections(Problem problem) {
    return this == FIELDS
        ? Requirements.phaseNeedsCondensate(problem)
        : Requirements.condensate(problem);
  }
}
