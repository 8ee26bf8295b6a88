package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.DOUBLES;
import static org.sqhd.engine.kernel.vector.Simd.LANES;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.PairMoments;

/** Sites in the lanes, and their moments in registers while the whole group is added. */
final class VectorPairs implements PairMoments {
  private static final int WITH_DENSITIES = 9;

  /**
   * [member][density, then products][left, right twice over][site], so that a shift needs no wrap.
   * The density is a right factor.
   */
  private double[] factors = new double[0];

  /** The moments of the sites beyond a row's last whole vector. */
  private final double[] tail = new double[WITH_DENSITIES * LANES];

  /** 1/n and (n - 1)/n for each member, the n-th trajectory. */
  private final double[] weights = new double[2 * Lanes.MOST];

  private int sites;
  private int members;

  /** The sites, rounded up to whole vectors. */
  private int padded;

  private int productStride;
  private int memberStride;

  @Override
  public void start(int sites, int members, int products, double count) {
    this.sites = sites;
    this.members = members;
    for (int member = 0; member < members; member++) {
      double n = count + member + 1;
      weights[2 * member] = 1 / n;
      weights[2 * member + 1] = (n - 1) / n;
    }
    padded = (sites + LANES - 1) / LANES * LANES;
    productStride = 3 * padded;
    memberStride = (1 + products) * productStride;
    if (factors.length < Lanes.PAD + members * memberStride) {
      factors = new double[Lanes.PAD + members * memberStride];
    }
  }

  private int leftAt(int member, int product) {
    return Lanes.PAD + member * memberStride + (1 + product) * productStride;
  }

  @Override
  public void setProduct(int member, int product, double weight, double[] left, double[] right) {
    int at = leftAt(member, product);
    for (int site = 0; site < sites; site++) {
      factors[at + site] = left[site] * weight;
    }
    setRight(at + padded, right);
  }

  @Override
  public void setDiagonal(int member, int product, double[] diagonal) {
    int at = leftAt(member, product);
    System.arraycopy(diagonal, 0, factors, at, sites);
    Arrays.fill(factors, at + padded, at + padded + sites, 1);
  }

  @Override
  public void setDensity(int member, double[] density) {
    setRight(leftAt(member, -1) + padded, density);
  }

  private void setRight(int at, double[] right) {
    System.arraycopy(right, 0, factors, at, sites);
    System.arraycopy(right, 0, factors, at + sites, sites);
  }

  @Override
  public void add(double[] data, int at, int shift, int products) {
    addRow(data, at, 2, shift, products);
  }

  @Override
  public void addWithDensities(double[] data, int at, int shift, int products) {
    addRow(data, at, WITH_DENSITIES, shift, products);
  }

  private void addRow(double[] data, int at, int moments, int shift, int products) {
    int site = 0;
    for (; site <= sites - LANES; site += LANES) {
      addVector(data, at + site, sites, moments, site, shift, products);
    }
    if (site < sites) {
      for (int moment = 0; moment < moments; moment++) {
        System.arraycopy(data, at + moment * sites + site, tail, moment * LANES, sites - site);
      }
      addVector(tail, 0, LANES, moments, site, shift, products);
      for (int moment = 0; moment < moments; moment++) {
        System.arraycopy(tail, moment * LANES, data, at + moment * sites + site, sites - site);
      }
    }
  }

  private void addVector(
      double[] data, int at, int stride, int moments, int site, int shift, int products) {
    if (moments == WITH_DENSITIES) {
      addRatio(data, at, stride, site, shift, products);
    } else {
      addNumerator(data, at, stride, site, shift, products);
    }
  }

