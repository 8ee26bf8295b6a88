package org.sqhd.bench;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.MpsSettings;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Output;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.TimeGrid;

/** The shock wave with 50 atoms, on any grid with the same spacing and atoms a site. */
final class ShockWave {
  private static final double SPACING = 1 / 300.0;

  private ShockWave() {}

  /** {@code grid} is like 300 or 32x32x32. There is a sample every 30 steps. */
  static Problem problem(Method method, String grid, int steps, Observable... observables) {
    List<Axis> axes =
        Arrays.stream(grid.split("x"))
            .map(Integer::parseInt)
            .map(points -> new Axis(points, points * SPACING, Boundary.PERIODIC))
            .toList();
    double section = Math.pow(SPACING, axes.size() - 1);
    Profile density =
        (x, y, z) -> 47.7327 / section * Math.pow(1 + Math.exp(-x * x / (2 * 0.007 * 0.007)), 2);
    Model model = new ContactGas(1, 1, Formula.of(4.77327 * section), Formula.of(0)).model();
    return new Problem(
        method,
        new Lattice(axes, Kinetic.SPECTRAL),
        model,
        List.of(model),
        List.of(new InitialState.Coherent(density, Profile.ZERO, OptionalDouble.empty())),
        new TimeGrid(steps / 3e5 / axes.size(), steps, steps / 30, false),
        new Ensemble(1, 1, Optional.empty()),
        new Output(List.of(observables), Output.MatrixSamples.LAST),
        MpsSettings.ADAPTIVE);
  }
}
