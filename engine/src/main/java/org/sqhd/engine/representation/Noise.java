package org.sqhd.engine.representation;

import java.util.Collections;
import java.util.SortedMap;
import java.util.TreeMap;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;

/**
 * One real white noise ξ, of variance 1/(ΔV Δt): each variable v gains sqrt(radicand) pattern(v) ξ
 * dt. The radicand does not depend on the variables that the noise drives.
 */
public record Noise(Polynomial radicand, SortedMap<Operator, Polynomial> pattern) {
  public Noise {
    pattern = new TreeMap<>(pattern);
    pattern.values().removeIf(Polynomial::isZero);
    pattern = Collections.unmodifiableSortedMap(pattern);
  }

  public Polynomial on(Operator variable) {
    return pattern.getOrDefault(variable, Polynomial.ZERO);
  }

  /** The conjugate noise, with ψ and ψ~ exchanged. */
  public Noise adjoint() {
    SortedMap<Operator, Polynomial> adjoint = new TreeMap<>();
    pattern.forEach((variable, part) -> adjoint.put(variable.adjoint(), part.adjoint()));
    return new Noise(radicand.adjoint(), adjoint);
  }
}
