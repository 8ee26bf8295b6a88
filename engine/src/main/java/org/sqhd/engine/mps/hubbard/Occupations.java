package org.sqhd.engine.mps.hubbard;

import java.util.Arrays;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.problem.InitialState;

/** The atoms on each site at t = 0, as far as mean-field theory knows them. */
public final class Occupations {
  private static final int MOST_ITERATIONS = 2000;

  private Occupations() {}

  /** ⟨n_j⟩: a guess for a ground state, and otherwise exact. */
  public static double[] initial(BoseHubbard model) {
    Lattice lattice = model.problem().lattice();
    if (model.initial() instanceof InitialState.GroundState ground) {
      return condensate(trap(model, ground), model.interaction(0), ground.particles());
    }
    if (model.initial() instanceof InitialState.Fock fock) {
      return Arrays.stream(fock.atomsOn(lattice)).asDoubleStream().toArray();
    }
    if (model.initial() instanceof InitialState.Coherent coherent) {
      return Arrays.stream(coherent.densityOn(lattice)).map(n -> n * model.spacing()).toArray();
    }
    return new double[model.sites()];
  }

  /** The ground state's potential over J. */
  public static double[] trap(BoseHubbard model, InitialState.GroundState ground) {
    return Arrays.stream(model.problem().lattice().sample(ground.potential()))
        .map(v -> v / model.hopping())
        .toArray();
  }

  public static double peak(double[] occupations) {
    return Arrays.stream(occupations).max().orElse(0);
  }

  /** The occupation of the site that the average atom is on: Σ n² / Σ n. */
  public static double typical(double[] occupations) {
    double atoms = Arrays.stream(occupations).sum();
    return atoms > 0 ? Arrays.stream(occupations).map(n -> n * n).sum() / atoms : 0;
  }

  /** The Poisson probabilities of 0 to {@code most} atoms, scaled to sum to 1. */
  public static double[] poisson(double mean, int most) {
    double[] probabilities = new double[most + 1];
    probabilities[0] = 1;
    for (int n = 1; n <= most; n++) {
      probabilities[n] = probabilities[n - 1] * mean / n;
    }
    double sum = Arrays.stream(probabilities).sum();
    return Arrays.stream(probabilities).map(p -> p / sum).toArray();
  }

  /** The highest occupation of a coherent site that matters at this cutoff. */
  public static int needed(double mean, double cutoff) {
    return Limits.keep(poisson(mean, (int) (2 * mean) + 60), cutoff) - 1;
  }

  /** The Gross-Pitaevskii ground state between walls, by damped inverse iteration. */
  private static double[] condensate(double[] trap, double u, double atoms) {
    int sites = trap.length;
    double[] n = new double[sites];
    Arrays.fill(n, atoms / sites);
    double[] pivots = new double[sites];
    double[] field = new double[sites];
    double change = atoms;
    for (int i = 0; i < MOST_ITERATIONS && change > 1e-7 * atoms; i++) {
      Arrays.setAll(pivots, j -> trap[j] + u * n[j]);
      double shift = 2 + Math.abs(u) * peak(n) - Arrays.stream(pivots).min().orElse(0);
      for (int j = 0; j < sites; j++) {
        pivots[j] += shift - (j > 0 ? 1 / pivots[j - 1] : 0);
        field[j] = Math.sqrt(n[j]) + (j > 0 ? field[j - 1] / pivots[j - 1] : 0);
      }
      double norm = 0;
      for (int j = sites - 1; j >= 0; j--) {
        field[j] = (field[j] + (j + 1 < sites ? field[j + 1] : 0)) / pivots[j];
        norm += field[j] * field[j];
      }
      change = 0;
      for (int j = 0; j < sites; j++) {
        double next = atoms * field[j] * field[j] / norm;
        change += Math.abs(next - n[j]);
        n[j] = next;
      }
    }
    return n;
  }
}