  /** The products are written out, since C2 spends more on so short a loop than on its body. */
  private void addNumerator(double[] data, int at, int stride, int site, int shift, int products) {
    double[] factors = this.factors;
    int next = productStride;
    DoubleVector mean = DoubleVector.fromArray(DOUBLES, data, at);
    DoubleVector scatter = DoubleVector.fromArray(DOUBLES, data, at + stride);
    for (int member = 0, left = leftAt(0, 0) + site;
        member < members;
        member++, left += memberStride) {
      int right = left + padded + shift;
      DoubleVector n =
          DoubleVector.fromArray(DOUBLES, factors, left)
              .fma(DoubleVector.fromArray(DOUBLES, factors, right), DoubleVector.zero(DOUBLES));
      if (products > 1) {
        n =
            DoubleVector.fromArray(DOUBLES, factors, left + next)
                .fma(DoubleVector.fromArray(DOUBLES, factors, right + next), n);
      }
      if (products > 2) {
        n =
            DoubleVector.fromArray(DOUBLES, factors, left + 2 * next)
                .fma(DoubleVector.fromArray(DOUBLES, factors, right + 2 * next), n);
      }
      if (products > 3) {
        n =
            DoubleVector.fromArray(DOUBLES, factors, left + 3 * next)
                .fma(DoubleVector.fromArray(DOUBLES, factors, right + 3 * next), n);
      }
      n = n.sub(mean);
      mean = n.mul(weights[2 * member]).add(mean);
      scatter = n.mul(weights[2 * member + 1]).fma(n, scatter);
    }
    mean.intoArray(data, at);
    scatter.intoArray(data, at + stride);
  }

  /** n is the numerator, and a and b the densities at x and x'. */
  private void addRatio(double[] data, int at, int stride, int site, int shift, int products) {
    double[] factors = this.factors;
    int next = productStride;
    DoubleVector meanN = DoubleVector.fromArray(DOUBLES, data, at);
    DoubleVector meanA = DoubleVector.fromArray(DOUBLES, data, at + stride);
    DoubleVector meanB = DoubleVector.fromArray(DOUBLES, data, at + 2 * stride);
    DoubleVector nn = DoubleVector.fromArray(DOUBLES, data, at + 3 * stride);
    DoubleVector na = DoubleVector.fromArray(DOUBLES, data, at + 4 * stride);
    DoubleVector nb = DoubleVector.fromArray(DOUBLES, data, at + 5 * stride);
    DoubleVector aa = DoubleVector.fromArray(DOUBLES, data, at + 6 * stride);
    DoubleVector ab = DoubleVector.fromArray(DOUBLES, data, at + 7 * stride);
    DoubleVector bb = DoubleVector.fromArray(DOUBLES, data, at + 8 * stride);
    for (int member = 0, left = leftAt(0, 0) + site;
        member < members;
        member++, left += memberStride) {
      int right = left + padded + shift;
      DoubleVector n =
          DoubleVector.fromArray(DOUBLES, factors, left)
              .fma(DoubleVector.fromArray(DOUBLES, factors, right), DoubleVector.zero(DOUBLES));
      if (products > 1) {
        n =
            DoubleVector.fromArray(DOUBLES, factors, left + next)
                .fma(DoubleVector.fromArray(DOUBLES, factors, right + next), n);
      }
      if (products > 2) {
        n =
            DoubleVector.fromArray(DOUBLES, factors, left + 2 * next)
                .fma(DoubleVector.fromArray(DOUBLES, factors, right + 2 * next), n);
      }
      if (products > 3) {
        n =
            DoubleVector.fromArray(DOUBLES, factors, left + 3 * next)
                .fma(DoubleVector.fromArray(DOUBLES, factors, right + 3 * next), n);
      }
      n = n.sub(meanN);
      DoubleVector a = DoubleVector.fromArray(DOUBLES, factors, left - next + padded).sub(meanA);
      DoubleVector b = DoubleVector.fromArray(DOUBLES, factors, right - next).sub(meanB);
      DoubleVector weight = DoubleVector.broadcast(DOUBLES, weights[2 * member]);
      meanN = n.mul(weight).add(meanN);
      meanA = a.mul(weight).add(meanA);
      meanB = b.mul(weight).add(meanB);
      weight = DoubleVector.broadcast(DOUBLES, weights[2 * member + 1]);
      DoubleVector weighted = n.mul(weight);
      nn = weighted.fma(n, nn);
      na = weighted.fma(a, na);
      nb = weighted.fma(b, nb);
      weighted = a.mul(weight);
      aa = weighted.fma(a, aa);
      ab = weighted.fma(b, ab);
      bb = b.mul(weight).fma(b, bb);
    }
    meanN.intoArray(data, at);
    meanA.intoArray(data, at + stride);
    meanB.intoArray(data, at + 2 * stride);
    nn.intoArray(data, at + 3 * stride);
    na.intoArray(data, at + 4 * stride);
    nb.intoArray(data, at + 5 * stride);
    aa.intoArray(data, at + 6 * stride);
    ab.intoArray(data, at + 7 * stride);
    bb.intoArray(data, at + 8 * stride);
  }
}
