package org.sqhd.engine.ensemble;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.noise.WhiteNoise;
import org.sqhd.engine.problem.Potential;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.splitting.MeanFieldHistory;
import org.sqhd.engine.splitting.PotentialFlow;
import org.sqhd.engine.splitting.StepTable;
import org.sqhd.engine.state.MeanField;
import org.sqhd.engine.state.PreparedState;

/**
 * What all trajectories of a problem share, at one time step.
 *
 * @param potential a worker's table of {@link PotentialFlow}
 * @param meanField by sample
 * @param potentialAt V at each site, by sample
 */
public record Setting(
    Problem problem,
    Kernel kernel,
    PreparedState initial,
    Supplier<StepTable> potential,
    IntFunction<MeanField> meanField,
    IntFunction<double[]> potentialAt) {

  public static Setting of(Problem problem, Kernel kernel, PreparedState initial) {
    Supplier<StepTable> potential = PotentialFlow.tables(problem);
    Potential trap = problem.gas().potential();
    Map<Integer, double[]> known = new ConcurrentHashMap<>();
    return new Setting(
        problem,
        kernel,
        initial,
        potential,
        new MeanFieldHistory(problem, initial.meanField(), potential.get()),
        sample ->
            known.computeIfAbsent(
                trap instanceof Potential.Driven ? sample : 0,
                s -> problem.lattice().sample(trap.at(problem.time().sampleTime(s)))));
  }

  /** The same at half the time step. */
  public Setting refined() {
    return of(problem.withTime(problem.time().refined()), kernel, initial);
  }

  public Setting withMeanField(IntFunction<MeanField> other) {
    return new Setting(problem, kernel, initial, potential, other, potentialAt);
  }

  public int sites() {
    return problem.lattice().sites();
  }

  public WhiteNoise newNoise(int channel) {
    return new WhiteNoise(kernel, sites(), problem.ensemble().seed(), channel);
  }
}
