package org.sqhd.engine.scheme;

import org.sqhd.engine.lattice.ComplexField;

/**
 * A real-linear flow with additive noise, for one worker.
 *
 * <p>The linear theories split into two such fields that never mix: δψ = a + ic and δψ~ = conj(a) +
 * i conj(c). Both obey the mean field's linearised equations, and differ in their noise. In
 * hydrodynamic variables a = Ψ0 (Re δρ/2ρ0 + i Re δS), and c is the same of the imaginary parts.
 */
public interface LinearFlow {
  /** The noises a site that a step of a, or of c, takes. */
  int channels();

  /** Of a field for each component. */
  void kinetic(double[][] fields, int step, KineticSpan span);

  /** Moves on to a step's local flow. Steps come in order, and may begin again at 1. */
  void prepare(int step);

  /**
   * Takes that local flow.
   *
   * @param part 0 for a, and 1 for c
   * @param noise laid out [channel][site][lane]
   */
  void local(double[][] fields, int part, double[] noise);

  /** Changes between what the flow stores and values at the sites. It is its own inverse. */
  default void changeBasis(ComplexField field) {}
}
