package org.sqhd.engine.method.linear;

import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.state.MeanField;

/** A trajectory near equilibrium: the hydrodynamic reading of its δρ and δS about the mean. */
final class EquilibriumReading extends LinearReading {
  private final Equilibrium equilibrium;
  private final Perturbation perturbation;
  private final ComplexField scratch;
  private double excitation;

  EquilibriumReading(
      Discretisation discretisation,
      LinearFields fields,
      Equilibrium equilibrium,
      Perturbation perturbation) {
    super(discretisation, fields, Linearised.HYDRODYNAMIC);
    this.equilibrium = equilibrium;
    this.perturbation = perturbation;
    scratch = ComplexField.zeros(sites);
  }

  @Override
  protected void readFields(int member) {
    super.readFields(member);
    if (discretisation.problem().output().wants(Observable.ENERGY)) {
      excitation = energyOf(a) - energyOf(c);
    }
    moveToMean(a);
    moveToMean(c);
  }

  private double energyOf(ComplexField fluctuation) {
    scratch.copyFrom(fluctuation);
    return equilibrium.excitationEnergy(scratch, oneBody());
  }

  /** Ψ_eq (δρ/2ρ_eq + iδS) becomes Ψ0 (δρ/2ρ0 + iδS). */
  private void moveToMean(ComplexField fluctuation) {
    MeanField mean = meanField();
    for (int site = 0; site < sites; site++) {
      double halfDelta = equilibrium.amplitude()[site] * fluctuation.re()[site];
      double relative = mean.density()[site] > 0 ? halfDelta / mean.density()[site] : 0;
      fluctuation.setProduct(site, mean.field(), relative, perturbation.phaseOf(fluctuation, site));
    }
  }

  @Override
  public double energy() {
    return perturbation.at(sample()).energy() + excitation;
  }
}
