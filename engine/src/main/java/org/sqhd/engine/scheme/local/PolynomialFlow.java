package org.sqhd.engine.scheme.local;

import java.util.SortedMap;
import java.util.function.IntFunction;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.representation.Held;

/**
 * Any drift, by a Runge-Kutta method of at least that order; a pump, being constant or {@link
 * Held}, by one sum.
 */
record PolynomialFlow(SortedMap<Operator, Polynomial> drift, int order) implements PartialFlow {
  PolynomialFlow {
    drift.values().removeIf(Polynomial::isZero);
  }

  @Override
  public void apply(SiteFields fields, double dt, IntFunction<Value> noise) {
    RungeKutta.step(
        fields,
        order,
        drift.keySet(),
        v -> of(v).operators().stream().allMatch(o -> Held.number(o.component()) >= 0),
        (trial, v) -> trial.of(of(v).times(dt)));
  }

  private Polynomial of(Operator variable) {
    return drift.getOrDefault(variable, Polynomial.ZERO);
  }
}
