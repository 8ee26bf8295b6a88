package org.sqhd.engine.mps;

import java.util.function.IntToDoubleFunction;
import org.sqhd.engine.mps.kernel.Matrix;

/**
 * An operator on one site: |n⟩ goes to element(n) |n + atoms⟩.
 *
 * @param atoms how many it adds
 */
record Operator(int atoms, IntToDoubleFunction element) {
  static final Operator ONE = new Operator(0, n -> 1);
  static final Operator NUMBER = new Operator(0, n -> n);
  static final Operator PAIRS = new Operator(0, n -> n * (n - 1.0));
  static final Operator CREATE = new Operator(1, n -> Math.sqrt(n + 1.0));
  static final Operator DESTROY = new Operator(-1, Math::sqrt);

  /** The product in which {@code first} acts first. */
  Operator after(Operator first) {
    return new Operator(
        atoms + first.atoms,
        n ->
            n + first.atoms < 0
                ? 0
                : element.applyAsDouble(n + first.atoms) * first.element.applyAsDouble(n));
  }

  /** ⟨s|O|s'⟩ among a site's states. */
  Matrix in(Matrix basis) {
    Matrix fock = new Matrix(basis.cols, basis.cols);
    for (int n = Math.max(0, -atoms); n < basis.cols && n + atoms < basis.cols; n++) {
      fock.re[(n + atoms) * basis.cols + n] = element.applyAsDouble(n);
    }
    return basis.times(fock).times(basis.adjoint());
  }
}
