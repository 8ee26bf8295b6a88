package org.sqhd.engine.scheme.local;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.hipparchus.complex.Complex;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.Graph;
import org.sqhd.engine.kernel.row.Slot;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.representation.Equations;
import org.sqhd.engine.representation.Held;

/** The fields at one site, as values of a graph, while flows act on them in turn. */
public final class SiteFields {
  private final Graph graph;
  private final boolean doubled;

  /** Of ψ and of ψ†, which is ψ~ or conj(ψ). */
  private final SortedMap<Operator, ComplexValue> values = new TreeMap<>();

  /** The {@link Held} values, by number. */
  private final SortedMap<Integer, ComplexValue> held = new TreeMap<>();

  private SiteFields(Graph graph, boolean doubled) {
    this.graph = graph;
    this.doubled = doubled;
  }

  /** Reads each ψ from the array of its component's number, and then each φ = conj(ψ~). */
  public static SiteFields load(Graph graph, Lanes lanes, int components, boolean doubled) {
    SiteFields fields = new SiteFields(graph, doubled);
    for (int c = 0; c < components; c++) {
      fields.set(Operator.field(c), lanes.load(graph, c));
      if (doubled) {
        fields.set(Operator.field(c).adjoint(), lanes.load(graph, components + c).conjugate());
      }
    }
    return fields;
  }

  /**
   * Reads the {@link Held} values of some equations. Their array has two numbers for each, of which
   * the second is read only if they are {@code complex}.
   */
  public void hold(Equations equations, Lanes lanes, int array, boolean complex) {
    hold(Held.in(equations), lanes, array, complex);
  }

  /** The same for the values of those numbers. */
  public void hold(List<Integer> numbers, Lanes lanes, int array, boolean complex) {
    for (int number : numbers) {
      Value re = graph.input(lanes.sharedSlot(array, 2 * number));
      Value im = complex ? graph.input(lanes.sharedSlot(array, 2 * number + 1)) : zero().im();
      held.put(number, new ComplexValue(re, im));
    }
  }

  /** Their real parts, in order. */
  public List<Value> held() {
    return held.values().stream().map(ComplexValue::re).toList();
  }

  /** Makes the fields and the real held values new variables to {@link Graph#tangents}. */
  public void renew() {
    for (int c = 0; c < components(); c++) {
      ComplexValue value = get(Operator.field(c));
      set(Operator.field(c), new ComplexValue(graph.copy(value.re()), graph.copy(value.im())));
    }
    held.replaceAll((number, value) -> ComplexValue.of(graph.copy(value.re())));
  }

  /** The outputs that write them back. */
  public Map<Slot, Value> store(Lanes lanes) {
    Map<Slot, Value> outputs = new LinkedHashMap<>();
    for (int c = 0; c < components(); c++) {
      lanes.store(get(Operator.field(c)), c, outputs);
      if (doubled) {
        lanes.store(get(Operator.field(c).adjoint()).conjugate(), components() + c, outputs);
      }
    }
    return outputs;
  }

  public Graph graph() {
    return graph;
  }

  public int components() {
    return values.size() / 2;
  }

  public ComplexValue get(Operator variable) {
    return Objects.requireNonNull(values.get(variable));
  }

  public void set(Operator variable, ComplexValue value) {
    values.put(variable, value);
    if (!doubled) {
      values.put(variable.adjoint(), value.conjugate());
    }
  }

  SiteFields copy() {
    SiteFields copy = new SiteFields(graph, doubled);
    copy.values.putAll(values);
    copy.held.putAll(held);
    return copy;
  }

  /** ψ†ψ, which is complex on a doubled phase space. */
  public ComplexValue density(int component) {
    Operator field = Operator.field(component);
    return get(field.adjoint()).times(get(field));
  }

  public ComplexValue of(Coefficient coefficient) {
    ComplexValue sum = zero();
    for (Map.Entry<Formula, Complex> part : coefficient.parts().entrySet()) {
      Value real = graph.of(part.getKey());
      sum =
          sum.plus(
              new ComplexValue(
                  real.times(part.getValue().getReal()),
                  real.times(part.getValue().getImaginary())));
    }
    return sum;
  }

  public ComplexValue of(Polynomial polynomial) {
    return of(polynomial, this::density);
  }

  /** With the given values for the densities, wherever ψ† and ψ pair up. */
  ComplexValue of(Polynomial polynomial, IntFunction<ComplexValue> densities) {
    ComplexValue sum = zero();
    // Held values first, so that their sum need not wait for the fields.
    for (boolean ofHeld : new boolean[] {true, false}) {
      for (Map.Entry<Monomial, Coefficient> term : polynomial.terms().entrySet()) {
        if (Held.in(term.getKey()) == ofHeld) {
          sum = sum.plus(of(term.getValue()).times(of(term.getKey(), densities)));
        }
      }
    }
    return sum;
  }

  private ComplexValue of(Monomial product, IntFunction<ComplexValue> densities) {
    if (product.degree() == 0) {
      return zero().plus(1);
    }
    for (Operator factor : product.factors()) {
      if (factor.dagger() && product.power(factor.adjoint()) > 0) {
        ComplexValue given = held.get(Held.number(factor.component()));
        return (given != null ? given : densities.apply(factor.component()))
            .times(of(product.without(factor).without(factor.adjoint()), densities));
      }
    }
    Operator first = product.factors().get(0);
    return get(first).times(of(product.without(first), densities));
  }

  /** The root of a noise's variance, which is never negative unless the phase space is doubled. */
  ComplexValue root(ComplexValue variance) {
    // A rate that touches 0 may pass it by rounding.
    return doubled
        ? variance.sqrt()
        : ComplexValue.of(variance.re().times(variance.re().sign()).sqrt());
  }

  public ComplexValue zero() {
    return ComplexValue.of(graph.constant(0));
  }
}
