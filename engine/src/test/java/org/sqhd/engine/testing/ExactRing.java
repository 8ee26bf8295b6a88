package org.sqhd.engine.testing;

import java.util.stream.IntStream;

/**
 * The many-body state of a Bose-Hubbard ring of three sites, with ħ = m = Δx = 1, evolved in the
 * Fock basis from a coherent state. It shares no code with the engine.
 */
public final class ExactRing {
  public static final int SITES = 3;

  private static final int LEVELS = 16;
  private static final int STATES = LEVELS * LEVELS * LEVELS;
  private static final int[] STRIDES = {1, LEVELS, LEVELS * LEVELS};
  private static final int BITS = Integer.numberOfTrailingZeros(LEVELS);

  private final double coupling;
  private final double[] potential;
  private double[][] state = new double[2][STATES];

  public ExactRing(
      double[] density, double[] phase, double coupling, double[] potential, double time) {
    this.coupling = coupling;
    this.potential = potential;
    for (int s = 0; s < STATES; s++) {
      double size = 1;
      double angle = 0;
      for (int j = 0; j < SITES; j++) {
        size *= Math.exp(-density[j] / 2);
        for (int n = 1; n <= atoms(s, j); n++) {
          size *= Math.sqrt(density[j] / n);
          angle += phase[j];
        }
      }
      state[0][s] = size * Math.cos(angle);
      state[1][s] = size * Math.sin(angle);
    }
    int steps = 50;
    for (int step = 0; step < steps; step++) {
      double[][] term = state;
      double[][] sum = {state[0].clone(), state[1].clone()};
      for (int order = 1; order <= 12; order++) {
        double scale = time / steps / order;
        term = new double[][] {hamiltonian(term[1], scale), hamiltonian(term[0], -scale)};
        for (int s = 0; s < STATES; s++) {
          sum[0][s] += term[0][s];
          sum[1][s] += term[1][s];
        }
      }
      state = sum;
    }
  }

  private static int atoms(int state, int site) {
    return (state >> (BITS * site)) & (LEVELS - 1);
  }

  /** a_i† a_j on a real vector. */
  private static double[] hop(double[] in, int i, int j) {
    double[] out = new double[STATES];
    for (int s = 0; s < STATES; s++) {
      if (i == j) {
        out[s] = atoms(s, i) * in[s];
      } else if (atoms(s, j) > 0 && atoms(s, i) < LEVELS - 1) {
        out[s + STRIDES[i] - STRIDES[j]] = Math.sqrt(atoms(s, j) * (atoms(s, i) + 1.0)) * in[s];
      }
    }
    return out;
  }

  private double[] hamiltonian(double[] in, double scale) {
    double[] out = new double[STATES];
    for (int i = 0; i < SITES; i++) {
      double[] right = hop(in, i, (i + 1) % SITES);
      double[] left = hop(in, (i + 1) % SITES, i);
      for (int s = 0; s < STATES; s++) {
        int n = atoms(s, i);
        out[s] +=
            scale
                * (n * (1 + potential[i] + coupling / 2 * (n - 1)) * in[s]
                    - (right[s] + left[s]) / 2);
      }
    }
    return out;
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, STATES).mapToDouble(s -> a[s] * b[s]).sum();
  }

  /** ⟨a_i† a_j⟩ as (re, im). */
  public double[] oneBody(int i, int j) {
    double[] re = hop(state[0], i, j);
    double[] im = hop(state[1], i, j);
    return new double[] {
      dot(state[0], re) + dot(state[1], im), dot(state[0], im) - dot(state[1], re)
    };
  }

  public double density(int i) {
    return oneBody(i, i)[0];
  }

  public double g2(int i, int j) {
    double sum = 0;
    for (int s = 0; s < STATES; s++) {
      sum +=
          atoms(s, i)
              * (atoms(s, j) - (i == j ? 1 : 0))
              * (state[0][s] * state[0][s] + state[1][s] * state[1][s]);
    }
    return sum / (density(i) * density(j));
  }

  public double energy() {
    return dot(state[0], hamiltonian(state[0], 1)) + dot(state[1], hamiltonian(state[1], 1));
  }

  /** The atoms with wavenumber k. */
  public double occupation(double k) {
    double sum = 0;
    for (int i = 0; i < SITES; i++) {
      for (int j = 0; j < SITES; j++) {
        sum += oneBody(i, j)[0] * Math.cos(k * (i - j)) - oneBody(i, j)[1] * Math.sin(k * (i - j));
      }
    }
    return sum / SITES;
  }
}
