package org.sqhd.engine.state;

import java.util.List;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.problem.InitialState.Population;

/** Fields that a {@link GroundStateSearch} visits, and the energy there. Sums leave out ΔV. */
final class SearchPoint {
  private final MeanFieldEnergy functional;
  private final SiteLoop sites;
  private final List<Population> populations;

  final ComplexField[] fields;

  /** The kinetic term applied to the fields. */
  final ComplexField[] kinetic;

  /** (H - μ)ψ. */
  final ComplexField[] gradient;

  /** Σ|ψ|² of each component. */
  final double[] norms;

  final double[] chemicalPotentials;

  /** The size of each component's energies, for one atom. */
  final double[] scales;

  /** E, less μN where μ is given, and up to a constant. */
  double energy;

  /** The size of the terms of that sum. */
  double energyScale;

  double kineticEnergy;
  double interaction;

  /** Set once the search has ended. */
  double residual = Double.NaN;

  SearchPoint(MeanFieldEnergy functional, List<Population> populations, ComplexField[] fields) {
    this.functional = functional;
    this.populations = populations;
    this.fields = fields;
    sites = functional.kinetic().sites();
    kinetic = functional.newFields();
    gradient = functional.newFields();
    norms = new double[fields.length];
    chemicalPotentials = new double[fields.length];
    scales = new double[fields.length];
  }

  double atoms(int c) {
    return norms[c] * functional.lattice().cellVolume();
  }

  /** Scales a field to its number of atoms, if that is given, and returns the factor. */
  double normalise(int c) {
    if (populations.get(c) instanceof Population.Particles particles) {
      double atoms = sites.dot(fields[c], fields[c]) * functional.lattice().cellVolume();
      double factor = Math.sqrt(particles.number() / atoms);
      sites.combine(fields[c], factor, fields[c], 0, fields[c]);
      return factor;
    }
    return 1;
  }

  void applyKinetic() {
    for (int c = 0; c < fields.length; c++) {
      functional.kinetic().apply(functional.particle(c).kinetic(), fields[c], kinetic[c]);
    }
  }

  /** Finds all the rest from {@link #fields} and {@link #kinetic}. */
  void evaluate() {
    interaction = functional.interaction(fields, gradient);
    energy = interaction;
    energyScale = Math.abs(interaction);
    kineticEnergy = 0;
    for (int c = 0; c < fields.length; c++) {
      SingleParticle particle = functional.particle(c);
      int component = c;
      double[] sums = sites.sums(4, (from, to, parts) -> addSums(component, from, to, parts));
      double norm = sums[0];
      double motion = sums[1];
      double trap = sums[2];
      double mutual = sums[3];
      double mu = (motion + trap + mutual) / norm;
      if (populations.get(c) instanceof Population.ChemicalPotential given) {
        mu = given.value() - particle.floor();
        energy -= mu * norm;
      }
      double shift = mu;
      sites.each((from, to) -> completeGradient(component, shift, from, to));
      norms[c] = norm;
      chemicalPotentials[c] = mu + particle.floor();
      scales[c] = (Math.abs(motion) + trap + Math.abs(mutual)) / norm + particle.boxEnergy();
      energy += motion + trap;
      energyScale += scales[c] * norm;
      kineticEnergy += motion;
    }
  }

  /** The norm, and the kinetic, potential and interaction terms of ⟨H⟩. */
  private void addSums(int c, int from, int to, double[] sums) {
    double[] potential = functional.particle(c).potential();
    ComplexField field = fields[c];
    double norm = 0;
    double motion = 0;
    double trap = 0;
    double mutual = 0;
    for (int site = from; site < to; site++) {
      double density = field.squaredModulus(site);
      norm += density;
      motion += field.dot(kinetic[c], site);
      trap += potential[site] * density;
      mutual += field.dot(gradient[c], site);
    }
    sums[0] += norm;
    sums[1] += motion;
    sums[2] += trap;
    sums[3] += mutual;
  }

  private void completeGradient(int c, double mu, int from, int to) {
    double[] potential = functional.particle(c).potential();
    addTerms(gradient[c].re(), potential, fields[c].re(), kinetic[c].re(), mu, from, to);
    addTerms(gradient[c].im(), potential, fields[c].im(), kinetic[c].im(), mu, from, to);
  }

  private static void addTerms(
      double[] out,
      double[] potential,
      double[] field,
      double[] motion,
      double mu,
      int from,
      int to) {
    for (int site = from; site < to; site++) {
      out[site] = out[site] + potential[site] * field[site] + motion[site] - mu * field[site];
    }
  }
}
