package org.sqhd.engine.state.ground;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Marginals;
import org.sqhd.engine.model.Charges;
import org.sqhd.engine.numerics.fourier.Modes;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.InitialState.Population;
import org.sqhd.engine.problem.ObjectionException;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.state.field.FieldAlgebra;
import org.sqhd.engine.state.field.PreparedArrays;
import org.sqhd.engine.state.field.Resolution;

/**
 * The mean-field ground state of the components that relax together: ∂E/∂ψ* = μψ for each.
 *
 * @param scales the size of each component's energies, for one atom
 * @param residual ‖(H - μ)ψ‖/‖ψ‖ over that scale, for the worst component
 */
public record Condensates(
    ComplexField[] fields,
    double[] chemicalPotentials,
    double[] scales,
    double residual,
    List<Warning> warnings) {

  /** A self-bound gas with this share of its atoms near the cutoff is held up by the grid alone. */
  private static final double COLLAPSED = 0.02;

  /** An imaginary part below this share of the field is the search's error. */
  private static final double REAL = 1e-8;

  /** {@code keys} gives the scenario key to blame for each component. */
  public static Condensates of(
      MeanFieldEnergy energy,
      List<InitialState.GroundState> states,
      IntFunction<String> keys,
      PreparedArrays kept) {
    List<Warning> warnings = new ArrayList<>();
    List<RotatingTrap> traps =
        IntStream.range(0, states.size())
            .mapToObj(
                c -> new RotatingTrap(energy.lattice(), energy.model(), energy.component(c), 0))
            .toList();
    traps.forEach(RotatingTrap::requireWell);
    List<Population> populations =
        states.stream().map(InitialState.GroundState::population).toList();
    ComplexField[] start = StartingFields.of(energy, states, kept);
    List<Charges.Charge> charges = energy.charges().basis();
    ComplexField[] gauge = energy.newFields();
    FieldAlgebra.copy(gauge, start);
    boolean unguided =
        energy.hamiltonian().degree() > 2
            && states.stream().allMatch(state -> state.guess().isEmpty());
    if (unguided && (energy.hasHops() || energy.joinsSites())) {
      Scouts.improve(energy, populations, start, kept);
    }
    SearchPoint end =
        new GroundStateSearch(energy, populations, start).run(GroundStateSearch.TOLERANCE, kept);
    for (int c = 0; c < states.size(); c++) {
      if (energy.singleMode(c) && populations.get(c) instanceof Population.ChemicalPotential) {
        requireBounded(end.atoms(c), keys.apply(c));
        continue;
      }
      if (populations.get(c) instanceof Population.ChemicalPotential) {
        requireAtoms(end.atoms(c), keys.apply(c) + ".chemical-potential");
      }
      if (populations.get(c) instanceof Population.Shared && end.empty(c)) {
        end.fields[c].clear();
        continue;
      }
      traps.get(c).requireHeld(end.fields[c]);
      collapse(energy, end, c, keys.apply(c)).ifPresent(warnings::add);
    }
    requireConvergence(end.residual, keys.apply(0));
    if (unguided && kept.preparation().reports()) {
      new PhaseSeparation(energy, populations, end).warning(keys, kept).ifPresent(warnings::add);
    }
    IntStream.range(0, states.size())
        .filter(c -> energy.singleMode(c) && end.empty(c))
        .forEach(c -> end.fields[c].clear());
    for (int c = 0; c < states.size(); c++) {
      if (states.get(c).guess().isEmpty()) {
        Arrays.fill(gauge[c].im(), 0);
      }
    }
    charges.forEach(charge -> fixPhase(charge, end.fields, gauge[charge.own()]));
    Arrays.stream(end.fields).forEach(Condensates::dropImaginaryError);
    return new Condensates(end.fields, end.chemicalPotentials, end.scales, end.residual, warnings);
  }

  /** Whether Σ μ_c N_c is conserved, without which the fields do not stay as they are. */
  public boolean stationary(MeanFieldEnergy energy) {
    return energy.charges().imbalance(chemicalPotentials) <= 1e-6 * FieldAlgebra.max(scales);
  }

  private static void requireAtoms(double atoms, String key) {
    if (atoms <= GroundStateSearch.FEWEST_ATOMS) {
      throw new ObjectionException(
          key,
          "leaves no atoms; raise it above the lowest energy of one atom, or give particles, as a"
              + " self-bound or attractive gas needs");
    }
    if (atoms >= GroundStateSearch.MOST_ATOMS) {
      throw new ObjectionException(
          key,
          "draws in atoms without end, since no repulsion limits their number; give particles"
              + " instead");
    }
  }

  private static void requireBounded(double quanta, String key) {
    if (quanta >= GroundStateSearch.MOST_ATOMS) {
      throw new ObjectionException(
          key,
          "does not exist, as the energy falls without end while a single mode fills; its"
              + " potential, with any shift by the atoms, must be above 0");
    }
  }

  private static void requireConvergence(double residual, String key) {
    if (!Double.isFinite(residual)) {
      throw new ObjectionException(
          key,
          "the energy is not finite where the search looked; check the terms of the hamiltonian at"
              + " t = 0, at low and high densities, and any guess");
    }
    if (residual > GroundStateSearch.LARGEST_RESIDUAL) {
      throw new ObjectionException(
          key,
          String.format(
              Locale.ROOT,
              "the ground state did not converge (residual %.1e); start nearer to it with"
                  + " ground-state.guess",
              residual));
    }
  }

  /** With nearest-neighbour hopping a state on one site may be meant, so that is only a warning. */
  private static Optional<Warning> collapse(
      MeanFieldEnergy energy, SearchPoint end, int c, String key) {
    Lattice lattice = energy.lattice();
    long dimensions = lattice.axes().stream().filter(axis -> axis.points() > 2).count();
    boolean cubic = energy.polynomial().degree() <= 4 && energy.model().densityFunction().is(0);
    boolean attracts =
        end.interaction < -Math.abs(end.kineticEnergy) / 2 && energy.hamiltonian().degree() > 2;
    // With hopping, or with no kinetic energy, there is nothing finer than a site.
    boolean wells = !energy.model().hopping().isZero() || energy.bandwidth(c) == 0;
    if (!attracts
        || wells
        || dimensions <= (cubic ? 1 : 0)
        || cutoffShare(lattice, end.fields[c]) < COLLAPSED) {
      return Optional.empty();
    }
    String message =
        "the gas collapses: its attraction shrinks it to the grid's spacing, and the search met no"
            + " stable or metastable condensate on the way; use fewer particles or a weaker"
            + " attraction, or more grid.points if a repulsive term should halt the collapse";
    if (lattice.kinetic() == Kinetic.SPECTRAL) {
      throw new ObjectionException(key, message);
    }
    return Optional.of(new Warning("collapse", message));
  }

  private static double cutoffShare(Lattice lattice, ComplexField field) {
    ComplexField spectrum = ComplexField.zeros(field.sites());
    spectrum.copyFrom(field);
    new Modes(lattice).toModes(spectrum);
    return Resolution.cutoffShare(lattice, Marginals.of(lattice, FieldAlgebra.density(spectrum)));
  }

  /** Spends a free phase on making a component's overlap with where it started real. */
  private static void fixPhase(Charges.Charge charge, ComplexField[] fields, ComplexField start) {
    ComplexField own = fields[charge.own()];
    double angle = -FastMath.atan2(FieldAlgebra.cross(start, own), FieldAlgebra.dot(start, own));
    for (int c = 0; c < fields.length; c++) {
      double x = FastMath.cos(charge.q()[c] * angle);
      double y = FastMath.sin(charge.q()[c] * angle);
      for (int site = 0; site < own.sites(); site++) {
        fields[c].setProduct(site, fields[c], x, y);
      }
    }
  }

  private static void dropImaginaryError(ComplexField field) {
    double imaginary = Arrays.stream(field.im()).map(y -> y * y).sum();
    if (imaginary < REAL * REAL * FieldAlgebra.dot(field, field)) {
      Arrays.fill(field.im(), 0);
    }
  }
}
