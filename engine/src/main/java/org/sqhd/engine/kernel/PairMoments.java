package org.sqhd.engine.kernel;

/**
 * The running moments of N(x,x') = Σ weight × left(x) × right(x') over all pairs of sites, updated
 * by a group of trajectories in one sweep. It rounds just as {@link RowArithmetic} does, a product
 * and a trajectory at a time. Not for use by two threads at once.
 */
public interface PairMoments {
  int MOST_PRODUCTS = 4;

  /**
   * Begins a group that follows {@code count} trajectories, with at most {@code products} products
   * a member.
   */
  void start(int sites, int members, int products, double count);

  void setProduct(int member, int product, double weight, double[] left, double[] right);

  /** A last product that is {@code diagonal} itself, for the row where x' = x. */
  void setDiagonal(int member, int product, double[] diagonal);

  void setDensity(int member, double[] density);

  /**
   * Adds the group to the moments of N at x' = x + shift, round the ring, from the first {@code
   * products} products.
   *
   * @param at where the row's moments begin: the mean, then the co-moment, a site each
   */
  void add(double[] data, int at, int shift, int products);

  /** Likewise for N, ρ(x) and ρ(x'): three means, then the six co-moments k ≤ l. */
  void addWithDensities(double[] data, int at, int shift, int products);
}
