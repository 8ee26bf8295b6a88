package org.sqhd.engine.state;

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

  public static PreparedState of(Problem problem) {
    if (problem.initial() instanceof InitialState.Coherent coherent) {
      Lattice lattice = problem.lattice();
      double[] phase = lattice.sample(coherent.phase());
      return coherent(problem, ComplexField.madelung(coherent.densityOn(lattice), phase), phase, Map.of());
    }
    throw new IllegalArgumentException("only coherent states can be prepared");
  }

  /** The coherent state of a field with that phase. */
  static PreparedState coherent(
      Problem problem, ComplexField field, double[] phase, Map<String, Double> diagnostics) {
    MeanField mean = MeanField.of(problem.lattice(), field, phase, problem.gas().coupling().at(0));
    return new PreparedState(
        mean, () -> Fluctuations.NONE, mean.density(), mean.resolution(), diagnostics);
  }

  public double peakDensity() {
    return Arrays.stream(density).max().orElse(0);
  }
}
