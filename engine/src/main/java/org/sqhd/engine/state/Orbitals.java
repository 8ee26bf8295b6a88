package org.sqhd.engine.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.problem.ObjectionException;

/**
 * The eigenstates of K + V, numbered like sites. A potential that is a sum over axes is
 * diagonalised axis by axis, and any other as a whole.
 */
record Orbitals(double[] energies, List<Factor> factors) {
  /** The largest matrix diagonalised: about half a minute's work. */
  static final int MAX_SIZE = 2048;

  /** Orthonormal vectors[state][point] over points that lie {@code stride} sites apart. */
  record Factor(double[] energies, double[][] vectors, int stride) {}

  static Orbitals of(Lattice lattice, ContactGas gas, double[] potential) {
    List<Factor> factors = new ArrayList<>();
    if (separable(lattice, potential)) {
      for (int a = 0; a < lattice.dimensions(); a++) {
        int stride = lattice.stride(a);
        double offset = a == 0 ? 0 : potential[0];
        double[] cut = new double[lattice.axis(a).points()];
        Arrays.setAll(cut, j -> potential[j * stride] - offset);
        factors.add(
            factor(new Lattice(List.of(lattice.axis(a)), lattice.kinetic()), gas, cut, stride));
      }
    } else {
      factors.add(factor(lattice, gas, potential, 1));
    }
    double[] energies = new double[potential.length];
    for (Factor factor : factors) {
      for (int state = 0; state < energies.length; state++) {
        energies[state] += factor.energies[state / factor.stride % factor.energies.length];
      }
    }
    return new Orbitals(energies, factors);
  }

  /** Turns the amplitudes of the states into those of the sites, in place. */
  void toSites(double[] values, double[] line) {
    expand(values, line, false);
  }

  /** Turns the atoms in each state into the atoms at each site, in place. */
  void populate(double[] occupations) {
    expand(occupations, new double[MAX_SIZE], true);
  }

  private void expand(double[] values, double[] line, boolean squared) {
    for (Factor factor : factors) {
      int size = factor.energies.length;
      for (int index = 0; index < values.length / size; index++) {
        int first = index / factor.stride * factor.stride * size + index % factor.stride;
        Arrays.fill(line, 0, size, 0);
        for (int state = 0; state < size; state++) {
          double amplitude = values[first + state * factor.stride];
          double[] vector = factor.vectors[state];
          for (int j = 0; j < size; j++) {
            line[j] += amplitude * (squared ? vector[j] * vector[j] : vector[j]);
          }
        }
        for (int j = 0; j < size; j++) {
          values[first + j * factor.stride] = line[j];
        }
      }
    }
  }

  private static boolean separable(Lattice lattice, double[] potential) {
    double largest = Arrays.stream(potential).map(Math::abs).max().orElseThrow();
    for (int site = 0; site < potential.length; site++) {
      double sum = potential[0];
      for (int a = 0; a < lattice.dimensions(); a++) {
        sum += potential[lattice.index(site, a) * lattice.stride(a)] - potential[0];
      }
      if (Math.abs(sum - potential[site]) > 1e-13 * largest) {
        return false;
      }
    }
    return true;
  }

  private static Factor factor(Lattice lattice, ContactGas gas, double[] potential, int stride) {
    int size = potential.length;
    if (size > MAX_SIZE) {
      throw new ObjectionException(
          "initial.thermal",
          "a thermal state in a potential needs its eigenstates, which are found for up to "
              + MAX_SIZE
              + " points; use fewer, or in 2D and 3D a potential of the form V1(x) + V2(y) + V3(z),"
              + " for which the limit holds for each axis");
    }
    SingleParticle operator = new SingleParticle(lattice, gas, potential);
    // In units of the bandwidth, as the solver's thresholds are absolute.
    double unit =
        Math.max(Arrays.stream(operator.energies()).max().orElseThrow(), Double.MIN_NORMAL);
    DMatrixRMaj matrix = new DMatrixRMaj(size, size);
    for (int column = 0; column < size; column++) {
      double[] basis = new double[size];
      basis[column] = 1 / unit;
      System.arraycopy(operator.apply(basis), 0, matrix.data, column * size, size);
    }
    EigenDecomposition_F64<DMatrixRMaj> solver = DecompositionFactory_DDRM.eig(size, true, true);
    if (!solver.decompose(matrix)) {
      throw new ObjectionException(
          "initial.thermal", "the potential's eigenstates could not be found; change grid.points");
    }
    double[] energies = new double[size];
    double[][] vectors = new double[size][];
    Arrays.setAll(energies, state -> unit * solver.getEigenvalue(state).real);
    Arrays.setAll(vectors, state -> solver.getEigenVector(state).data);
    return new Factor(energies, vectors, stride);
  }
}
