package org.sqhd.engine.observable;

import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.state.MeanField;

/**
 * One trajectory at one sample time, as a method presents it: numbers whose means over trajectories
 * are normally ordered expectation values. Arrays are valid until the next call of the same method.
 */
public interface Reading {
  /** ⟨Ψ†Ψ⟩. */
  double[] density();

  /** (ħ/m) Im⟨Ψ† ∂Ψ⟩ along an axis. */
  double[] current(int axis);

  /** ⟨H⟩. */
  double energy();

  /** The atoms in each of the kinetic term's modes. */
  double[] occupations();

  /** The numerator of g1. */
  PairForm g1();

  /** The numerator of g2. */
  PairForm g2();

  /** The density that normalises g1 and g2. */
  double[] normaliser();

  /**
   * (ħ/m) ∂S along an axis. Asked only of a method whose flow is {@link Estimators.Flow#DIRECT}.
   */
  double[] velocity(int axis);

  /** S, continuous in time; where the flow is not direct, the mean field's. */
  double[] phase();

  /** ⟨Ψ⟩. Asked only of a method whose flow is {@link Estimators.Flow#FROM_FIELD}. */
  ComplexField amplitude();

  /** The classical solution that the trajectory fluctuates about. */
  MeanField meanField();

  /** The atoms that a linear theory has added to its undepleted condensate; else 0. */
  double depletion();
}
