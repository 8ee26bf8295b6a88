package org.sqhd.engine.term;

import java.util.function.ToDoubleFunction;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Polynomial;

/** A term that is Σ ΔV of a polynomial, whose fields may stand at other sites. */
sealed interface SumOverSites extends EnergyTerm permits PolynomialTerm, HoppingTerm {
  Polynomial density();

  @Override
  default boolean uniform() {
    return density().terms().values().stream().noneMatch(Coefficient::usesPosition);
  }

  @Override
  default boolean usesTime() {
    return density().usesTime();
  }

  @Override
  default <S> ToDoubleFunction<S> mean(Means<S> means, double time) {
    return means.of(density(), time);
  }
}
