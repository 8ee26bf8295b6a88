package org.sqhd.engine.state;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQREigenHelper_DDRM;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQrAlgorithm_DDRM;
import org.ejml.dense.row.decomposition.hessenberg.TridiagonalDecompositionHouseholder_DDRM;

/**
 * A real symmetric matrix as Σ value × vector vectorᵀ, by EJML's QR iteration. That is put together
 * here from its parts, so that {@code progress} can stop it.
 */
record Eigensystem(double[] values, double[][] vectors) {
  /** Eigenvalues below this share of the largest have lost digits to it. */
  private static final double SMALL = 1e-6;

  static Eigensystem of(double[][] matrix, Runnable progress) {
    int size = matrix.length;
    if (size == 1) {
      return new Eigensystem(matrix[0].clone(), new double[][] {{1}});
    }
    var reduction =
        new TridiagonalDecompositionHouseholder_DDRM() {
          @Override
          public void householderSymmetric(int row, double gamma) {
            progress.run();
            super.householderSymmetric(row, gamma);
          }
        };
    var steps =
        new SymmetricQREigenHelper_DDRM() {
          @Override
          public void performImplicitSingleStep(double lambda, boolean byAngle) {
            progress.run();
            super.performImplicitSingleStep(lambda, byAngle);
          }
        };
    double[] diagonal = new double[size];
    double[] off = new double[size];
    reduction.decompose(new DMatrixRMaj(matrix));
    reduction.getDiagonal(diagonal, off);
    DMatrixRMaj rotation = reduction.getQ(null, true);
    steps.init(diagonal, off, size);
    steps.setQ(rotation);
    SymmetricQrAlgorithm_DDRM solver = new SymmetricQrAlgorithm_DDRM(steps);
    if (!solver.process(size, null, null)) {
      throw new ArithmeticException("an eigenproblem of the initial state did not converge");
    }
    double[] values = new double[size];
    double[][] vectors = new double[size][];
    Arrays.setAll(values, solver::getEigenvalue);
    Arrays.setAll(vectors, i -> Arrays.copyOfRange(rotation.data, i * size, (i + 1) * size));
    return new Eigensystem(values, vectors);
  }

  /**
   * Of FFᵀ. The small eigenvalues are found again by themselves, from F, and so keep their digits.
   */
  static Eigensystem ofSquare(double[][] factor, Runnable progress) {
    Eigensystem all = of(Rows.product(factor, Rows.transpose(factor), progress), progress);
    double bound = SMALL * FieldAlgebra.max(all.values);
    int[] small = IntStream.range(0, factor.length).filter(i -> all.values[i] < bound).toArray();
    if (small.length > 0) {
      double[][] basis =
          Arrays.stream(small).mapToObj(i -> all.vectors[i]).toArray(double[][]::new);
      Eigensystem inner = ofSquare(Rows.product(basis, factor, progress), progress);
      double[][] vectors = Rows.product(inner.vectors, basis, progress);
      for (int i = 0; i < small.length; i++) {
        all.values[small[i]] = inner.values[i];
        all.vectors[small[i]] = vectors[i];
      }
    }
    return all;
  }
}
