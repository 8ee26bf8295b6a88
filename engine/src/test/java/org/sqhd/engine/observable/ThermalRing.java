package org.sqhd.engine.observable;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.problem.Expectation;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Measure;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.testing.Case;

/** An ideal thermal gas on a ring of unit spacing, whose moments follow from its occupations. */
final class ThermalRing {
  static final int SITES = 6;
  private static final double TEMPERATURE = 8;
  private static final double MU = -0.4;

  private ThermalRing() {}

  static Case of(Method method) {
    return Case.ring(SITES, SITES)
        .method(method)
        .initial(new InitialState.Thermal(TEMPERATURE, MU))
        .time(0.1, 1, 1);
  }

  /** The atoms in the mode with that many waves round the ring. */
  static double occupation(int waves) {
    double k = 2 * Math.PI * (Math.floorMod(waves + SITES / 2, SITES) - SITES / 2) / SITES;
    return 1 / Math.expm1((k * k / 2 - MU) / TEMPERATURE);
  }

  static double sum(IntToDoubleFunction ofMode) {
    return IntStream.range(0, SITES).mapToDouble(ofMode).sum();
  }

  static double atoms() {
    return sum(ThermalRing::occupation);
  }

  static double g1(int separation) {
    return sum(m -> occupation(m) * Math.cos(2 * Math.PI * m * separation / SITES)) / atoms();
  }

  static double g2(int separation) {
    return 1 + g1(separation) * g1(separation);
  }

  static double structureFactor(int waves) {
    return 1 + sum(m -> occupation(m) * occupation(m + waves)) / atoms();
  }

  /** Values at rising wavenumbers or separations. */
  static double[] rising(IntToDoubleFunction value) {
    return IntStream.range(-SITES / 2, SITES / 2).mapToDouble(value).toArray();
  }

  /** variance(N)/mean(N), which is the structure factor at k = 0. */
  static Measure fano() {
    Expectation.Sum n = Expectation.Sum.overSites(Polynomial.density(0));
    Formula mean = new Formula.Argument(1);
    Formula variance = new Formula.Argument(0).minus(mean.times(mean));
    return Measure.of(
        "fano", variance.over(mean), new Expectation.Product(n, n), new Expectation.Mean(n));
  }
}
