package org.sqhd.engine.method.linear;

import java.util.List;
import java.util.Set;
import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.ensemble.FieldReading;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.observable.Coherence;
import org.sqhd.engine.observable.PairForm;
import org.sqhd.engine.problem.Observable;

/**
 * A trajectory of a linear theory. A normally ordered second moment is that of a less that of c;
 * for mode functions it is their sum less the vacuum's. With n = ⟨δψ~δψ⟩ and χ = ⟨δρδS⟩,
 *
 * <pre>
 * g2 ρ0ρ0' = ρ0ρ0' + ⟨δρδρ'⟩,
 * g1 sqrt(ρ0ρ0') = conj(Ψ0)Ψ0' (1 - n/2ρ0 - n'/2ρ0' + iχ'/2ρ0' - iχ/2ρ0) + ⟨δψ~δψ'⟩.
 * </pre>
 *
 * The χ terms belong to the hydrodynamic form alone, in which the second line is also G1. In the
 * Bogoliubov forms G1 = conj(Ψ0)Ψ0' + ⟨δψ~δψ'⟩.
 */
class LinearReading extends FieldReading {
  protected final ComplexField a;
  protected final ComplexField c;
  private final LinearFields fields;
  private final boolean hydrodynamic;
  private final double sign;
  private final double vacuumDensity;
  private final boolean needsCoherence;
  private final ComplexField mean;

  /** Ψ0 (1 - n/ρ0 + iχ/ρ0). */
  private final ComplexField dressed;

  private final double[] meanDensity;
  private final double[] deltaA;
  private final double[] deltaC;
  private final List<Coherence> terms;
  private final PairForm g1;
  private final PairForm g2;
  private double depletion;

  LinearReading(Discretisation discretisation, LinearFields fields, Linearised form) {
    super(discretisation);
    this.fields = fields;
    hydrodynamic = form == Linearised.HYDRODYNAMIC;
    sign = form.noisy() ? -1 : 1;
    vacuumDensity = form.noisy() ? 0 : 0.5 / discretisation.problem().lattice().cellVolume();
    Set<Observable> plain = Set.of(Observable.DENSITY, Observable.NUMBER);
    needsCoherence =
        discretisation.problem().output().observables().stream()
            .anyMatch(o -> o.correlation() ? o.firstOrder() : !plain.contains(o));
    a = ComplexField.zeros(sites);
    c = ComplexField.zeros(sites);
    mean = ComplexField.zeros(sites);
    dressed = ComplexField.zeros(sites);
    meanDensity = new double[sites];
    deltaA = new double[sites];
    deltaC = new double[sites];
    Coherence first = new Coherence(1, a, a);
    Coherence second = new Coherence(sign, c, c);
    List<Coherence> normalised = List.of(new Coherence(1, mean, dressed), first, second);
    terms = hydrodynamic ? normalised : List.of(new Coherence(1, mean, mean), first, second);
    g1 = PairForm.of(normalised, PairForm.NO_DIAGONAL);
    g2 =
        PairForm.symmetric(
            form.noisy() ? PairForm.NO_DIAGONAL : new double[sites],
            new PairForm.Product(1, meanDensity, meanDensity),
            new PairForm.Product(1, deltaA, deltaA),
            new PairForm.Product(sign, deltaC, deltaC));
  }

  /** Fills a and c with fluctuations about {@link #meanField}. */
  protected void readFields(int member) {
    fields.read(member, a, c);
  }

  @Override
  protected final void read(int member) {
    readFields(member);
    mean.copyFrom(meanField().field());
    System.arraycopy(meanField().density(), 0, meanDensity, 0, sites);
    double sum = 0;
    for (int site = 0; site < sites; site++) {
      deltaA[site] = 2 * mean.dot(a, site);
      deltaC[site] = 2 * mean.dot(c, site);
      double added = added(site);
      density[site] = hydrodynamic ? meanDensity[site] : meanDensity[site] + added;
      sum += added;
    }
    depletion = sum * discretisation.problem().lattice().cellVolume();
    double[] diagonal = g2.diagonal();
    for (int site = 0; site < diagonal.length; site++) {
      diagonal[site] = -2 * vacuumDensity * meanDensity[site];
    }
    for (int site = 0; needsCoherence && site < sites; site++) {
      double inverse = meanDensity[site] > 0 ? 1 / meanDensity[site] : 0;
      double chi =
          (deltaA[site] * mean.cross(a, site) - deltaC[site] * mean.cross(c, site)) * inverse;
      dressed.setProduct(site, mean, 1 - added(site) * inverse, hydrodynamic ? chi * inverse : 0);
    }
  }

  /** δψ~δψ. */
  private double added(int site) {
    return a.squaredModulus(site) + sign * c.squaredModulus(site) - vacuumDensity;
  }

  @Override
  protected final List<Coherence> terms() {
    return terms;
  }

  @Override
  protected final double vacuum() {
    return vacuumDensity * discretisation.problem().lattice().cellVolume();
  }

  @Override
  public final double[] normaliser() {
    return meanDensity;
  }

  @Override
  public final PairForm g1() {
    return g1;
  }

  @Override
  public final PairForm g2() {
    return g2;
  }

  @Override
  public final double depletion() {
    return depletion;
  }
}
