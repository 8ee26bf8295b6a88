package org.sqhd.engine.fock;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.fock.modes.Ladder;
import org.sqhd.engine.fock.modes.ModeIndex;
import org.sqhd.engine.fock.modes.ModeSum;
import org.sqhd.engine.fock.modes.OpenSystem;
import org.sqhd.engine.fock.state.Factor;
import org.sqhd.engine.fock.state.FockSpace;
import org.sqhd.engine.fock.state.LowestState;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.numerics.storage.StateFormat;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.ObjectionException;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.simulation.Preparation;

/** The lowest state of the components that start in {@code ground-state}, at fixed numbers. */
final class ManyBodyGround {
  private static final String ACTIVITY = "finding the ground state";
  private static final StateFormat FORMAT = new StateFormat("ground state", 1);
  private static final String KEPT = "many-body-ground-state";

  private final Problem problem;
  private final ModeIndex index;
  private final int[] components;

  /** Modes that share a fixed number of atoms. */
  record Pool(int[] modes, double atoms) {}

  ManyBodyGround(FewModes few) {
    problem = few.problem();
    index = few.index();
    components =
        IntStream.range(0, problem.components())
            .filter(c -> problem.initial().get(c) instanceof InitialState.GroundState)
            .toArray();
  }

  private InitialState.GroundState state(int c) {
    return (InitialState.GroundState) problem.initial().get(c);
  }

  private boolean relaxes(int mode) {
    return Arrays.binarySearch(components, index.componentOf(mode)) >= 0;
  }

  /** For a problem that met no {@link #objection}. */
  List<Pool> pools() {
    if (components.length > 0
        && state(components[0]).population() instanceof InitialState.Population.Shared shared) {
      return List.of(new Pool(modes(), shared.total()));
    }
    return Arrays.stream(components)
        .mapToObj(c -> new Pool(index.modes(c).toArray(), state(c).particles()))
        .toList();
  }

  private int[] modes() {
    return Arrays.stream(components).flatMap(index::modes).toArray();
  }

  /** At t = 0, in the ground state's own potentials. */
  private ModeSum hamiltonian() {
    Model model = problem.model();
    for (int c : components) {
      model = model.withPotential(c, Formula.of("trap " + c, state(c).potential()));
    }
    return OpenSystem.of(model, index).hamiltonian().at(0);
  }

  Optional<Objection> objection() {
    for (int c : components) {
      String block = InitialState.key(problem, c);
      if (state(c).population() instanceof InitialState.Population.ChemicalPotential) {
        return objection(
            block + ".ground-state.chemical-potential",
            "finds the ground state of a whole number of atoms; give particles instead");
      }
      if (state(c).imprint().isPresent()) {
        return objection(
            block + ".imprint", "can write only a phase on a many-body ground state; use phase");
      }
    }
    return components.length == 0 ? Optional.empty() : objectionToNumbers();
  }

  private Optional<Objection> objectionToNumbers() {
    List<Ladder> products =
        hamiltonian().ladders().filter(ladder -> ladder.modes().anyMatch(this::relaxes)).toList();
    for (Pool pool : pools()) {
      String block = InitialState.key(problem, index.componentOf(pool.modes[0]));
      IntPredicate own = mode -> Arrays.binarySearch(pool.modes, mode) >= 0;
      if (pool.atoms != Math.rint(pool.atoms)) {
        return objection(
            block + ".particles",
            "finds the many-body ground state, of a whole number of atoms; round it");
      }
      if (products.stream().anyMatch(p -> p.modes().allMatch(this::relaxes) && p.gain(own) != 0)) {
        return objection(
            block + ".ground-state",
            "finds the ground state of a fixed number of atoms, which the hamiltonian changes at t"
                + " = 0; share a total with initial { ground-state {}, particles } beside"
                + " components, or multiply that term by (1 - step(-t))");
      }
    }
    return products.stream()
        .flatMapToInt(Ladder::modes)
        .filter(mode -> !relaxes(mode))
        .map(index::componentOf)
        .filter(c -> !(problem.initial().get(c) instanceof InitialState.Vacuum))
        .boxed()
        .findFirst()
        .flatMap(
            c ->
                objection(
                    InitialState.key(problem, c),
                    "finds a many-body ground state only beside components that are empty or do not"
                        + " act on it; start this one in vacuum or in ground-state"));
  }

  private static Optional<Objection> objection(String key, String complaint) {
    return Optional.of(FockSolver.objection(key, complaint));
  }

  /** Empty if no component starts in it. */
  Optional<Factor> factor(Preparation preparation) {
    if (components.length == 0) {
      return Optional.empty();
    }
    FockSpace space = space();
    double[][] vector =
        preparation
            .recall(KEPT)
            .flatMap(
                kept -> FORMAT.readIfSound(kept, in -> new double[][] {in.doubles(), in.doubles()}))
            .filter(kept -> kept[0].length == space.size())
            .orElseGet(() -> search(space, preparation));
    int[] modes = modes();
    double[] phases = new double[index.count()];
    for (int c : components) {
      double[] own = state(c).phaseOn(problem.lattice());
      IntStream.range(0, own.length).forEach(site -> phases[index.mode(c, site)] = own[site]);
    }
    ComplexField field = new ComplexField(vector[0], vector[1]);
    FockSpace own = new FockSpace(modes.length);
    for (int i = 0; i < space.size(); i++) {
      int state = i;
      own.add(Arrays.stream(modes).map(mode -> space.atoms(state, mode)).toArray());
      double turn = Arrays.stream(modes).mapToDouble(m -> phases[m] * space.atoms(state, m)).sum();
      field.setProduct(i, field, FastMath.cos(turn), FastMath.sin(turn));
    }
    return Optional.of(new Factor.Pure(modes, own, vector));
  }

  /** Every way to share each pool's atoms among its modes. */
  private FockSpace space() {
    int[] atoms = new int[index.count()];
    List<Ladder> hops = new ArrayList<>();
    for (Pool pool : pools()) {
      atoms[pool.modes[0]] = (int) pool.atoms;
      for (int m = 1; m < pool.modes.length; m++) {
        hops.add(Ladder.hop(pool.modes[m], pool.modes[m - 1]));
      }
    }
    FockSpace space = FockSpace.of(atoms.length, atoms);
    space.close(hops, Integer.MAX_VALUE - 1);
    return space;
  }

  private double[][] search(FockSpace space, Preparation preparation) {
    double error = Math.max(1e-9, problem.time().checks().tolerance() / 100);
    double[][] vector =
        LowestState.of(hamiltonian(), space, error, () -> preparation.progress(ACTIVITY, 0))
            .orElseThrow(
                () ->
                    new ObjectionException(
                        InitialState.key(problem, components[0]) + ".ground-state",
                        "the many-body ground state is degenerate, or too nearly so to be found;"
                            + " break the symmetry with a small ground-state.potential"));
    preparation.keep(KEPT, FORMAT.write(out -> Arrays.stream(vector).forEachOrdered(out::doubles)));
    return vector;
  }
}
