package org.sqhd.engine.ensemble;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.apache.commons.rng.UniformRandomProvider;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.noise.RandomStream;
import org.sqhd.engine.noise.WhiteNoise;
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
 * @param meanFields of each component, by sample
 * @param potentialAt V at each site, by sample
 */
public record Discretisation(
    Problem problem,
    Kernel kernel,
    PreparedState initial,
    Supplier<StepTable> potential,
    IntFunction<List<MeanField>> meanFields,
    IntFunction<double[]> potentialAt) {

  public static Discretisation of(Problem problem, Kernel kernel, PreparedState initial) {
    Supplier<StepTable> potential = PotentialFlow.tables(problem);
    Formula trap = problem.gas().potential();
    Map<Integer, double[]> known = new ConcurrentHashMap<>();
    return new Discretisation(
        problem,
        kernel,
        initial,
        potential,
        new MeanFieldHistory(problem, initial.meanFields(), potential.get()),
        sample ->
            known.computeIfAbsent(
                trap.usesTime() ? sample : 0,
                s -> problem.lattice().sample(trap.profileAt(problem.time().sampleTime(s)))));
  }

  /** The same at half the time step. */
  public Discretisation refined() {
    return of(problem.withTime(problem.time().refined()), kernel, initial);
  }

  public Discretisation withMeanFields(IntFunction<List<MeanField>> other) {
    return new Discretisation(problem, kernel, initial, potential, other, potentialAt);
  }

  public int sites() {
    return problem.lattice().sites();
  }

  public WhiteNoise newNoise(int channel) {
    return new WhiteNoise(kernel, sites(), problem.ensemble().seed(), channel);
  }

  /** The random numbers of a trajectory's initial state. */
  public UniformRandomProvider initialRandom(long trajectory) {
    return RandomStream.INITIAL_STATE.open(problem.ensemble().seed(), trajectory);
  }
}
