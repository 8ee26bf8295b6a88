package org.sqhd.engine.mps;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.Variable;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.MpsSettings;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Output;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.result.Results;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.engine.testing.Drives;

/** Builds and runs a small problem: by default three atoms released on five sites, Δx = 1. */
final class MpsCase {
  static final List<Observable> ALL =
      List.of(
          Quantity.DENSITY,
          Quantity.NUMBER,
          Quantity.ENERGY,
          Quantity.G1,
          Quantity.G1_OPPOSITE,
          Quantity.G1_ORIGIN,
          Quantity.G2,
          Quantity.G2_SAME,
          Quantity.G2_OPPOSITE,
          Quantity.G2_ORIGIN);

  Lattice lattice = lattice(5, 6, Boundary.WALLS);
  ContactGas gas = new ContactGas(1, 1, Formula.of(1.2), Formula.of(0));
  InitialState initial = ground(3);
  TimeGrid time = new TimeGrid(1, 10, 2, false);
  Output output = new Output(ALL, Output.MatrixSamples.LAST);

  /** The gas of each stage; without any, {@link #gas} throughout. */
  private List<ContactGas> stages = List.of();

  private OptionalInt bondDimension = OptionalInt.empty();
  private OptionalDouble cutoff = OptionalDouble.empty();
  private OptionalInt maxOccupation = OptionalInt.empty();

  static Lattice lattice(int points, double length, Boundary boundary) {
    return new Lattice(List.of(new Axis(points, length, boundary)), Kinetic.LATTICE);
  }

  /** In a trap that is off centre, and kicked, so that no symmetry hides a mirrored result. */
  static InitialState ground(double atoms) {
    return new InitialState.GroundState(
        (x, y, z) -> 0.1 * x * x + 0.1 * x, atoms, (x, y, z) -> 0.4 * x);
  }

  static InitialState coherent(double atoms) {
    return coherent((x, y, z) -> 1 + 2 / (1 + (x - 0.5) * (x - 0.5)), atoms);
  }

  static InitialState coherent(Profile density, double atoms) {
    return new InitialState.Coherent(density, (x, y, z) -> 0.3 * x, OptionalDouble.of(atoms));
  }

  /** Atoms from left to right, on a lattice of as many sites. */
  MpsCase fock(int... atoms) {
    double first = lattice.position(0, 0);
    return from(new InitialState.Fock((x, y, z) -> atoms[(int) Math.rint(x - first)]));
  }

  /** Mass, coupling, potential, step and sampling all change, also from the preparation's. */
  MpsCase staged() {
    stages =
        List.of(
            new ContactGas(1, 2, Formula.of(0.4), Variable.X.times(0.3)),
            new ContactGas(
                1,
                0.7,
                Drives.ofTime(t -> 1 + StrictMath.sin(3 * t)),
                Drives.of((x, y, z, t) -> 0.5 * x * StrictMath.cos(4 * t))),
            new ContactGas(1, 1, Formula.of(-0.5), Formula.of(0)));
    time =
        new TimeGrid(
            List.of(
                new Stage(0.4, 3, 1, false),
                new Stage(0.5, 10, 2, false),
                new Stage(0.3, 4, 1, false)),
            time.checkStep());
    return this;
  }

  MpsCase walls(int points) {
    lattice = lattice(points, points + 1, Boundary.WALLS);
    return this;
  }

  MpsCase ring(int points) {
    lattice = lattice(points, points, Boundary.PERIODIC);
    return this;
  }

  MpsCase from(InitialState state) {
    initial = state;
    return this;
  }

  MpsCase coupling(double g) {
    gas = new ContactGas(1, 1, Formula.of(g), gas.potential());
    return this;
  }

  MpsCase driven() {
    gas =
        new ContactGas(
            1,
            1,
            Drives.ofTime(t -> 1.2 + StrictMath.sin(3 * t)),
            Drives.of((x, y, z, t) -> 0.5 * x * StrictMath.cos(4 * t) + 30));
    return this;
  }

  MpsCase until(double end, int steps) {
    time = new TimeGrid(end, steps, time.samples(), time.checkStep());
    return this;
  }

  MpsCase checkStep() {
    time = new TimeGrid(time.stages(), true);
    return this;
  }

  MpsCase observe(Observable... observables) {
    output = new Output(List.of(observables), output.matrixSamples());
    return this;
  }

  MpsCase bondDimension(int value) {
    bondDimension = OptionalInt.of(value);
    return this;
  }

  MpsCase cutoff(double value) {
    cutoff = OptionalDouble.of(value);
    return this;
  }

  MpsCase maxOccupation(int value) {
    maxOccupation = OptionalInt.of(value);
    return this;
  }

  Problem problem() {
    return new Problem(
        Method.MPS,
        lattice,
        gas.model(),
        stages.isEmpty() ? List.of(gas.model()) : stages.stream().map(ContactGas::model).toList(),
        List.of(initial),
        time,
        new Ensemble(1, 1, Optional.empty()),
        output,
        new MpsSettings(bondDimension, cutoff, maxOccupation));
  }

  MpsSimulation prepare() {
    return (MpsSimulation) new MpsSolver().prepare(problem(), Preparation.UNWATCHED);
  }

  List<Snapshot> snapshots() {
    return finish(prepare().start(Optional.empty(), Runnable::run, 1));
  }

  /** The samples that an evolution has still to give. */
  List<Snapshot> finish(Evolution evolution) {
    List<Snapshot> snapshots = new ArrayList<>();
    while (snapshots.isEmpty() || snapshots.get(snapshots.size() - 1).sample() < time.samples()) {
      if (evolution.advance() instanceof Evolution.Sampled sampled) {
        snapshots.add(sampled.snapshot());
      }
    }
    return snapshots;
  }

  Results run() {
    return prepare().results(snapshots());
  }

  /** The real part of an observable at the last sample. */
  static double[] last(Results results, String name) {
    var frames = results.find(name).orElseThrow().frames();
    return frames.get(frames.size() - 1).real().value();
  }
}
