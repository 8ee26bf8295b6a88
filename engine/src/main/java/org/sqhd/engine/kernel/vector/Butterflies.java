package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.DOUBLES;

import jdk.incubator.vector.DoubleVector;
import org.sqhd.engine.kernel.RingPlan;

/** The passes of a {@link RingPlan}. A point is x + iy; a pass weights it by c + is. */
final class Butterflies {
  private static final double SIN_60 = Math.sqrt(0.75);
  private static final double COS_72 = (Math.sqrt(5) - 1) / 4;
  private static final double COS_144 = -(Math.sqrt(5) + 1) / 4;
  private static final double SIN_72 = Math.sqrt(1 - COS_72 * COS_72);
  private static final double SIN_144_OVER_72 = 2 * COS_72;

  private Butterflies() {}

  /** Applies a pass to the ring that starts at {@code field[start]}. */
  static void apply(RingPlan.Pass pass, double[] field, int start) {
    int re = pass.backward() ? start + Simd.LANES : start;
    int im = pass.backward() ? start : start + Simd.LANES;
    switch (pass.radix()) {
      case 2 -> radix2(field, re, im, pass.points(), pass.weights());
      case 3 -> radix3(field, re, im, pass.points(), pass.weights());
      case 4 -> radix4(field, re, im, pass.points(), pass.weights());
      case 5 -> radix5(field, re, im, pass.points(), pass.weights());
      default -> throw new IllegalArgumentException("no butterfly of radix " + pass.radix());
    }
  }

  /** z0 ± z1. */
  private static void radix2(double[] f, int re, int im, int[] points, double[] w) {
    for (int b = 0; b < points.length; b += 2) {
      int p0 = points[b];
      int p1 = points[b + 1];
      DoubleVector x0 = DoubleVector.fromArray(DOUBLES, f, re + p0);
      DoubleVector y0 = DoubleVector.fromArray(DOUBLES, f, im + p0);
      DoubleVector x1 = DoubleVector.fromArray(DOUBLES, f, re + p1);
      DoubleVector y1 = DoubleVector.fromArray(DOUBLES, f, im + p1);
      if (w.length > 0) {
        DoubleVector c = DoubleVector.broadcast(DOUBLES, w[2 * b]);
        DoubleVector s = DoubleVector.broadcast(DOUBLES, w[2 * b + 1]);
        DoubleVector t = x0.mul(s);
        x0 = x0.mul(c).sub(y0.mul(s));
        y0 = y0.fma(c, t);
        c = DoubleVector.broadcast(DOUBLES, w[2 * b + 2]);
        s = DoubleVector.broadcast(DOUBLES, w[2 * b + 3]);
        t = x1.mul(s);
        x1 = x1.mul(c).sub(y1.mul(s));
        y1 = y1.fma(c, t);
      }
      x0.add(x1).intoArray(f, re + p0);
      y0.add(y1).intoArray(f, im + p0);
      x0.sub(x1).intoArray(f, re + p1);
      y0.sub(y1).intoArray(f, im + p1);
    }
  }

  /** z0 + (z1 + z2), and z0 - (z1 + z2)/2 ∓ i sin 60° (z1 - z2). */
  private static void radix3(double[] f, int re, int im, int[] points, double[] w) {
    for (int b = 0; b < points.length; b += 3) {
      int p0 = points[b];
      int p1 = points[b + 1];
      int p2 = points[b + 2];
      DoubleVector x0 = DoubleVector.fromArray(DOUBLES, f, re + p0);
      DoubleVector y0 = DoubleVector.fromArray(DOUBLES, f, im + p0);
      DoubleVector x1 = DoubleVector.fromArray(DOUBLES, f, re + p1);
      DoubleVector y1 = DoubleVector.fromArray(DOUBLES, f, im + p1);
      DoubleVector x2 = DoubleVector.fromArray(DOUBLES, f, re + p2);
      DoubleVector y2 = DoubleVector.fromArray(DOUBLES, f, im + p2);
      if (w.length > 0) {
        DoubleVector c = DoubleVector.broadcast(DOUBLES, w[2 * b]);
        DoubleVector s = DoubleVector.broadcast(DOUBLES, w[2 * b + 1]);
        DoubleVector t = x0.mul(s);
        x0 = x0.mul(c).sub(y0.mul(s));
        y0 = y0.fma(c, t);
        c = DoubleVector.broadcast(DOUBLES, w[2 * b + 2]);
        s = DoubleVector.broadcast(DOUBLES, w[2 * b + 3]);
        t = x1.mul(s);
        x1 = x1.mul(c).sub(y1.mul(s));
        y1 = y1.fma(c, t);
        c = DoubleVector.broadcast(DOUBLES, w[2 * b + 4]);
        s = DoubleVector.broadcast(DOUBLES, w[2 * b + 5]);
        t = x2.mul(s);
        x2 = x2.mul(c).sub(y2.mul(s));
        y2 = y2.fma(c, t);
      }
      DoubleVector minusHalf = DoubleVector.broadcast(DOUBLES, -0.5);
      DoubleVector plus = DoubleVector.broadcast(DOUBLES, SIN_60);
      DoubleVector minus = DoubleVector.broadcast(DOUBLES, -SIN_60);
      DoubleVector sumX = x1.add(x2);
      DoubleVector sumY = y1.add(y2);
      DoubleVector diffX = x1.sub(x2);
      DoubleVector diffY = y1.sub(y2);
      DoubleVector midX = sumX.fma(minusHalf, x0);
      DoubleVector midY = sumY.fma(minusHalf, y0);
      x0.add(sumX).intoArray(f, re + p0);
      y0.add(sumY).intoArray(f, im + p0);
      diffY.fma(plus, midX).intoArray(f, re + p1);
      diffX.fma(minus, midY).intoArray(f, im + p1);
      diffY.fma(minus, midX).intoArray(f, re + p2);
      diffX.fma(plus, midY).intoArray(f, im + p2);
    }
  }

