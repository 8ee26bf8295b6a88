package org.sqhd.engine.method.linear;

import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.observable.OneBody;
import org.sqhd.engine.problem.ObjectionException;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.splitting.SampleHistory;
import org.sqhd.engine.splitting.Splitting;
import org.sqhd.engine.state.MeanField;
import org.sqhd.engine.state.Resolution;
import org.sqhd.engine.state.UnwoundPhase;
import org.sqhd.engine.watch.FieldWatch;

/** The noiseless part of a gas near equilibrium, at each sample. Safe to share between threads. */
final class Perturbation {
  private static final Kernel KERNEL = ScalarKernel.INSTANCE;

  /** Below this share of its peak, Ψ_eq is within the ground state's residual of zero. */
  private static final double VANISHING_AMPLITUDE = 1e-9;

  /**
   * The mean at one sample. Its density is ρ_eq + δρ, which a large perturbation takes below zero.
   *
   * @param energy of the equilibrium and the perturbation together
   */
  record State(MeanField meanField, double energy) {}

  private final Problem problem;
  private final Equilibrium equilibrium;
  private final LinearFlow flow;
  private final OneBody oneBody;
  private final UnwoundPhase unwound;
  private final double[] inverseAmplitude;
  private final double[] startField;
  private final MeanField start;
  private final double[] silence;
  private final SampleHistory<State> samples = new SampleHistory<>(Walk::new);

  Perturbation(Discretisation discretisation, Equilibrium equilibrium) {
    problem = discretisation.problem();
    this.equilibrium = equilibrium;
    flow = equilibrium.flow(KERNEL);
    oneBody = new OneBody(problem.lattice(), problem.model(), 0);
    start = discretisation.initial().meanField();
    unwound = UnwoundPhase.of(problem.lattice(), start.phase());
    if (unwound.wavenumberSquared() > 0 && !NearEquilibrium.uniform(problem)) {
      throw new ObjectionException(
          "initial.phase",
          "winds round the ring, and in a potential that flow is not near the static equilibrium;"
              + " use lsqhd");
    }
    double[] amplitude = equilibrium.amplitude();
    double floor = VANISHING_AMPLITUDE * Arrays.stream(amplitude).max().orElseThrow();
    inverseAmplitude = Arrays.stream(amplitude).map(x -> Math.abs(x) > floor ? 1 / x : 0).toArray();
    ComplexField a = ComplexField.zeros(amplitude.length);
    Arrays.setAll(
        a.re(), i -> (start.density()[i] - equilibrium.density(i)) * inverseAmplitude[i] / 2);
    Arrays.setAll(a.im(), i -> amplitude[i] * unwound.periodic()[i]);
    flow.changeBasis(a);
    startField = KERNEL.lanes().newField(amplitude.length);
    KERNEL.lanes().write(a, startField, 0);
    silence = KERNEL.lanes().newNoise(amplitude.length);
  }

  /** δS of a field a at a site. */
  double phaseOf(ComplexField a, int site) {
    return a.im()[site] * inverseAmplitude[site];
  }

  State at(int sample) {
    return samples.apply(sample);
  }

  /** Gives samples 0, 1, … in turn. */
  private final class Walk implements Splitting, Supplier<State> {
    private final double[] field = startField.clone();
    private final FieldWatch watch = new FieldWatch(problem, List.of(start));
    private int step;
    private int sample;

    @Override
    public void kinetic(boolean halfStep) {
      flow.kinetic(field, halfStep);
    }

    @Override
    public boolean local(int number) {
      KERNEL.linearStep(field, flow.coefficients(number), 0, silence);
      return true;
    }

    @Override
    public State get() {
      for (int end = problem.time().stepOfSample(sample++); step < end; ) {
        step(++step, problem.time());
        if (watch.due(step)) {
          watch.look(step, List.of(meanField(departure()).field()));
        }
      }
      ComplexField a = departure();
      MeanField mean = watch.sample(step, List.of(meanField(a))).get(0);
      ContactGas gas = problem.gas();
      double drift =
          mean.atoms() * gas.hbar() * gas.hbar() * unwound.wavenumberSquared() / (2 * gas.mass());
      return new State(
          mean, equilibrium.energy() + drift + equilibrium.excitationEnergy(a, oneBody));
    }

    private ComplexField departure() {
      ComplexField a = ComplexField.zeros(inverseAmplitude.length);
      KERNEL.lanes().read(field, 0, a);
      flow.changeBasis(a);
      return a;
    }

    private MeanField meanField(ComplexField a) {
      Lattice lattice = problem.lattice();
      double turn =
          equilibrium.chemicalPotential() * problem.time().timeAfter(step) / problem.model().hbar();
      double[] density = new double[a.sites()];
      double[] phase = new double[a.sites()];
      Arrays.setAll(
          density, i -> equilibrium.density(i) + 2 * equilibrium.amplitude()[i] * a.re()[i]);
      Arrays.setAll(phase, i -> phaseOf(a, i) + unwound.ramp(lattice, i) - turn);
      ComplexField psi =
          ComplexField.madelung(Arrays.stream(density).map(n -> Math.max(n, 0)).toArray(), phase);
      Resolution resolution = MeanField.of(lattice, psi, phase).resolution();
      return new MeanField(psi, density, phase, lattice.integrate(density), resolution);
    }
  }
}
