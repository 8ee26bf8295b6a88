package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.DOUBLES;
import static org.sqhd.engine.kernel.vector.Simd.LANES;
import static org.sqhd.engine.kernel.vector.Simd.SITE;
import static org.sqhd.engine.kernel.vector.Taylor.EXP_2;
import static org.sqhd.engine.kernel.vector.Taylor.EXP_3;
import static org.sqhd.engine.kernel.vector.Taylor.EXP_4;
import static org.sqhd.engine.kernel.vector.Taylor.EXP_5;
import static org.sqhd.engine.kernel.vector.Taylor.EXP_6;
import static org.sqhd.engine.kernel.vector.Taylor.ONE;

import java.util.Arrays;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorOperators;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.PositivePFlow;
import org.sqhd.engine.kernel.PositivePStep;

/**
 * {@link PositivePStep} in lanes. Dense and spiking lanes take the scalar path. The exponents and
 * their series have a loop each, as in one the chain of dependent operations is too long to
 * overlap.
 */
final class VectorPositiveP implements PositivePFlow {
  /** Sites whose exponents are held at once. */
  private static final int RUN = 64;

  private final double[] psiExponents = new Lanes(LANES).newField(RUN);
  private final double[] phiExponents = new Lanes(LANES).newField(RUN);

  @Override
  public int apply(double[] psi, double[] phi, double[] eta1, double[] eta2, PositivePStep step) {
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
  private int stepDenseSite(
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
      if (!(Math.fma(rhoRe, rhoRe, rhoIm * rhoIm) <= limit)) {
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
  private int sweep(
      double[] psi,
      double[] phi,
      double[] eta1,
      double[] eta2,
      PositivePStep step,
      int from,
      int to,
      double limit) {
    for (int first = from; first < to; first += RUN) {
      int last = Math.min(to, first + RUN);
      int end = exponents(psi, phi, eta1, eta2, step, first, last, limit);
      multiplyByExp(psi, first, end, psiExponents);
      multiplyByExp(phi, first, end, phiExponents);
      if (end < last) {
        return end;
      }
    }
    return to;
  }

  /** Sets the exponents of sites until one has |ρ|² above the limit, and returns it. */
  private int exponents(
      double[] psi,
      double[] phi,
      double[] eta1,
      double[] eta2,
      PositivePStep step,
      int from,
      int to,
      double limit) {
    double[] z1 = psiExponents;
    double[] z2 = phiExponents;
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
      // Not "above the limit", which a NaN never is. An infinite limit lets everything pass.
      if (!rhoRe.fma(rhoRe, rhoIm.mul(rhoIm)).compare(VectorOperators.LE, limit).allTrue()
          && limit < Double.POSITIVE_INFINITY) {
        return site;
      }
      DoubleVector p = DoubleVector.fromArray(DOUBLES, eta1, Lanes.PAD + site * LANES).mul(kick);
      DoubleVector q = DoubleVector.fromArray(DOUBLES, eta2, Lanes.PAD + site * LANES).mul(kick);
      DoubleVector midRe = rhoIm.fma(q, rhoRe.fma(p, rhoRe));
      DoubleVector midIm = rhoIm.fma(p, rhoIm).sub(rhoRe.mul(q));
      DoubleVector turn = shift.sub(midRe.fma(rate, p.mul(sign)));
      DoubleVector split = midIm.fma(rate, q.mul(sign));
      int z = Lanes.PAD + (site - from) * SITE;
      p.add(split).intoArray(z1, z);
      turn.sub(q).intoArray(z1, z + LANES);
      p.sub(split).intoArray(z2, z);
      turn.add(q).intoArray(z2, z + LANES);
    }
    return to;
  }

  /** The series by Goertzel's recurrence, modulo z² - 2xz + |z|²: two real products a degree. */
  private static void multiplyByExp(double[] field, int from, int to, double[] exponents) {
    for (int site = from; site < to; site++) {
      int at = Lanes.PAD + site * SITE;
      int z = Lanes.PAD + (site - from) * SITE;
      DoubleVector x = DoubleVector.fromArray(DOUBLES, exponents, z);
      DoubleVector y = DoubleVector.fromArray(DOUBLES, exponents, z + LANES);
      DoubleVector trace = x.add(x);
      DoubleVector minusNorm = x.fma(x, y.mul(y)).mul(-1.0);
      DoubleVector a = trace.fma(EXP_6, EXP_5);
      DoubleVector b = a.fma(trace, minusNorm.fma(EXP_6, EXP_4));
      DoubleVector c = b.fma(trace, a.fma(minusNorm, EXP_3));
      DoubleVector d = c.fma(trace, b.fma(minusNorm, EXP_2));
      DoubleVector e = d.fma(trace, c.fma(minusNorm, ONE));
      DoubleVector expRe = e.fma(x, d.fma(minusNorm, ONE));
      DoubleVector expIm = e.mul(y);
      DoubleVector re = DoubleVector.fromArray(DOUBLES, field, at);
      DoubleVector im = DoubleVector.fromArray(DOUBLES, field, at + LANES);
      re.mul(expRe).sub(im.mul(expIm)).intoArray(field, at);
      re.fma(expIm, im.mul(expRe)).intoArray(field, at + LANES);
    }
  }
}
