package org.sqhd.engine.state.ground;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.numerics.fourier.Modes;
import org.sqhd.engine.state.field.FieldAlgebra;

/**
 * The clean patterns that a modulated density is near to. A density wave that grows from noise
 * begins in several places at once, and no descent removes the walls between its domains.
 */
final class DensityWaves {
  /** A wave counts from this share of Σ n². */
  private static final double VISIBLE = 1e-5;

  /** Below this share of the cutoff, a wave belongs to the cloud's shape. */
  private static final double SHORT = 0.3;

  /** Each wall moves the strongest wave by about one mode, and walls may vanish only in pairs. */
  private static final int REACH = 2;

  private static final double DEPTH = 0.8;

  /** Flattens the envelope of a standing wave, so that the pattern is as deep at the walls. */
  private static final double SHARPNESS = 20;

  private final Lattice lattice;
  private final Modes modes;
  private final int centre;

  /** {@code envelope} is a smooth density, with its peak where the cloud's centre is. */
  DensityWaves(Lattice lattice, Modes modes, double[] envelope) {
    this.lattice = lattice;
    this.modes = modes;
    centre =
        IntStream.range(0, envelope.length)
            .reduce((a, b) -> envelope[b] > envelope[a] ? b : a)
            .orElseThrow();
  }

  /** A wave of the grid, with crests where it is positive or else where it is negative. */
  record Wave(int mode, int sign) {}

  /** The wave with the most gradient energy k²|n_k|², and those near it. None in a smooth cloud. */
  List<Wave> near(double[] density) {
    ComplexField spectrum = ComplexField.zeros(density.length);
    System.arraycopy(density, 0, spectrum.re(), 0, density.length);
    modes.toModes(spectrum);
    double least = VISIBLE * FieldAlgebra.dot(spectrum, spectrum);
    double[] energies = Modes.energies(lattice, 1, 1);
    int strongest = -1;
    double most = 0;
    for (int mode = 0; mode < energies.length; mode++) {
      double weight = spectrum.squaredModulus(mode);
      if (weight > least && Modes.beyond(lattice, mode, SHORT) && energies[mode] * weight > most) {
        most = energies[mode] * weight;
        strongest = mode;
      }
    }
    List<Wave> waves = new ArrayList<>();
    if (strongest >= 0) {
      around(strongest)
          .forEach(mode -> waves.addAll(List.of(new Wave(mode, 1), new Wave(mode, -1))));
    }
    return waves;
  }

  private IntStream around(int mode) {
    IntStream all = IntStream.of(mode);
    for (int a = 0; a < lattice.dimensions(); a++) {
      int axis = a;
      all =
          all.flatMap(
              from -> IntStream.rangeClosed(-REACH, REACH).map(by -> moved(from, axis, by)));
    }
    return all.distinct();
  }

  private int moved(int mode, int axis, int by) {
    int points = lattice.axis(axis).points();
    int from = lattice.index(mode, axis);
    int to =
        lattice.boundary() == Boundary.WALLS
            ? Math.max(0, Math.min(points - 1, from + by))
            : Math.floorMod(from + by, points);
    return mode + (to - from) * lattice.stride(axis);
  }

  /** A factor between 1 - {@link #DEPTH} and 1 + {@link #DEPTH} at each site. */
  double[] factors(Wave wave) {
    double[] factors = new double[lattice.sites()];
    for (int site = 0; site < factors.length; site++) {
      double shape = wave.sign * SHARPNESS;
      for (int a = 0; a < lattice.dimensions(); a++) {
        shape *= standing(a, lattice.index(wave.mode, a), lattice.index(site, a));
      }
      factors[site] = 1 + DEPTH * FastMath.tanh(shape);
    }
    return factors;
  }

  /** On a ring it has a crest at the cloud's centre, so that a wall it needs is far from there. */
  private double standing(int a, int mode, int index) {
    Axis axis = lattice.axis(a);
    double turn = axis.wavenumber(mode) * axis.spacing();
    return lattice.boundary() == Boundary.WALLS
        ? FastMath.sin(turn * (index + 1))
        : FastMath.cos(turn * (index - lattice.index(centre, a)));
  }
}
