package org.sqhd.engine.state.ground;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Marginals;
import org.sqhd.engine.numerics.fourier.Modes;
import org.sqhd.engine.problem.InitialState.Population;
import org.sqhd.engine.state.field.FieldAlgebra;
import org.sqhd.engine.state.field.PreparedArrays;

/**
 * Short searches that choose where the ground-state search starts, if hopping or terms in momentum
 * may put the band's minima away from k = 0. An interacting gas then has many local minima: every
 * winding round a ring, and every pattern of domains between the band's minima. An interaction
 * between sites adds the domains of a density wave.
 *
 * <p>They start from the usual fields; from those times the free atom's ground state, and times its
 * one or two fullest waves; from the best so far with its waves moved by a mode; and from the
 * {@link DensityWaves} near to it.
 */
final class Scouts {
  /** A later start must lower the energy by this share of its scale. */
  private static final double GAIN = 1e-9;

  /** The share of the usual start that is added, so that no component is empty. */
  private static final double TRACE = 1e-3;

  /** A wave, or a side of the spectrum, counts from this share of the atoms. */
  private static final double OCCUPIED = 1e-2;

  /** A gas that falls to this share of its peak somewhere along a ring can unwind there. */
  private static final double THIN = 1e-3;

  /** The modes by which the waves with k < 0 and those with k ≥ 0 move. */
  private static final int[][] MOVES = {{0, 1}, {0, -1}, {1, 0}, {-1, 0}, {1, -1}, {-1, 1}};

  private final MeanFieldEnergy energy;
  private final Lattice lattice;
  private final List<Population> populations;
  private final PreparedArrays kept;
  private final Modes modes;
  private final ComplexField[] usual;
  private final ComplexField[] best;
  private double least = Double.POSITIVE_INFINITY;

  private Scouts(
      MeanFieldEnergy energy,
      List<Population> populations,
      ComplexField[] usual,
      PreparedArrays kept) {
    this.energy = energy;
    this.populations = populations;
    this.usual = usual;
    lattice = energy.lattice();
    this.kept = kept;
    modes = new Modes(lattice);
    best = copy(usual);
  }

  /** Replaces the usual start by the best that is found. */
  static void improve(
      MeanFieldEnergy energy,
      List<Population> populations,
      ComplexField[] start,
      PreparedArrays kept) {
    PreparedArrays own = new PreparedArrays(kept.preparation(), kept.name() + "-start");
    List<double[]> arrays = FieldAlgebra.arrays(start);
    if (own.restore(arrays) == 0) {
      FieldAlgebra.copy(start, new Scouts(energy, populations, start, kept).find());
      own.keep(arrays);
    }
  }

  private ComplexField[] find() {
    ComplexField[] free = freeGroundState();
    boolean frustrated = free.length > 1 || !ofOnePhase(free[0]);
    boolean reaches = energy.hamiltonian().convolution().isPresent();
    if (frustrated || reaches) {
      tryFrom(copy(usual));
    }
    if (frustrated) {
      tryBand(free);
    }
    if (reaches) {
      tryDensityWaves();
    }
    return best;
  }

  private void tryBand(ComplexField[] free) {
    tryFrom(patterned(free));
    if (lattice.boundary() == Boundary.PERIODIC) {
      tryWaves(free);
      // One field's interaction is the same in every plane wave, and so favours none.
      for (boolean gained = free.length > 1; gained; ) {
        gained = IntStream.range(0, lattice.dimensions()).anyMatch(this::tryMoves);
      }
    }
  }

  private void tryDensityWaves() {
    DensityWaves waves = new DensityWaves(lattice, modes, total(usual));
    Set<DensityWaves.Wave> tried = new HashSet<>();
    for (boolean gained = true; gained; ) {
      gained = false;
      for (DensityWaves.Wave wave : waves.near(total(best))) {
        gained |= tried.add(wave) && tryFrom(patterned(withPhasesOfBest(waves.factors(wave))));
      }
    }
  }

  private ComplexField[] withPhasesOfBest(double[] moduli) {
    ComplexField[] fields = copy(best);
    for (ComplexField field : fields) {
      for (int site = 0; site < moduli.length; site++) {
        double modulus = Math.sqrt(field.squaredModulus(site));
        field.setProduct(site, field, modulus > 0 ? moduli[site] / modulus : 0, 0);
      }
    }
    return fields;
  }

  /** From noise, so that it holds all of the band's minima. */
  private ComplexField[] freeGroundState() {
    MeanFieldEnergy free = energy.free();
    ComplexField[] noise = free.newFields();
    SplitMix64 random = new SplitMix64(1);
    FieldAlgebra.fill(noise, () -> random.nextDouble(-1, 1));
    boolean joined = free.charges().basis().size() < noise.length;
    Population one = joined ? new Population.Shared(1) : new Population.Particles(1);
    return GroundStateSearch.briefly(free, Collections.nCopies(noise.length, one), noise, kept)
        .fields;
  }

