package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.DOUBLES;
import static org.sqhd.engine.kernel.vector.Simd.LANES;
import static org.sqhd.engine.kernel.vector.Simd.SITE;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.PositivePStep;

/** {@link PositivePStep} in lanes. Dense and spiking lanes take the scalar path. */
final class VectorPositiveP {
  private VectorPositiveP() {}

  static int step(double[] psi, double[] phi, double[] eta1, double[] eta2, PositivePStep step) {
    double limit = step.seriesLimit();
    int sites = (psi.length - Lanes.PAD) / SITE;
    int spiked = 0;
    int site = sweep(psi, phi, eta1, eta2, step, 0, sites, limit);
    while (site < sites) {
      spiked |= stepDenseSite(psi, phi, eta1, eta2, step, site, limit);
      site = sweep(psi, phi, eta1, eta2, step, site + 1, sites, limit);
    }
    return spiked;
  }

  /** The other lanes still take the series, so that no lane depends on its neighbours. */
  private static int stepDenseSite(
      double[] psi,
      double[] phi,
      double[] eta1,
      double[] eta2,
      PositivePStep step,
      int site,
      double limit) {
    int at = Lanes.PAD + site * SITE;
    double[] a = Arrays.copyOfRange(psi, at, at + SITE);
    double[] b = Arrays.copyOfRange(phi, at, at + SITE);
    sweep(psi, phi, eta1, eta2, step, site, site + 1, Double.POSITIVE_INFINITY);
    int spiked = 0;
    for (int re = 0, im = LANES; re < LANES; re++, im++) {
      double rhoRe = Math.fma(a[re], b[re], a[im] * b[im]);
      double rhoIm = a[im] * b[re] - a[re] * b[im];
      if (Math.fma(rhoRe, rhoRe, rhoIm * rhoIm) > limit) {
        int noise = Lanes.PAD + site * LANES + re;
        spiked |= step.apply(a, b, re, LANES, eta1[noise], eta2[noise], limit) ? 1 << re : 0;
        psi[at + re] = a[re];
        psi[at + im] = a[im];
        phi[at + re] = b[re];
        phi[at + im] = b[im];
      }
    }
    return spiked;
  }

  /** Steps sites until one has |ρ|² above the limit, and returns it. */
  private static int sweep(
      double[] psi,
      double[] phi,
      double[] eta1,
      double[] eta2,
      PositivePStep step,
      int from,
      int to,
      double limit) {
    double kick = step.kick();
    DoubleVector rate = DoubleVector.broadcast(DOUBLES, step.rate());
    DoubleVector sign = DoubleVector.broadcast(DOUBLES, step.sign());
    DoubleVector shift = DoubleVector.broadcast(DOUBLES, step.shift());
    for (int site = from; site < to; site++) {
      int at = Lanes.PAD + site * SITE;
      DoubleVector psiRe = DoubleVector.fromArray(DOUBLES, psi, at);
      DoubleVector psiIm = DoubleVector.fromArray(DOUBLES, psi, at + LANES);
      DoubleVector phiRe = DoubleVector.fromArray(DOUBLES, phi, at);
      DoubleVector phiIm = DoubleVector.fromArray(DOUBLES, phi, at + LANES);
      DoubleVector rhoRe = psiRe.fma(phiRe, psiIm.mul(phiIm));
      DoubleVector rhoIm = psiIm.mul(phiRe).sub(psiRe.mul(phiIm));
      if (rhoRe.fma(rhoRe, rhoIm.mul(rhoIm)).compare(VectorOperators.GT, limit).anyTrue()) {
        return site;
      }
      DoubleVector p = DoubleVector.fromArray(DOUBLES, eta1, Lanes.PAD + site * LANES).mul(kick);
      DoubleVector q = DoubleVector.fromArray(DOUBLES, eta2, Lanes.PAD + site * LANES).mul(kick);
      DoubleVector midRe = rhoIm.fma(q, rhoRe.fma(p, rhoRe));
      DoubleVector midIm = rhoIm.fma(p, rhoIm).sub(rhoRe.mul(q));
      DoubleVector turn = shift.sub(midRe.fma(rate, p.mul(sign)));
      DoubleVector split = midIm.fma(rate, q.mul(sign));
      DoubleVector x1 = p.add(split);
      DoubleVector y1 = turn.sub(q);
      DoubleVector x2 = p.sub(split);
      DoubleVector y2 = turn.add(q);

      // The series by Goertzel's recurrence, modulo z² - 2xz + |z|²: two real products a degree.
      DoubleVector trace1 = x1.add(x1);
      DoubleVector trace2 = x2.add(x2);
      DoubleVector minusNorm1 = x1.fma(x1, y1.mul(y1)).mul(-1.0);
      DoubleVector minusNorm2 = x2.fma(x2, y2.mul(y2)).mul(-1.0);
      DoubleVector a1 = trace1.mul(1 / 720.0).add(1 / 120.0);
      DoubleVector b1 = a1.fma(trace1, minusNorm1.mul(1 / 720.0).add(1 / 24.0));
      DoubleVector c1 = b1.fma(trace1, a1.mul(minusNorm1).add(1 / 6.0));
      DoubleVector d1 = c1.fma(trace1, b1.mul(minusNorm1).add(0.5));
      DoubleVector e1 = d1.fma(trace1, c1.mul(minusNorm1).add(1.0));
      DoubleVector re1 = e1.fma(x1, d1.mul(minusNorm1).add(1.0));
      DoubleVector im1 = e1.mul(y1);
      DoubleVector a2 = trace2.mul(1 / 720.0).add(1 / 120.0);
      DoubleVector b2 = a2.fma(trace2, minusNorm2.mul(1 / 720.0).add(1 / 24.0));
      DoubleVector c2 = b2.fma(trace2, a2.mul(minusNorm2).add(1 / 6.0));
      DoubleVector d2 = c2.fma(trace2, b2.mul(minusNorm2).add(0.5));
      DoubleVector e2 = d2.fma(trace2, c2.mul(minusNorm2).add(1.0));
      DoubleVector re2 = e2.fma(x2, d2.mul(minusNorm2).add(1.0));
      DoubleVector im2 = e2.mul(y2);
      psiRe.mul(re1).sub(psiIm.mul(im1)).intoArray(psi, at);
      psiRe.fma(im1, psiIm.mul(re1)).intoArray(psi, at + LANES);
      phiRe.mul(re2).sub(phiIm.mul(im2)).intoArray(phi, at);
      phiRe.fma(im2, phiIm.mul(re2)).intoArray(phi, at + LANES);
    }
    return to;
  }
}
