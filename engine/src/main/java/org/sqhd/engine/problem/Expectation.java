package org.sqhd.engine.problem;

import java.util.List;
import org.sqhd.engine.model.Polynomial;

/** The quantum expectation value of a Hermitian operator. */
public sealed interface Expectation {
  /** The polynomials in the operator: that of the sites, then that of the modes, for each sum. */
  List<Polynomial> polynomials();

  /** ⟨A(x)⟩ at each site. */
  record Local(Polynomial operator) implements Expectation {
    @Override
    public List<Polynomial> polynomials() {
      return List.of(operator);
    }
  }

  /** ⟨A⟩. */
  record Mean(Sum operator) implements Expectation {
    @Override
    public List<Polynomial> polynomials() {
      return List.of(operator.sites, operator.modes);
    }
  }

  /** ⟨AB + BA⟩/2, for sums of products of at most two fields. */
  record Product(Sum left, Sum right) implements Expectation {
    @Override
    public List<Polynomial> polynomials() {
      return List.of(left.sites, left.modes, right.sites, right.modes);
    }
  }

  /**
   * Σ ΔV sites + Σ_k modes.
   *
   * @param modes a sum of terms a†b, in whose coefficients x, y and z stand for kx, ky and kz
   */
  record Sum(Polynomial sites, Polynomial modes) {
    public static Sum overSites(Polynomial density) {
      return new Sum(density, Polynomial.ZERO);
    }

    public static Sum overModes(Polynomial term) {
      return new Sum(Polynomial.ZERO, term);
    }

    public boolean isZero() {
      return sites.isZero() && modes.isZero();
    }
  }
}
