package org.sqhd.engine.scheme.local;

import java.util.Map;
import java.util.SortedMap;
import java.util.function.IntFunction;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;

/** Any drift, by the classical Runge-Kutta method; a pump, being constant, by one sum. */
record PolynomialFlow(SortedMap<Operator, Polynomial> drift) implements PartialFlow {
  private static final double[] ADVANCES = {0.5, 0.5, 1};
  private static final double[] WEIGHTS = {1 / 6.0, 1 / 3.0, 1 / 3.0, 1 / 6.0};

  PolynomialFlow {
    drift.values().removeIf(Polynomial::isZero);
  }

  @Override
  public void apply(SiteFields fields, double dt, IntFunction<Value> noise) {
    SiteFields start = fields.copy();
    SiteFields trial = start;
    for (int stage = 0; stage < WEIGHTS.length; stage++) {
      SiteFields next = start.copy();
      for (Map.Entry<Operator, Polynomial> entry : drift.entrySet()) {
        Operator v = entry.getKey();
        ComplexValue change = trial.of(entry.getValue().times(dt));
        boolean constant = entry.getValue().degree() == 0;
        fields.set(
            v,
            constant
                ? start.get(v).plus(change)
                : fields.get(v).plus(change.times(WEIGHTS[stage])));
        if (stage < ADVANCES.length) {
          next.set(v, start.get(v).plus(change.times(ADVANCES[stage])));
        }
      }
      trial = next;
    }
  }
}
