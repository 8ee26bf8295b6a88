package org.sqhd.engine.scheme.flow;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.sqhd.engine.formula.ConstantPart;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.numerics.fourier.Dispersion;
import org.sqhd.engine.representation.Equations;
import org.sqhd.engine.representation.Noise;
import org.sqhd.engine.scheme.stage.ModeTerms;
import org.sqhd.engine.scheme.stage.StageEquations;
import org.sqhd.engine.scheme.stage.Transport;

/**
 * A stage's local equations in two parts. The first is uniform, constant and linear,
 *
 * <pre>
 * dv = (M v + p) dt + B dW,
 * </pre>
 *
 * and all schemes but Strang's take it exactly, with the kinetic energy.
 *
 * @param exact detunings, Rabi couplings, squeezing, pumps, one-body loss and additive noise, with
 *     numbers for coefficients. It is empty in imaginary time
 * @param remainder all else, with the model's non-local, rotation and density terms
 */
public record LinearPart(Equations exact, Equations remainder) {
  /** Whatever the stage's stepper. */
  public static LinearPart of(StageEquations stage) {
    Equations all = stage.equations();
    // Beneath a cutoff, components that move differently keep different modes.
    boolean oneBand =
        stage.cutoff() == Double.POSITIVE_INFINITY
            || stage.model().components().stream().map(KineticFlow.Motion::of).distinct().count()
                == 1;
    if (stage.imaginary() || !oneBand) {
      return none(all);
    }
    List<Noise> additive = all.noises().stream().filter(LinearPart::additive).toList();
    // An absorber's noise and damping keep the vacuum only if they act together.
    boolean withNoise = additive.stream().allMatch(LinearPart::constant);
    // A uniform pump is no one standing wave.
    boolean withPump = stage.lattice().boundary() != Boundary.WALLS;
    double start = stage.time().start(stage.stage());
    List<Polynomial> exact = new ArrayList<>();
    List<Polynomial> rest = new ArrayList<>();
    for (int c = 0; c < all.components(); c++) {
      Polynomial taken = Polynomial.ZERO;
      Polynomial left = Polynomial.ZERO;
      for (Map.Entry<Monomial, Coefficient> term : all.drift().get(c).terms().entrySet()) {
        Monomial product = term.getKey();
        boolean linear = product.degree() == 1 || (product.degree() == 0 && withPump);
        boolean damps = withNoise || !product.equals(Monomial.of(Operator.field(c)));
        for (Map.Entry<Formula, Complex> part : term.getValue().parts().entrySet()) {
          Complex factor = part.getValue();
          Complex split =
              !linear ? Complex.ZERO : damps ? factor : new Complex(0, factor.getImaginary());
          ConstantPart constant = ConstantPart.of(part.getKey(), start);
          taken = taken.plus(term(product, Formula.of(constant.value()), split));
          left =
              left.plus(term(product, constant.rest(), split))
                  .plus(term(product, part.getKey(), factor.subtract(split)));
        }
      }
      exact.add(taken);
      rest.add(left);
    }
    List<Noise> noises = withNoise ? additive : List.of();
    return new LinearPart(
        all.with(exact, noises),
        all.with(rest, all.noises().stream().filter(noise -> !noises.contains(noise)).toList()));
  }

  /** What the stage's stepper takes apart. */
  public static LinearPart taken(StageEquations stage) {
    return stage.stepper().exactLinearPart()
            && (!keepsEachPhase(stage.equations()) || new Transport(stage).couples())
        ? of(stage)
        : none(stage.equations());
  }

  static LinearPart none(Equations all) {
    return new LinearPart(
        all.with(Collections.nCopies(all.components(), Polynomial.ZERO), List.of()), all);
  }

  /**
   * Whether nothing depends on any component's phase. Detunings then commute with all else, and the
   * local flow is exact in them and in the loss as it is.
   */
  private static boolean keepsEachPhase(Equations all) {
    for (int c = 0; c < all.components(); c++) {
      Operator field = Operator.field(c);
      if (!all.drift(field).terms().keySet().stream()
          .allMatch(product -> product.power(field) > 0 && product.without(field).diagonal())) {
        return false;
      }
    }
    return all.model().jumps().stream()
        .map(jump -> jump.operator().terms().keySet())
        .allMatch(
            products -> products.size() == 1 || products.stream().allMatch(Monomial::diagonal));
  }

  /** Whether it joins the kinetic flow, as a matrix for each mode. Noise stays at the sites. */
  public boolean byMode(StageEquations stage) {
    return exact.noises().isEmpty()
        && stage.cutoff() == Double.POSITIVE_INFINITY
        && !exact.response().usesTime()
        && !commutesWithKinetic(stage);
  }

  /** Whether it is instead the outermost part of the local flow, next to the kinetic one. */
  public boolean atSites(StageEquations stage) {
    boolean empty = exact.noises().isEmpty() && exact.drift().stream().allMatch(Polynomial::isZero);
    return !empty && !byMode(stage);
  }

  private boolean commutesWithKinetic(StageEquations stage) {
    IntFunction<double[]> energies = c -> Dispersion.energies(stage.lattice(), stage.model(), c);
    IntFunction<KineticFlow.Motion> motion = c -> KineticFlow.Motion.of(stage.model().component(c));
    ModeTerms more = new Transport(stage).steady;
    IntFunction<List<Formula>> own = c -> List.of(more.level(c), more.loss().get(c));
    for (int c = 0; c < exact.components(); c++) {
      Operator field = Operator.field(c);
      boolean free = own.apply(c).stream().allMatch(formula -> formula.is(0));
      if ((more.couples() && !exact.drift(field).isZero())
          || (!pump(field).isZero() && (!free || energies.apply(c)[0] != 0))) {
        return false;
      }
      for (Operator w : exact.drift(field).operators()) {
        int other = w.component();
        boolean alike =
            motion.apply(c).equals(motion.apply(other))
                || Arrays.equals(energies.apply(c), energies.apply(other));
        if (!alike
            || !own.apply(c).equals(own.apply(other))
            || (w.dagger() && (!free || Arrays.stream(energies.apply(c)).anyMatch(e -> e != 0)))) {
          return false;
        }
      }
    }
    return true;
  }

  /** Whether some ψ† drives a ψ. */
  boolean squeezes() {
    return exact.drift().stream()
        .flatMap(drift -> drift.operators().stream())
        .anyMatch(Operator::dagger);
  }

  /** Whether p is not 0. */
  boolean pumps() {
    return exact.drift().stream().anyMatch(drift -> !drift.coefficient(Monomial.ONE).isZero());
  }

  private static Polynomial term(Monomial product, Formula formula, Complex factor) {
    return Polynomial.of(product, Coefficient.of(formula, factor));
  }

  private static Stream<Polynomial> factors(Noise noise) {
    return Stream.concat(Stream.of(noise.radicand()), noise.pattern().values().stream());
  }

  private static boolean additive(Noise noise) {
    return factors(noise).allMatch(factor -> factor.degree() == 0);
  }

  private static boolean constant(Noise noise) {
    return factors(noise)
        .map(factor -> factor.coefficient(Monomial.ONE))
        .noneMatch(factor -> factor.usesPosition() || factor.usesTime());
  }

  /** The entry of M by which w drives v. */
  public Complex rate(Operator v, Operator w) {
    return exact.drift(v).coefficient(Monomial.of(w)).at(0, 0, 0, 0);
  }

  /** The entry of p. */
  public Complex pump(Operator v) {
    return exact.drift(v).coefficient(Monomial.ONE).at(0, 0, 0, 0);
  }
}
