package org.sqhd.engine.state;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.Preparation;

/**
 * The initial state on the lattice.
 *
 * @param meanFields ⟨Ψ⟩ of each component
 * @param sampler makes one for each worker
 * @param coherent whether it is the coherent state of the mean fields, and nothing more
 * @param densities of each component, fluctuations included
 * @param diagnostics figures for the summary, such as a ground state's residual
 */
public record PreparedState(
    List<MeanField> meanFields,
    Supplier<StateSampler> sampler,
    boolean coherent,
    List<double[]> densities,
    Resolution resolution,
    Map<String, Double> diagnostics,
    List<Warning> warnings) {
  /** One component's share of a product state. */
  record Part(
      MeanField meanField,
      Supplier<CoherentMixture.Fluctuations> fluctuations,
      double[] density,
      Resolution resolution,
      Map<String, Double> diagnostics) {}

  /** Throws an {@link ObjectionException} if the state does not exist or cannot be found. */
  public static PreparedState of(Problem problem, Preparation preparation) {
    List<Part> parts = problem.initial().stream().map(state -> part(problem, state)).toList();
    List<MeanField> means = parts.stream().map(Part::meanField).toList();
    Map<String, Double> diagnostics = new TreeMap<>();
    parts.forEach(part -> diagnostics.putAll(part.diagnostics()));
    return new PreparedState(
        means,
        () ->
            new CoherentMixture(
                problem.lattice(), means, parts.stream().map(p -> p.fluctuations().get()).toList()),
        problem.initial().stream().noneMatch(InitialState.Thermal.class::isInstance),
        parts.stream().map(Part::density).toList(),
        parts.stream().map(Part::resolution).reduce(Resolution::worst).orElseThrow(),
        diagnostics,
        List.of());
  }

  private static Part part(Problem problem, InitialState state) {
    Lattice lattice = problem.lattice();
    if (state instanceof InitialState.Coherent coherent) {
      double[] phase = lattice.sample(coherent.phase());
      return coherent(
          problem, ComplexField.madelung(coherent.densityOn(lattice), phase), phase, Map.of());
    }
    if (state instanceof InitialState.GroundState trap) {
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
    if (state instanceof InitialState.Thermal thermal) {
      return ThermalState.of(problem, thermal);
    }
    return coherent(
        problem, ComplexField.zeros(lattice.sites()), new double[lattice.sites()], Map.of());
  }

  /** The coherent state of a field with that phase. */
  private static Part coherent(
      Problem problem, ComplexField field, double[] phase, Map<String, Double> diagnostics) {
    MeanField mean = MeanField.of(problem.lattice(), field, phase);
    return new Part(
        mean,
        () -> CoherentMixture.Fluctuations.NONE,
        mean.density(),
        mean.resolution(),
        diagnostics);
  }

  /** The first component's, for the methods that take only one. */
  public MeanField meanField() {
    return meanFields.get(0);
  }

  /** The total density. */
  public double[] density() {
    double[] total = new double[densities.get(0).length];
    densities.forEach(density -> Arrays.setAll(total, site -> total[site] + density[site]));
    return total;
  }

  public double peakDensity() {
    return Arrays.stream(density()).max().orElse(0);
  }
}
