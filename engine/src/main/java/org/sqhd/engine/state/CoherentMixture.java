package org.sqhd.engine.state;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;

/** Samples a state that has a P function: coherent states, with classical noise on top. */
final class CoherentMixture implements StateSampler {
  /** One worker's source of a component's thermal noise. */
  @FunctionalInterface
  interface Fluctuations {
    Fluctuations NONE = (random, field) -> {};

    /** Adds one draw from the P function to the field. */
    void addTo(UniformRandomProvider random, ComplexField field);
  }

  private final Lattice lattice;
  private final List<MeanField> means;
  private final List<Fluctuations> fluctuations;

  CoherentMixture(Lattice lattice, List<MeanField> means, List<Fluctuations> fluctuations) {
    this.lattice = lattice;
    this.means = means;
    this.fluctuations = fluctuations;
  }

  private void draw(UniformRandomProvider random, ComplexField[] psi) {
    for (int c = 0; c < psi.length; c++) {
      psi[c].copyFrom(means.get(c).field());
      fluctuations.get(c).addTo(random, psi[c]);
    }
  }

  @Override
  public void drawPositiveP(UniformRandomProvider random, ComplexField[] psi, ComplexField[] phi) {
    draw(random, psi);
    for (int c = 0; c < psi.length; c++) {
      phi[c].copyFrom(psi[c]);
    }
  }

  @Override
  public void drawWigner(UniformRandomProvider random, ComplexField[] psi) {
    draw(random, psi);
    double width = Math.sqrt(0.5 / lattice.cellVolume() / 2);
    NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
    for (ComplexField field : psi) {
      for (int site = 0; site < field.sites(); site++) {
        field.re()[site] += width * gaussian.sample();
        field.im()[site] += width * gaussian.sample();
      }
    }
  }

  /** Of the coherent part: a is A at one site of one component, and c = ia, with A² = modes/4ΔV. */
  @Override
  public void modeFunction(int mode, ComplexField[] a, ComplexField[] c) {
    for (int i = 0; i < a.length; i++) {
      a[i].clear();
      c[i].clear();
    }
    int sites = lattice.sites();
    double amplitude = Math.sqrt(sites * a.length / (4 * lattice.cellVolume()));
    a[mode / sites].re()[mode % sites] = amplitude;
    c[mode / sites].im()[mode % sites] = amplitude;
  }
}