  /** Whether nothing is frustrated or staggered, so that the usual start leads to the bottom. */
  private static boolean ofOnePhase(ComplexField field) {
    double moduli = Arrays.stream(FieldAlgebra.density(field)).map(Math::sqrt).sum();
    return FastMath.hypot(Arrays.stream(field.re()).sum(), Arrays.stream(field.im()).sum())
        > (1 - 1e-6) * moduli;
  }

  /** The fullest wave alone, and the two fullest with equal weights: a plane wave, and stripes. */
  private void tryWaves(ComplexField[] free) {
    ComplexField[] spectra = spectra(free);
    double[] atoms = total(spectra);
    double all = Arrays.stream(atoms).sum();
    List<Integer> fullest =
        IntStream.range(0, atoms.length)
            .filter(mode -> atoms[mode] > OCCUPIED * OCCUPIED * all)
            .boxed()
            .sorted(Comparator.comparingDouble(mode -> -atoms[mode]))
            .limit(2)
            .toList();
    for (int count = 1; fullest.size() > 1 && count <= 2; count++) {
      ComplexField[] waves = energy.newFields();
      for (int c = 0; c < waves.length; c++) {
        for (int mode : fullest.subList(0, count)) {
          waves[c].setProduct(mode, spectra[c], 1 / Math.sqrt(atoms[mode]), 0);
        }
        modes.toSites(waves[c]);
      }
      tryFrom(patterned(waves));
    }
  }

  /** Interactions move the best wavenumbers, and a gas that fills a ring cannot follow. */
  private boolean tryMoves(int axis) {
    double[] column = Marginals.of(lattice, total(best))[axis];
    if (column.length < 3 || !(FieldAlgebra.min(column) > THIN * FieldAlgebra.max(column))) {
      return false;
    }
    ComplexField[] spectra = spectra(best);
    double[] atoms = Marginals.of(lattice, total(spectra))[axis];
    double[] sides = new double[2];
    for (int mode = 0; mode < atoms.length; mode++) {
      sides[side(axis, mode)] += atoms[mode];
    }
    double few = OCCUPIED * (sides[0] + sides[1]);
    return Arrays.stream(MOVES)
        .filter(move -> (move[0] == 0 || sides[0] > few) && (move[1] == 0 || sides[1] > few))
        .anyMatch(move -> tryFrom(moved(spectra, axis, move)));
  }

  private int side(int axis, int mode) {
    return lattice.axis(axis).wavenumber(mode) < 0 ? 0 : 1;
  }

  private ComplexField[] moved(ComplexField[] spectra, int axis, int[] move) {
    ComplexField[] moved = energy.newFields();
    for (int c = 0; c < moved.length; c++) {
      for (int mode = 0; mode < lattice.sites(); mode++) {
        int from = lattice.index(mode, axis);
        int to = Math.floorMod(from + move[side(axis, from)], lattice.axis(axis).points());
        int target = mode + (to - from) * lattice.stride(axis);
        moved[c].re()[target] += spectra[c].re()[mode];
        moved[c].im()[target] += spectra[c].im()[mode];
      }
      modes.toSites(moved[c]);
    }
    return moved;
  }

  /** The modulus of the usual start, times a pattern. */
  private ComplexField[] patterned(ComplexField[] pattern) {
    double size = Math.sqrt(FieldAlgebra.dot(pattern, pattern) / pattern.length / lattice.sites());
    ComplexField[] fields = energy.newFields();
    for (int c = 0; c < fields.length; c++) {
      for (int site = 0; site < lattice.sites(); site++) {
        fields[c].setProduct(site, pattern[c], Math.sqrt(usual[c].squaredModulus(site)) / size, 0);
      }
    }
    FieldAlgebra.combine(fields, 1, fields, TRACE, usual);
    return fields;
  }

  /** Whether the search from there ends lower than all before it. */
  private boolean tryFrom(ComplexField[] start) {
    SearchPoint end = GroundStateSearch.briefly(energy, populations, start, kept);
    boolean lower = end.energy < least - GAIN * end.energyScale;
    if (lower) {
      least = end.energy;
      FieldAlgebra.copy(best, end.fields);
    }
    return lower;
  }

  private ComplexField[] spectra(ComplexField[] fields) {
    ComplexField[] spectra = copy(fields);
    Arrays.stream(spectra).forEach(modes::toModes);
    return spectra;
  }

  private static double[] total(ComplexField[] fields) {
    double[] total = new double[fields[0].sites()];
    for (ComplexField field : fields) {
      Arrays.setAll(total, i -> total[i] + field.squaredModulus(i));
    }
    return total;
  }

  private ComplexField[] copy(ComplexField[] fields) {
    ComplexField[] copy = energy.newFields();
    FieldAlgebra.copy(copy, fields);
    return copy;
  }
}
