package org.sqhd.engine.observable.operator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.sqhd.engine.kernel.RowArithmetic;

/**
 * A Hermitian function of two sites, as a short sum of products.
 *
 * @param diagonal added to the real part where the sites are the same; empty for zero
 */
public record PairForm(List<Product> real, List<Product> imaginary, double[] diagonal) {
  public static final double[] NO_DIAGONAL = new double[0];

  /** weight × left(x) × right(x'). */
  public record Product(double weight, double[] left, double[] right) {}

  /** A real, symmetric form. */
  public static PairForm symmetric(double[] diagonal, Product... products) {
    return new PairForm(List.of(products), List.of(), diagonal);
  }

  /** The sum of one-body terms. */
  public static PairForm of(List<Coherence> terms, double[] diagonal) {
    List<Product> real = new ArrayList<>();
    List<Product> imaginary = new ArrayList<>();
    for (Coherence term : terms) {
      for (Coherence half : term.halves()) {
        real.add(new Product(half.weight(), half.left().re(), half.right().re()));
        real.add(new Product(half.weight(), half.left().im(), half.right().im()));
        imaginary.add(new Product(half.weight(), half.left().re(), half.right().im()));
        imaginary.add(new Product(-half.weight(), half.left().im(), half.right().re()));
      }
    }
    return new PairForm(real, imaginary, diagonal);
  }

  /** Writes the value where both sites are the same to the start of {@code out}. */
  public void onDiagonal(double[] out, RowArithmetic math) {
    int sites = real.get(0).left.length;
    Arrays.fill(out, 0, sites, 0);
    System.arraycopy(diagonal, 0, out, 0, diagonal.length);
    for (int i = 0; i < real.size(); i++) {
      Product product = real.get(i);
      math.addProduct(out, 0, product.weight, product.left, 0, product.right, 0, sites);
    }
  }
}
