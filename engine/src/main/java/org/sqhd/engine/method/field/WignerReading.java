package org.sqhd.engine.method.field;

import java.util.List;
import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.ensemble.FieldReading;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.observable.Coherence;
import org.sqhd.engine.observable.PairForm;

/** A {@link TruncatedWigner} trajectory, put in normal order. */
final class WignerReading extends FieldReading {
  private final double[] group;
  private final double vacuumDensity;
  private final ComplexField field;
  private final List<Coherence> terms;
  private final PairForm g1;
  private final PairForm g2;

  WignerReading(Discretisation discretisation, double[] group, double vacuumDensity) {
    super(discretisation);
    this.group = group;
    this.vacuumDensity = vacuumDensity;
    field = ComplexField.zeros(sites);
    terms = List.of(new Coherence(1, field, field));
    // g1 is 1 on its diagonal by definition, so its vacuum term is never needed.
    g1 = PairForm.of(terms, PairForm.NO_DIAGONAL);
    g2 = PairForm.symmetric(new double[sites], new PairForm.Product(1, density, density));
  }

  @Override
  protected void read(int member) {
    discretisation.kernel().lanes().read(group, member, field);
    double[] diagonal = g2.diagonal();
    for (int site = 0; site < sites; site++) {
      density[site] = field.squaredModulus(site) - vacuumDensity;
      diagonal[site] = -vacuumDensity * (2 * density[site] + vacuumDensity);
    }
  }

  @Override
  protected List<Coherence> terms() {
    return terms;
  }

  @Override
  protected double vacuum() {
    return 0.5;
  }

  @Override
  public PairForm g1() {
    return g1;
  }

  @Override
  public PairForm g2() {
    return g2;
  }

  @Override
  public ComplexField amplitude() {
    return field;
  }
}
