package org.sqhd.engine.scheme.local;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.representation.Equations;
import org.sqhd.engine.representation.Noise;

/**
 * A step of any {@link Equations} at one site, split into parts that are exact where they can be.
 *
 * <p>The parts of the drift form a palindrome: linear couplings outside, then the diagonal terms,
 * and in the centre whatever is left. Noises that are not diagonal stand beside the centre, after
 * it in odd steps and, reversed, before it in even ones. Two steps are then symmetric, and the
 * scheme is of weak second order although noises do not commute.
 *
 * <p>Higher orders compose the same palindrome, with unequal halves, and need each part to be exact
 * or of their own order. The diagonal terms are exact only if they keep the densities, so damping
 * is then a part of its own, and nonlinear loss joins what is left.
 */
public final class LocalSplitting {
  /** A part with noises from that channel on. */
  private record Part(PartialFlow flow, int firstChannel) {
    Consumer<SiteFields> over(double dt, IntFunction<Value> noise) {
      return fields -> flow.apply(fields, dt, channel -> noise.apply(firstChannel + channel));
    }
  }

  private final List<Part> before = new ArrayList<>();
  private final List<Part> centre = new ArrayList<>();
  private final List<Part> after = new ArrayList<>();
  private int channels;

  public LocalSplitting(Equations equations, double cellVolume, int order) {
    List<Noise> noises = equations.independentNoises();
    List<Noise> additive = noises.stream().filter(OrnsteinUhlenbeckFlow::takes).toList();
    SortedMap<Operator, Coefficient> growth = new TreeMap<>();
    SortedMap<Operator, Polynomial> rest = new TreeMap<>();
    List<Polynomial> rates = new ArrayList<>();
    List<Polynomial> damping = new ArrayList<>();
    for (Operator v : equations.variables()) {
      Polynomial rate = DiagonalFlow.rate(equations.drift(v), v);
      Polynomial decay = order > 2 ? rate.plus(rate.adjoint()).times(0.5) : Polynomial.ZERO;
      rate = rate.minus(decay);
      rest.put(
          v, equations.drift(v).minus(rate.times(Polynomial.of(v))).filter(m -> m.degree() != 1));
      if (additive.stream().anyMatch(noise -> !noise.on(v).isZero())) {
        Coefficient linear = rate.coefficient(Monomial.ONE);
        Coefficient real = linear.plus(linear.conjugate()).times(0.5);
        growth.put(v, real);
        rate = rate.minus(Polynomial.of(real));
      }
      if (!v.dagger()) {
        rates.add(rate);
        damping.add(decay.filter(m -> m.degree() == 0));
      }
    }

    List<PartialFlow> drift = new ArrayList<>(PairFlow.of(equations));
    PolynomialFlow remainder = new PolynomialFlow(rest, order);
    DiagonalFlow damped =
        new DiagonalFlow(equations.withoutDrift(), damping, List.of(), cellVolume);
    if (!damped.isIdle()) {
      drift.add(damped);
    }
    DiagonalFlow diagonal =
        new DiagonalFlow(
            equations, rates, noises.stream().filter(DiagonalFlow::takes).toList(), cellVolume);
    if (!diagonal.isIdle()) {
      drift.add(diagonal);
    }
    if (!rest.isEmpty()) {
      // A pump alone is cheap, and goes outside.
      drift.add(
          rest.values().stream().allMatch(p -> p.degree() == 0) ? 0 : drift.size(), remainder);
    }
    DensityJumpFlows following = new DensityJumpFlows(equations, cellVolume);
    following.drift(order).ifPresent(drift::add);
    for (int i = 0; i < drift.size() - 1; i++) {
      before.add(part(drift.get(i)));
      after.add(0, part(drift.get(i)));
    }
    if (!drift.isEmpty()) {
      centre.add(part(drift.get(drift.size() - 1)));
    }
    if (!additive.isEmpty()) {
      centre.add(part(new OrnsteinUhlenbeckFlow(growth, additive, cellVolume)));
    }
    noises.stream()
        .filter(noise -> !DiagonalFlow.takes(noise) && !OrnsteinUhlenbeckFlow.takes(noise))
        .forEach(noise -> centre.add(part(new NoiseFlow(equations, noise, cellVolume))));
    following.noises().forEach(flow -> centre.add(part(flow)));
  }

  private Part part(PartialFlow flow) {
    channels += flow.channels();
    return new Part(flow, channels - flow.channels());
  }

  /** The noises of unit variance that a step takes at each site. */
  public int channels() {
    return channels;
  }

  /** Whether even steps differ from odd ones. */
  public boolean alternates() {
    return centre.size() > 1;
  }

  /** The parts before the centre take the time {@code first}, and those after it {@code second}. */
  public void apply(
      SiteFields fields, double first, double second, boolean even, IntFunction<Value> noise) {
    flows(first, second, even, noise).forEach(flow -> flow.accept(fields));
  }

  /** What {@link #apply} does in turn. */
  public List<Consumer<SiteFields>> flows(
      double first, double second, boolean even, IntFunction<Value> noise) {
    List<Part> inner = new ArrayList<>(centre);
    if (even) {
      Collections.reverse(inner);
    }
    List<Consumer<SiteFields>> flows = new ArrayList<>();
    before.forEach(part -> flows.add(part.over(first, noise)));
    inner.forEach(part -> flows.add(part.over(first + second, noise)));
    after.forEach(part -> flows.add(part.over(second, noise)));
    return flows;
  }
}
