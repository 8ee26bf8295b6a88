package org.sqhd.engine.term;

import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.sqhd.engine.formula.Interval;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.lattice.ComplexField;

/**
 * All of one kind of term in a model, on a lattice. The kinetic energy is no term: it belongs to
 * each component. Threads may share it.
 */
public sealed interface EnergyTerm
    permits EnergyTerm.OneBody, EnergyTerm.Interaction, SumOverSites {
  /** The most field operators in a product; for what is no polynomial, the like of it. */
  int degree();

  /** Whether no translation changes it. */
  boolean uniform();

  boolean usesTime();

  /** Its mean at a time, in any state. */
  <S> ToDoubleFunction<S> mean(Means<S> means, double time);

  /** How it moves the fields, and with them their fluctuations. */
  FlowForm flow();

  Rate rate();

  <E> void print(Printer<E> out);

  /** Σ ΔV ψ† A ψ over all components, for a Hermitian A: Aψ is the gradient, and A the Hessian. */
  non-sealed interface OneBody extends EnergyTerm {
    /** A among some components at t = 0, for one thread; empty if that is 0. */
    Optional<Action> newAction(int[] components);

    @Override
    default int degree() {
      return 2;
    }
  }

  /** Any other term. Its derivatives are those at t = 0, by the fields of some components. */
  non-sealed interface Interaction extends EnergyTerm {
    Gradient newGradient(int[] components, ParallelLoop threads);

    /** {@code fields} has every component's. */
    void addHessian(ComplexField[] fields, int[] components, HessianParts parts);
  }

  /** A linear operator on the fields of some components. */
  interface Action {
    /** out += A fields. */
    void add(ComplexField[] fields, ComplexField[] out);

    /** A bound on its eigenvalues' moduli. */
    double bound();
  }

  /** A term's mean-field energy and its ∂/∂ψ*, both over ΔV, from every component's field. */
  @FunctionalInterface
  interface Gradient {
    /** Does what needs the whole of new fields. */
    default void prepare(ComplexField[] fields) {}

    /**
     * Adds to the slopes on a range of sites, and returns its energy. Threads take other ranges.
     */
    double add(ComplexField[] fields, ComplexField[] slopes, int from, int to);
  }

  /** A bound on how fast a term turns or moves the gas, in radians for each unit of time. */
  @FunctionalInterface
  interface Rate {
    /** Where {@code box} holds x, y, z and t, and the components have these densities. */
    double in(Interval[] box, double[] densities);
  }
}
