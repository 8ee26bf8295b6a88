package org.sqhd.engine.observable.operator;

/**
 * Numbers whose means over trajectories are the expectation values that an energy needs. Arrays are
 * valid until the next call of the same method.
 */
public interface LocalMoments {
  /** ⟨A(x)⟩ for a Hermitian A. */
  double[] mean(LocalOperator operator);

  /** ⟨:ρ(x)ρ(x'):⟩ for the density of those components together. */
  PairForm densityPairs(int[] components);
}
