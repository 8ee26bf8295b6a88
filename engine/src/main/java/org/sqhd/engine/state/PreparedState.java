package org.sqhd.engine.state;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.state.field.Resolution;
import org.sqhd.engine.state.sampler.StateSampler;

/**
 * The initial state on the lattice.
 *
 * @param meanFields ⟨Ψ⟩ of each component
 * @param sampler makes one for each worker
 * @param coherent whether it is the coherent state of the mean fields, and nothing more
 * @param densities of each component, fluctuations included as far as they are cheaply known: a
 *     scale. A single mode has no position, and its density is 0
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
  /** Throws an {@link ObjectionException} if the state does not exist or cannot be found. */
  public static PreparedState of(Problem problem, Preparation preparation) {
    return preparation.once(
        PreparedState.class,
        List.of(problem.method(), problem.lattice(), problem.model(), problem.initial()),
        () -> new StateBuilder(problem, preparation).build());
  }

  /** The first component's, for the methods that take only one. */
  public MeanField meanField() {
    return meanFields.get(0);
  }

  /** The total density. */
  public double[] density() {
    double[] total = new double[densities.get(0).length];
    for (double[] density : densities) {
      for (int site = 0; site < total.length; site++) {
        total[site] += density[site];
      }
    }
    return total;
  }

  public double peakDensity() {
    double[] total = densities.size() == 1 ? densities.get(0) : density();
    double peak = total[0];
    for (double value : total) {
      peak = value > peak ? value : peak;
    }
    return peak;
  }
}
