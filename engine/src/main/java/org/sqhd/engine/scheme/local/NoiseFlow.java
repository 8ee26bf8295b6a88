package org.sqhd.engine.scheme.local;

import java.util.function.IntFunction;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.representation.Equations;
import org.sqhd.engine.representation.Noise;

/**
 * One noise alone, dv = P_v dw with ⟨dw²⟩ = s dt/Δt, by the weak Itô-Taylor step of second order:
 *
 * <pre>
 * v ← v + P w + (P·∂P)(w² - s)/2 + (PP:∂∂P) s w/4.
 * </pre>
 *
 * It is exact where the pattern does not depend on what it drives.
 */
record NoiseFlow(Equations equations, Noise noise, double cellVolume) implements PartialFlow {
  @Override
  public int channels() {
    return 1;
  }

  @Override
  public void apply(SiteFields fields, double dt, IntFunction<Value> draws) {
    SiteFields start = fields.copy();
    ComplexValue variance = start.of(noise.radicand().times(dt / cellVolume));
    ComplexValue w = start.root(variance).times(draws.apply(0));
    noise
        .pattern()
        .forEach(
            (v, pattern) -> {
              Polynomial slope = along(pattern);
              Polynomial curvature =
                  Polynomial.sum(
                      pattern.operators().stream()
                          .map(
                              u ->
                                  equations.pattern(noise, u).times(along(pattern.derivative(u)))));
              fields.set(
                  v,
                  start
                      .get(v)
                      .plus(start.of(pattern).times(w))
                      .plus(start.of(slope).times(w.times(w).minus(variance).times(0.5)))
                      .plus(start.of(curvature).times(variance.times(0.25).times(w))));
            });
  }

  /** P·∂f. */
  private Polynomial along(Polynomial f) {
    return Polynomial.sum(
        f.operators().stream().map(u -> equations.pattern(noise, u).times(f.derivative(u))));
  }
}
