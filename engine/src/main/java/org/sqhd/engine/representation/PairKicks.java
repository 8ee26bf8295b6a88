package org.sqhd.engine.representation;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.representation.ModeCoupling.Pair;

/**
 * One step's noise of each {@link Pair}, as {@link Held} values that follow the modes' sums. λζ is
 * X + iY, so that the adjoint pair has the independent X - iY; conj(ζ)/λ is two more values.
 *
 * <p>A pair's generator is AB, for A = s·∂ on the fields and B = P ∂ on the mode. These commute, so
 * exp(AB Δt/ΔV) is the mean of exp(λζA) exp(ζ*B/λ) with ⟨|ζ|²⟩ = Δt/ΔV. Only equal powers of ζ and
 * ζ* have a mean, so on either side ζ counts as Δt does, and a step of second order in it is of
 * weak second order.
 */
public record PairKicks(ModeCoupling coupling) {
  /** The values of a pair: X and Y for the fields, and then for the mode. */
  public static final int EACH = 4;

  /** The number of a pair's first value. */
  public int first(int pair) {
    return coupling.ofFields().size() + EACH * pair;
  }

  public Polynomial onFields(int pair) {
    return complex(first(pair));
  }

  public Polynomial onMode(int pair) {
    return complex(first(pair) + 2);
  }

  private static Polynomial complex(int number) {
    return Held.symbol(number).plus(Held.symbol(number + 1).times(Coefficient.I));
  }

  /** Whether they only multiply the fields. All A then commute, so the kicks need no order. */
  public boolean areRates() {
    return coupling.pairs().stream()
        .flatMap(pair -> pair.onFields().entrySet().stream())
        .allMatch(s -> s.getValue().terms().keySet().equals(Set.of(Monomial.of(s.getKey()))));
  }

  /**
   * The equations with kicks that {@link #areRates} in their drift, spread over a step. The fields
   * read them within the modes' values: a kick and a potential of one shape are then one value.
   */
  public ModeCoupling inDrift(double step) {
    List<Polynomial> modes = new ArrayList<>(coupling.modes().drift());
    List<Polynomial> kicked = new ArrayList<>();
    coupling.fields().drift().forEach(drift -> kicked.add(Polynomial.ZERO));
    for (int j = 0; j < coupling.pairs().size(); j++) {
      Pair pair = coupling.pairs().get(j);
      Polynomial rate = onFields(j).times(1 / step);
      pair.onFields().forEach((v, shape) -> add(shape.times(rate), v, kicked));
      add(pair.onMode().times(onMode(j)).times(1 / step), pair.mode(), modes);
    }
    Held values = new Held(coupling.ofModes());
    List<Polynomial> drift = new ArrayList<>();
    for (int c = 0; c < kicked.size(); c++) {
      drift.add(joined(coupling.fields().drift().get(c), kicked.get(c), c, values));
    }
    Equations fields = coupling.fields().with(drift, coupling.fields().noises());
    return new ModeCoupling(
        fields,
        coupling.modes().with(modes, coupling.modes().noises()),
        values.readBy(fields),
        coupling.ofFields(),
        coupling.pairs(),
        coupling.joint());
  }

  private static void add(Polynomial change, Operator variable, List<Polynomial> drift) {
    int c = variable.component();
    drift.set(c, drift.get(c).plus(variable.dagger() ? change.adjoint() : change));
  }

  /** A field's drift and kicks, with one complex value for the rates of each shape. */
  private Polynomial joined(Polynomial drift, Polynomial kicks, int component, Held values) {
    Operator field = Operator.field(component);
    Polynomial rates = drift.filter(product -> Held.isRate(product, field));
    Map<Formula, Polynomial> byShape = rates.derivative(field).byFormula();
    byShape.replaceAll((shape, rate) -> Held.given(rate, coupling.ofModes()::get));
    kicks
        .derivative(field)
        .byFormula()
        .forEach((shape, rate) -> byShape.merge(shape, rate, Polynomial::plus));
    Polynomial sum =
        Polynomial.sum(
            byShape.entrySet().stream()
                .map(rate -> values.of(rate.getValue()).times(Coefficient.of(rate.getKey()))));
    return drift.minus(rates).plus(sum.times(Polynomial.of(field)));
  }
}
