package org.sqhd.engine.state;

import org.apache.commons.rng.UniformRandomProvider;
import org.sqhd.engine.lattice.ComplexField;

/**
 * Samples the whole gas: independent fluctuations of groups of components, about the mean fields.
 */
final class ProductSampler implements StateSampler {
  /** Fluctuations of zero mean, with arrays in which to hand them their components' fields. */
  record Group(
      int[] components, StateSampler sampler, ComplexField[] first, ComplexField[] second) {
    Group(int[] components, StateSampler sampler) {
      this(
          components,
          sampler,
          new ComplexField[components.length],
          new ComplexField[components.length]);
    }

    private void choose(ComplexField[] a, ComplexField[] b) {
      for (int i = 0; i < components.length; i++) {
        first[i] = a[components[i]];
        second[i] = b[components[i]];
      }
    }
  }

  private final ComplexField[] means;
  private final Group[] groups;

  ProductSampler(ComplexField[] means, Group[] groups) {
    this.means = means;
    this.groups = groups;
  }

  @Override
  public void drawPositiveP(UniformRandomProvider random, ComplexField[] psi, ComplexField[] phi) {
    for (Group group : groups) {
      group.choose(psi, phi);
      group.sampler.drawPositiveP(random, group.first, group.second);
    }
    FieldAlgebra.combine(psi, 1, psi, 1, means);
    FieldAlgebra.combine(phi, 1, phi, 1, means);
  }

  @Override
  public void drawWigner(UniformRandomProvider random, ComplexField[] psi) {
    for (Group group : groups) {
      group.choose(psi, psi);
      group.sampler.drawWigner(random, group.first);
    }
    FieldAlgebra.combine(psi, 1, psi, 1, means);
  }

  @Override
  public void modeFunction(int mode, ComplexField[] a, ComplexField[] c) {
    FieldAlgebra.clear(a);
    FieldAlgebra.clear(c);
    int own = mode;
    for (Group group : groups) {
      int modes = group.components.length * a[0].sites();
      if (own < modes) {
        group.choose(a, c);
        group.sampler.modeFunction(own, group.first, group.second);
        double weight = Math.sqrt((double) a.length / group.components.length);
        FieldAlgebra.scale(group.first, weight);
        FieldAlgebra.scale(group.second, weight);
        return;
      }
      own -= modes;
    }
  }
}
