package org.sqhd.engine.scheme.local;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.representation.Equations;
import org.sqhd.engine.representation.Noise;

/**
 * The terms that only multiply a field: dv = v (f(n) dt + Σ b dW), with f a function of the
 * densities. They are potentials, contact terms, losses and their multiplicative noises.
 *
 * <pre>
 * v ← v exp((f(n') - Σ b²/2) Δt + Σ b ΔW),
 * </pre>
 *
 * where n' is the density in the middle of the step, noise included. That is exact where the
 * densities are conserved, and of weak second order elsewhere.
 *
 * @param rates f of each component's ψ, but for the model's function of the densities
 * @param noises those whose pattern is a number times each variable
 */
record DiagonalFlow(
    Equations equations, List<Polynomial> rates, List<Noise> noises, double cellVolume)
    implements PartialFlow {
  /** A constant exponent below this joins the part that varies, which saves a product. */
  private static final double SMALL = 0.05;

  static boolean takes(Noise noise) {
    return noise.radicand().degree() == 0
        && noise.pattern().entrySet().stream()
            .allMatch(
                part ->
                    part.getValue().terms().keySet().equals(Set.of(Monomial.of(part.getKey()))));
  }

  /** The part of a field's drift that is the field times a product of densities, over the field. */
  static Polynomial rate(Polynomial drift, Operator field) {
    return Polynomial.sum(
        drift.terms().entrySet().stream()
            .filter(
                term -> term.getKey().power(field) > 0 && term.getKey().without(field).diagonal())
            .map(term -> Polynomial.of(term.getKey().without(field), term.getValue())));
  }

  boolean isIdle() {
    return noises.isEmpty()
        && rates.stream().allMatch(Polynomial::isZero)
        && equations.densityPotentials().stream().allMatch(potential -> potential.is(0));
  }

  @Override
  public int channels() {
    return noises.size();
  }

  @Override
  public void apply(SiteFields fields, double dt, IntFunction<Value> noise) {
    List<ComplexValue> middle =
        IntStream.range(0, rates.size())
            .mapToObj(c -> middleDensity(fields, c, dt, noise))
            .toList();
    for (Operator v : equations.variables()) {
      Polynomial rate = v.dagger() ? rates.get(v.component()).adjoint() : rates.get(v.component());
      ComplexValue fixed =
          fields.of(rate.coefficient(Monomial.ONE).plus(covariance(v, v).times(-0.5)).times(dt));
      ComplexValue varying =
          fields
              .of(rate.filter(m -> m.degree() > 0).times(dt), middle::get)
              .plus(densityTerm(fields, equations.response().times(dt), v.component(), middle::get))
              .plus(kick(fields, k -> factor(k, v), dt, noise));
      ComplexValue value = fields.get(v);
      fields.set(
          v,
          Math.abs(fixed.re().constant()) + Math.abs(fixed.im().constant()) < SMALL
                  && !varying.im().isZero()
              ? value
                  .times(
                      varying.plus(new ComplexValue(fields.graph().constant(0), fixed.im())).exp())
                  .times(fixed.re().exp())
              : value.times(fixed.exp()).times(varying.exp()));
    }
  }

  /** Half a step of dn = n (growth dt + noise): exact in the linear growth, else Euler's. */
  private ComplexValue middleDensity(
      SiteFields fields, int component, double dt, IntFunction<Value> noise) {
    Operator v = Operator.field(component);
    Polynomial growth = rates.get(component).plus(rates.get(component).adjoint()).times(dt / 2);
    Coefficient linear =
        growth.coefficient(Monomial.ONE).plus(covariance(v, v.adjoint()).times(dt / 2));
    Coefficient response =
        equations.response().plus(equations.response().conjugate()).times(dt / 2);
    ComplexValue change =
        fields
            .of(growth.filter(m -> m.degree() > 0))
            .plus(densityTerm(fields, response, component, fields::density))
            .plus(
                kick(fields, k -> factor(k, v).plus(factor(k, v.adjoint())).times(0.5), dt, noise));
    ComplexValue density = fields.density(component).times(fields.of(linear).exp());
    return density.plus(density.times(change));
  }

  /** The densities are kept above 0, where n^-1/2 or log n would give no number. */
  private ComplexValue densityTerm(
      SiteFields fields, Coefficient scale, int component, IntFunction<ComplexValue> densities) {
    Formula potential = equations.densityPotentials().get(component);
    if (potential.is(0)) {
      return fields.zero();
    }
    List<Value> arguments =
        IntStream.range(0, rates.size())
            .mapToObj(c -> densities.apply(c).re().plus(Double.MIN_NORMAL))
            .toList();
    return fields.of(scale).times(fields.graph().of(potential, arguments));
  }

  /** Σ b ΔW. */
  private ComplexValue kick(
      SiteFields fields, Function<Noise, Coefficient> b, double dt, IntFunction<Value> noise) {
    ComplexValue sum = fields.zero();
    for (int k = 0; k < noises.size(); k++) {
      ComplexValue width = fields.root(fields.of(noises.get(k).radicand().times(dt / cellVolume)));
      sum = sum.plus(width.times(fields.of(b.apply(noises.get(k)))).times(noise.apply(k)));
    }
    return sum;
  }

  /** Σ b_v b_w, per unit time. */
  private Coefficient covariance(Operator v, Operator w) {
    return noises.stream()
        .map(k -> k.radicand().coefficient(Monomial.ONE).times(factor(k, v)).times(factor(k, w)))
        .reduce(Coefficient.ZERO, Coefficient::plus)
        .times(1 / cellVolume);
  }

  private Coefficient factor(Noise noise, Operator v) {
    return equations.pattern(noise, v).coefficient(Monomial.of(v));
  }
}
