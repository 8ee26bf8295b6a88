package org.sqhd.api;

import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import org.sqhd.actors.RunOptions;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.problem.TimeGrid;

/**
 * A Bose gas, its initial state and what to measure: a scenario, with lambdas for formulas. Names
 * and defaults are those of the scenario file. Each setter changes this object and returns it.
 *
 * <p>Lambdas are called from several threads at once, and must depend on their arguments alone.
 * Coordinates that the grid lacks are 0. An experiment itself is for one thread at a time.
 */
public final class Experiment {
  private final Description description = new Description();
  private int workers = RunOptions.defaults().threads();

  /** A function of position. */
  @FunctionalInterface
  public interface Field {
    double at(double x, double y, double z);
  }

  /** A function of position and time. */
  @FunctionalInterface
  public interface DrivenField {
    double at(double x, double y, double z, double t);
  }

  /** The method, such as {@code lsqhd} or {@code positive-p}. */
  public Experiment method(String name) {
    description.method = Description.named(Method.values(), Method::key, name);
    return this;
  }

  /** A line of that many points. */
  public Experiment grid(int points, double length) {
    return grid(new int[] {points}, new double[] {length});
  }

  /** A box with one, two or three sides. */
  public Experiment grid(int[] points, double[] lengths) {
    description.setSides(points, lengths);
    return this;
  }

  /** {@code periodic}, the default, or {@code walls}. */
  public Experiment boundary(String name) {
    description.boundary = Description.named(Boundary.values(), Boundary::name, name);
    return this;
  }

  /** {@code spectral}, the default, or {@code lattice}. */
  public Experiment kinetic(String name) {
    description.kinetic = Description.named(Kinetic.values(), Kinetic::name, name);
    return this;
  }

  /** ħ and the atoms' mass; both are 1 by default. */
  public Experiment units(double hbar, double mass) {
    description.hbar = hbar;
    description.mass = mass;
    return this;
  }

  /** The contact coupling g. */
  public Experiment coupling(double g) {
    description.coupling = Formula.of(g);
    return this;
  }

  /** The contact coupling g(t). */
  public Experiment coupling(DoubleUnaryOperator g) {
    description.coupling =
        new Formula.External("g", (x, y, z, t) -> g.applyAsDouble(t), false, true);
    return this;
  }

  /** A static potential; by default there is none. */
  public Experiment potential(Field potential) {
    description.potential = Formula.of("V", potential::at);
    return this;
  }

  /** A potential that depends on time. */
  public Experiment drivenPotential(DrivenField potential) {
    description.potential = new Formula.External("V", potential::at, true, true);
    return this;
  }

  /** Starts from the coherent state of that density. */
  public Experiment density(Field density) {
    description.state =
        (phase, particles) -> new InitialState.Coherent(density::at, phase, particles);
    return this;
  }

  /** Starts from the ground state of that potential. It needs {@link #particles}. */
  public Experiment groundState(Field potential) {
    description.state =
        (phase, particles) ->
            new InitialState.GroundState(
                potential::at,
                particles.orElseThrow(() -> Description.missing("particles")),
                phase);
    return this;
  }

  /** Starts from an ideal gas in equilibrium. The temperature is an energy. */
  public Experiment thermal(double temperature, double chemicalPotential) {
    description.state =
        (phase, particles) -> {
          Description.require(
              particles.isEmpty() && Profile.ZERO.equals(phase),
              "a thermal state takes neither particles nor a phase");
          return new InitialState.Thermal(temperature, chemicalPotential);
        };
    return this;
  }

  /** The phase of a coherent or ground state; 0 by default. */
  public Experiment phase(Field phase) {
    description.phase = phase::at;
    return this;
  }

  /** The number of atoms, to which a density is rescaled. */
  public Experiment particles(double particles) {
    Description.require(particles > 0 && Double.isFinite(particles), "particles must be positive");
    description.particles = OptionalDouble.of(particles);
    return this;
  }

  /** Equal steps from 0 to {@code end}, with output at {@code samples} + 1 times. */
  public Experiment time(double end, int steps, int samples) {
    description.time = new TimeGrid(end, steps, samples, false);
    return this;
  }

  /** The size and seed of the ensemble, which a sampled method needs. */
  public Experiment ensemble(long trajectories, long seed) {
    description.ensemble = new Ensemble(trajectories, seed, Optional.empty());
    return this;
  }

  /** What to measure, such as {@code density} and {@code g2-same}. */
  public Experiment observe(String... observables) {
    description.observables =
        Arrays.stream(observables)
            .<Observable>map(name -> Description.named(Quantity.values(), Quantity::key, name))
            .toList();
    return this;
  }

  /** The threads that compute; all cores by default. Results do not depend on it. */
  public Experiment workers(int threads) {
    Description.require(threads > 0, "workers must be at least 1");
    workers = threads;
    return this;
  }

  /** As {@link #run(Duration, Consumer)}, with no subscriber. */
  public Estimates run() {
    return Runner.run(description.problem(), workers, Optional.empty(), estimates -> {});
  }

  /**
   * Runs, and returns the final estimates. No file is written and no port opened. If the calling
   * thread is interrupted, the run stops and returns what it has, and the thread stays interrupted.
   *
   * @param subscriber is given the estimates so far at that interval, once they have a sample, and
   *     the final ones. It is called on this thread and never holds up the work. If it throws, the
   *     run stops and this method throws the same
   * @throws IllegalArgumentException if the experiment is incomplete or cannot be run as it stands
   * @throws IllegalStateException if the run fails
   */
  public Estimates run(Duration interval, Consumer<Estimates> subscriber) {
    Description.require(interval.toMillis() > 0, "the interval must be at least a millisecond");
    return Runner.run(description.problem(), workers, Optional.of(interval), subscriber);
  }
}
