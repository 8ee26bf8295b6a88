package org.sqhd.engine.model;

import java.util.Collections;
import org.sqhd.engine.formula.Formula;

/**
 * A Lindblad term: dρ/dt gains Σ ΔV rate (LρL† - {L†L, ρ}/2).
 *
 * @param key the scenario key to blame
 */
public record Jump(String key, Polynomial operator, Formula rate) {
  /** The loss dn/dt = -K n^bodies of a component: L = ψ^bodies, at the rate K/bodies. */
  public static Jump loss(String key, int component, int bodies, Formula constant) {
    Monomial power = new Monomial(Collections.nCopies(bodies, Operator.field(component)));
    return new Jump(key, Polynomial.of(power, Coefficient.ONE), constant.over(Formula.of(bodies)));
  }
}
