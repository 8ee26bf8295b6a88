package org.sqhd.app.equations;

import java.util.List;
import java.util.stream.Stream;

/** A sentence, and the equations that it introduces. */
public record Paragraph(String text, List<Notation> equations) {
  private static final Notation WHITE_NOISE =
      Template.of("⟨ξ_j(x, t) ξ_l(x′, t′)⟩ = δ_{jl} δ(x - x′) δ(t - t′)");

  /** Stochastic equations, and what their noises are. */
  static Paragraph noisy(String name, List<Notation> equations) {
    return new Paragraph(
        name + ", in Itô's sense, with real white noises ξ:",
        Stream.concat(equations.stream(), Stream.of(WHITE_NOISE)).toList());
  }
}