  /** (z0 + z2) ± (z1 + z3), and (z0 - z2) ∓ i(z1 - z3). */
  private static void radix4(double[] f, int re, int im, int[] points, double[] w) {
    for (int b = 0; b < points.length; b += 4) {
      int p0 = points[b];
      int p1 = points[b + 1];
      int p2 = points[b + 2];
      int p3 = points[b + 3];
      DoubleVector x0 = DoubleVector.fromArray(DOUBLES, f, re + p0);
      DoubleVector y0 = DoubleVector.fromArray(DOUBLES, f, im + p0);
      DoubleVector x1 = DoubleVector.fromArray(DOUBLES, f, re + p1);
      DoubleVector y1 = DoubleVector.fromArray(DOUBLES, f, im + p1);
      DoubleVector x2 = DoubleVector.fromArray(DOUBLES, f, re + p2);
      DoubleVector y2 = DoubleVector.fromArray(DOUBLES, f, im + p2);
      DoubleVector x3 = DoubleVector.fromArray(DOUBLES, f, re + p3);
      DoubleVector y3 = DoubleVector.fromArray(DOUBLES, f, im + p3);
      if (w.length > 0) {
        DoubleVector c = DoubleVector.broadcast(DOUBLES, w[2 * b]);
        DoubleVector s = DoubleVector.broadcast(DOUBLES, w[2 * b + 1]);
        DoubleVector t = x0.mul(s);
        x0 = x0.mul(c).sub(y0.mul(s));
        y0 = y0.fma(c, t);
        c = DoubleVector.broadcast(DOUBLES, w[2 * b + 2]);
        s = DoubleVector.broadcast(DOUBLES, w[2 * b + 3]);
        t = x1.mul(s);
        x1 = x1.mul(c).sub(y1.mul(s));
        y1 = y1.fma(c, t);
        c = DoubleVector.broadcast(DOUBLES, w[2 * b + 4]);
        s = DoubleVector.broadcast(DOUBLES, w[2 * b + 5]);
        t = x2.mul(s);
        x2 = x2.mul(c).sub(y2.mul(s));
        y2 = y2.fma(c, t);
        c = DoubleVector.broadcast(DOUBLES, w[2 * b + 6]);
        s = DoubleVector.broadcast(DOUBLES, w[2 * b + 7]);
        t = x3.mul(s);
        x3 = x3.mul(c).sub(y3.mul(s));
        y3 = y3.fma(c, t);
      }
      DoubleVector evenSumX = x0.add(x2);
      DoubleVector evenSumY = y0.add(y2);
      DoubleVector evenDiffX = x0.sub(x2);
      DoubleVector evenDiffY = y0.sub(y2);
      DoubleVector oddSumX = x1.add(x3);
      DoubleVector oddSumY = y1.add(y3);
      DoubleVector oddDiffX = x1.sub(x3);
      DoubleVector oddDiffY = y1.sub(y3);
      evenSumX.add(oddSumX).intoArray(f, re + p0);
      evenSumY.add(oddSumY).intoArray(f, im + p0);
      evenDiffX.add(oddDiffY).intoArray(f, re + p1);
      evenDiffY.sub(oddDiffX).intoArray(f, im + p1);
      evenSumX.sub(oddSumX).intoArray(f, re + p2);
      evenSumY.sub(oddSumY).intoArray(f, im + p2);
      evenDiffX.sub(oddDiffY).intoArray(f, re + p3);
      evenDiffY.add(oddDiffX).intoArray(f, im + p3);
    }
  }

