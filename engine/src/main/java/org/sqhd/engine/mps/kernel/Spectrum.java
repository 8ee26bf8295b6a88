package org.sqhd.engine.mps.kernel;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQREigenHelper_DDRM;
import org.ejml.dense.row.decomposition.eig.symm.SymmetricQrAlgorithm_DDRM;

/**
 * The eigensystem A = V† diag(values) V of a Hermitian matrix, by EJML's tridiagonal QR iteration.
 *
 * @param values largest first
 * @param vectors V, a row for each value
 */
public record Spectrum(double[] values, Matrix vectors) {
  /** An off-diagonal element whose square is still far from underflow. */
  private static final double NEGLIGIBLE = 1e-100;

  /** Of a real symmetric tridiagonal matrix; {@code off} may be longer than needed. */
  public static Spectrum ofTridiagonal(double[] diagonal, double[] off) {
    int size = diagonal.length;
    DMatrixRMaj rotation = CommonOps_DDRM.identity(size);
    // Given to the solver directly, the rotation would need the eigenvalues from an extra pass.
    SymmetricQREigenHelper_DDRM helper = new SymmetricQREigenHelper_DDRM();
    helper.init(diagonal.clone(), off.clone(), size);
    helper.setQ(rotation);
    SymmetricQrAlgorithm_DDRM solver = new SymmetricQrAlgorithm_DDRM(helper);
    if (!solver.process(size, null, null)) {
      throw new ArithmeticException("an eigenproblem of the mps method did not converge");
    }
    Integer[] order = new Integer[size];
    Arrays.setAll(order, i -> i);
    Arrays.sort(order, (i, j) -> Double.compare(solver.getEigenvalue(j), solver.getEigenvalue(i)));
    double[] values = new double[size];
    Matrix vectors = new Matrix(size, size);
    for (int i = 0; i < size; i++) {
      values[i] = solver.getEigenvalue(order[i]);
      System.arraycopy(rotation.data, order[i] * size, vectors.re, i * size, size);
    }
    return new Spectrum(values, vectors);
  }

  /** EJML has no complex solver, so a complete Lanczos run first makes the matrix real. */
  public static Spectrum ofHermitian(Matrix matrix) {
    int size = matrix.rows;
    if (size == 0) {
      return new Spectrum(new double[0], matrix);
    }
    double[] diagonal = new double[size];
    double[] off = new double[size];
    RowBasis basis = new RowBasis(size, size);
    Matrix row = basis.extendAnywhere();
    for (int j = 0; j < size; j++) {
      Matrix image = row.times(matrix);
      diagonal[j] = row.dot(image);
      if (j + 1 < size) {
        off[j] = basis.extend(image, NEGLIGIBLE);
        row = off[j] > 0 ? image : basis.extendAnywhere();
      }
    }
    Spectrum real = ofTridiagonal(diagonal, off);
    return new Spectrum(real.values, real.vectors.times(basis.rows()));
  }

  public Matrix leadingVectors(int count) {
    return vectors.block(0, 0, count, vectors.cols);
  }
}
