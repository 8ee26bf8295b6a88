package org.sqhd.engine.state;

import java.util.Arrays;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Problem;

/**
 * The initial state on the lattice: a mean field, and any classical fluctuations of its P function.
 *
 * @param density the mean density of both together
 * @param diagnostics figures for the summary, such as a ground state's residual
 */
public record PreparedState(
    MeanField meanField,
    Supplier<Fluctuations> fluctuations,
    double[] density,
    Resolution resolution,
    Map<String, Double> diagnostics) {

  /** One worker's source of thermal noise. */
  @FunctionalInterface
  public interface Fluctuations {
    Fluctuations NONE = (random, field) -> {};

    /** Adds one draw from the P function to the field. */
    void addTo(UniformRandomProvider random, ComplexField field);
  }

  /** Throws an {@link ObjectionException} if the state does not exist or cannot be found. */
  public static PreparedState of(Problem problem) {
    Lattice lattice = problem.lattice();
    if (problem.initial() instanceof InitialState.Coherent coherent) {
      double[] phase = lattice.sample(coherent.phase());
      return coherent(
          problem, ComplexField.madelung(coherent.densityOn(lattice), phase), phase, Map.of());
    }
    if (problem.initial() instanceof InitialState.GroundState trap) {
      GroundState ground =
          GroundState.of(
              problem, trap.potential(), trap.particles(), "initial.ground-state.potential");
      double[] phase = lattice.sample(trap.phase());
      ComplexField field = ComplexField.zeros(phase.length);
      Arrays.setAll(field.re(), site -> ground.amplitude()[site] * FastMath.cos(phase[site]));
      Arrays.setAll(field.im(), site -> ground.amplitude()[site] * FastMath.sin(phase[site]));
      return coherent(
          problem,
          field,
          phase,
          Map.of(
              "chemical_potential",
              ground.chemicalPotential(),
              "ground_state_residual",
              ground.residual()));
    }
    return ThermalState.of(problem, (InitialState.Thermal) problem.initial());
  }

  /** The coherent state of a field with that phase. */
  private static PreparedState coherent(
      Problem problem, ComplexField field, double[] phase, Map<String, Double> diagnostics) {
    MeanField mean = MeanField.of(problem.lattice(), field, phase, problem.gas().coupling().at(0));
    return new PreparedState(
        mean, () -> Fluctuations.NONE, mean.density(), mean.resolution(), diagnostics);
  }

  public double peakDensity() {
    return Arrays.stream(density).max().orElse(0);
  }
}
