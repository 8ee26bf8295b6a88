package org.sqhd.engine.ensemble;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.observable.Coherence;
import org.sqhd.engine.observable.OneBody;
import org.sqhd.engine.observable.Reading;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.state.MeanField;

/** The reading of a method that can write ⟨Ψ†(x)Ψ(x')⟩ as a few products of fields. */
public abstract class FieldReading implements Reading {
  protected final Discretisation discretisation;
  protected final int sites;
  protected final double[] density;
  private @Nullable OneBody oneBody;
  private double[] pairs = new double[0];
  private double[] couplings = new double[0];
  private MeanField meanField;
  private int sample;

  protected FieldReading(Discretisation discretisation) {
    this.discretisation = discretisation;
    sites = discretisation.sites();
    density = new double[sites];
    meanField = discretisation.initial().meanField();
  }

  /** Takes the present state of one member of the group. */
  public final void load(int member, int sample) {
    this.sample = sample;
    meanField = discretisation.meanFields().apply(sample).get(0);
    read(member);
  }

  /** Fills {@link #density} and the fields behind the other forms. */
  protected abstract void read(int member);

  /** The terms of ⟨Ψ†(x)Ψ(x')⟩. */
  protected abstract List<Coherence> terms();

  /** The atoms a mode that the terms count too many: 1/2 in symmetric order. */
  protected double vacuum() {
    return 0;
  }

  /** The fields whose phase gradients average to the velocity. */
  protected List<ComplexField> flow() {
    return List.of(meanField.field());
  }

  protected final int sample() {
    return sample;
  }

  protected final OneBody oneBody() {
    if (oneBody == null) {
      oneBody = new OneBody(discretisation.problem());
    }
    return oneBody;
  }

  @Override
  public final double[] density() {
    return density;
  }

  @Override
  public double[] normaliser() {
    return density;
  }

  @Override
  public double[] current(int axis) {
    return oneBody().current(terms(), axis);
  }

  @Override
  public double[] occupations() {
    return oneBody().occupations(terms(), vacuum());
  }

  /** Σ ε n_k + ∫ Vρ + (g/2) G2(x,x). */
  @Override
  public double energy() {
    Problem problem = discretisation.problem();
    double[] potential = discretisation.potentialAt().apply(sample);
    if (pairs.length == 0) {
      pairs = new double[sites];
      couplings = new double[problem.time().samples() + 1];
      Arrays.setAll(couplings, s -> problem.gas().couplingAt(problem.time().sampleTime(s)));
    }
    double coupling = couplings[sample];
    g2().onDiagonal(pairs, discretisation.kernel().rows());
    double[] normaliser = normaliser();
    double local = 0;
    for (int site = 0; site < sites; site++) {
      // A linear theory's g2 leaves out the depletion's share of G2, as its normaliser does.
      double contact = pairs[site] + 2 * normaliser[site] * (density[site] - normaliser[site]);
      local += potential[site] * density[site] + coupling / 2 * contact;
    }
    return oneBody().kineticEnergy(occupations()) + local * problem.lattice().cellVolume();
  }

  @Override
  public double[] velocity(int axis) {
    return oneBody().velocity(flow(), axis);
  }

  @Override
  public double[] phase() {
    return meanField.phase();
  }

  @Override
  public ComplexField amplitude() {
    return meanField.field();
  }

  @Override
  public final MeanField meanField() {
    return meanField;
  }

  @Override
  public double depletion() {
    return 0;
  }
}
