package org.sqhd.engine.scheme.local;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.hipparchus.complex.Complex;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.representation.Equations;

/**
 * A linear coupling of two variables, dv/dt = p w and dw/dt = q v: a Rabi rotation, or squeezing
 * where w is an adjoint. With s = pqΔt², its exact flow is
 *
 * <pre>
 * v ← cosh(√s) v + (sinh(√s)/√s) p Δt w.
 * </pre>
 */
record PairFlow(Operator v, Coefficient p, Operator w, Coefficient q) implements PartialFlow {
  /** One for each pair of variables that the drift couples linearly. */
  static List<PairFlow> of(Equations equations) {
    List<Operator> fields = equations.withoutNoise().variables();
    List<PairFlow> flows = new ArrayList<>();
    for (Operator v : equations.variables()) {
      for (Operator field : fields.subList(v.component(), fields.size())) {
        for (Operator w : List.of(field, field.adjoint())) {
          Coefficient p = equations.drift(v).coefficient(Monomial.of(w));
          Coefficient q = equations.drift(w).coefficient(Monomial.of(v));
          boolean distinct = w.component() != v.component() || (w.dagger() && !v.dagger());
          if (distinct && !(p.isZero() && q.isZero())) {
            flows.add(new PairFlow(v, p, w, q));
          }
        }
      }
    }
    return flows;
  }

  @Override
  public void apply(SiteFields fields, double dt, IntFunction<Value> noise) {
    ComplexValue up = fields.of(p.times(dt));
    ComplexValue down = fields.of(q.times(dt));
    ComplexValue s = up.times(down);
    ComplexValue even = function(s, root -> root.cosh());
    ComplexValue odd = function(s, root -> root.isZero() ? Complex.ONE : root.sinh().divide(root));
    ComplexValue first = fields.get(v);
    ComplexValue second = fields.get(w);
    fields.set(w, even.times(second).plus(odd.times(down).times(first)));
    fields.set(v, even.times(first).plus(odd.times(up).times(second)));
  }

  /** An even function of √s, which is real where s is. */
  private static ComplexValue function(ComplexValue s, UnaryOperator<Complex> ofRoot) {
    Value re = s.re().apply((x, y) -> ofRoot.apply(new Complex(x, y).sqrt()).getReal(), s.im());
    return s.im().isZero()
        ? ComplexValue.of(re)
        : new ComplexValue(
            re,
            s.re().apply((x, y) -> ofRoot.apply(new Complex(x, y).sqrt()).getImaginary(), s.im()));
  }
}
