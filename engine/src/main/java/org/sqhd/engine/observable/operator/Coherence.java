package org.sqhd.engine.observable.operator;

import java.util.List;
import org.sqhd.engine.lattice.ComplexField;

/** A term of ⟨Ψ†(x)Ψ(x')⟩: the Hermitian part of weight × conj(left(x)) × right(x'). */
public record Coherence(double weight, ComplexField left, ComplexField right) {
  /** Plain products, not made Hermitian, that add up to this term. */
  public List<Coherence> halves() {
    return left.equals(right)
        ? List.of(this)
        : List.of(new Coherence(weight / 2, left, right), new Coherence(weight / 2, right, left));
  }
}
