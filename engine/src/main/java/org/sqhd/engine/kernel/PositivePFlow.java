package org.sqhd.engine.kernel;

/** The local flow of positive-P on ψ = Ψ and φ = conj(Ψ~). Not for use by two threads at once. */
public interface PositivePFlow {
  /** Returns a bit for each lane in which |ρ| was above the spike density, or not a number. */
  int apply(double[] psi, double[] phi, double[] eta1, double[] eta2, PositivePStep step);
}