  /** Outputs k and 5 - k are even_k ∓ i sin 72° odd_k, from the sums and differences of legs. */
  private static void radix5(double[] f, int re, int im, int[] points, double[] w) {
    for (int b = 0; b < points.length; b += 5) {
      int p0 = points[b];
      int p1 = points[b + 1];
      int p2 = points[b + 2];
      int p3 = points[b + 3];
      int p4 = points[b + 4];
      DoubleVector x0 = DoubleVector.fromArray(DOUBLES, f, re + p0);
      DoubleVector y0 = DoubleVector.fromArray(DOUBLES, f, im + p0);
      DoubleVector x1 = DoubleVector.fromArray(DOUBLES, f, re + p1);
      DoubleVector y1 = DoubleVector.fromArray(DOUBLES, f, im + p1);
      DoubleVector x2 = DoubleVector.fromArray(DOUBLES, f, re + p2);
      DoubleVector y2 = DoubleVector.fromArray(DOUBLES, f, im + p2);
      DoubleVector x3 = DoubleVector.fromArray(DOUBLES, f, re + p3);
      DoubleVector y3 = DoubleVector.fromArray(DOUBLES, f, im + p3);
      DoubleVector x4 = DoubleVector.fromArray(DOUBLES, f, re + p4);
      DoubleVector y4 = DoubleVector.fromArray(DOUBLES, f, im + p4);
      if (w.length > 0) {
        DoubleVector c = DoubleVector.broadcast(DOUBLES, w[2 * b]);
        DoubleVector s = DoubleVector.broadcast(DOUBLES, w[2 * b + 1]);
        DoubleVector t = x0.mul(s);
        x0 = x0.mul(c).sub(y0.mul(s));
        y0 = y0.fma(c, t);
        c = DoubleVector.broadcast(DOUBLES, w[2 * b + 2]);
        s = DoubleVector.broadcast(DOUBLES, w[2 * b + 3]);
        t = x1.mul(s);
        x1 = x1.mul(c).sub(y1.mul(s));
        y1 = y1.fma(c, t);
        c = DoubleVector.broadcast(DOUBLES, w[2 * b + 4]);
        s = DoubleVector.broadcast(DOUBLES, w[2 * b + 5]);
        t = x2.mul(s);
        x2 = x2.mul(c).sub(y2.mul(s));
        y2 = y2.fma(c, t);
        c = DoubleVector.broadcast(DOUBLES, w[2 * b + 6]);
        s = DoubleVector.broadcast(DOUBLES, w[2 * b + 7]);
        t = x3.mul(s);
        x3 = x3.mul(c).sub(y3.mul(s));
        y3 = y3.fma(c, t);
        c = DoubleVector.broadcast(DOUBLES, w[2 * b + 8]);
        s = DoubleVector.broadcast(DOUBLES, w[2 * b + 9]);
        t = x4.mul(s);
        x4 = x4.mul(c).sub(y4.mul(s));
        y4 = y4.fma(c, t);
      }
      DoubleVector cos72 = DoubleVector.broadcast(DOUBLES, COS_72);
      DoubleVector cos144 = DoubleVector.broadcast(DOUBLES, COS_144);
      DoubleVector ratio = DoubleVector.broadcast(DOUBLES, SIN_144_OVER_72);
      DoubleVector plus = DoubleVector.broadcast(DOUBLES, SIN_72);
      DoubleVector minus = DoubleVector.broadcast(DOUBLES, -SIN_72);
      DoubleVector sum1X = x1.add(x4);
      DoubleVector sum1Y = y1.add(y4);
      DoubleVector sum2X = x2.add(x3);
      DoubleVector sum2Y = y2.add(y3);
      DoubleVector diff1X = x1.sub(x4);
      DoubleVector diff1Y = y1.sub(y4);
      DoubleVector diff2X = x2.sub(x3);
      DoubleVector diff2Y = y2.sub(y3);
      DoubleVector even1X = sum2X.fma(cos144, sum1X.fma(cos72, x0));
      DoubleVector even1Y = sum2Y.fma(cos144, sum1Y.fma(cos72, y0));
      DoubleVector even2X = sum2X.fma(cos72, sum1X.fma(cos144, x0));
      DoubleVector even2Y = sum2Y.fma(cos72, sum1Y.fma(cos144, y0));
      DoubleVector odd1X = diff2X.fma(ratio, diff1X);
      DoubleVector odd1Y = diff2Y.fma(ratio, diff1Y);
      DoubleVector odd2X = diff1X.mul(ratio).sub(diff2X);
      DoubleVector odd2Y = diff1Y.mul(ratio).sub(diff2Y);
      x0.add(sum1X).add(sum2X).intoArray(f, re + p0);
      y0.add(sum1Y).add(sum2Y).intoArray(f, im + p0);
      odd1Y.fma(plus, even1X).intoArray(f, re + p1);
      odd1X.fma(minus, even1Y).intoArray(f, im + p1);
      odd2Y.fma(plus, even2X).intoArray(f, re + p2);
      odd2X.fma(minus, even2Y).intoArray(f, im + p2);
      odd2Y.fma(minus, even2X).intoArray(f, re + p3);
      odd2X.fma(plus, even2Y).intoArray(f, im + p3);
      odd1Y.fma(minus, even1X).intoArray(f, re + p4);
      odd1X.fma(plus, even1Y).intoArray(f, im + p4);
    }
  }
}
