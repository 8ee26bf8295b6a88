package org.sqhd.engine.method.classical;

import java.util.List;
import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.ensemble.FieldReading;
import org.sqhd.engine.observable.Coherence;
import org.sqhd.engine.observable.PairForm;
import org.sqhd.engine.observable.Reading;
import org.sqhd.engine.state.MeanField;

/** A coherent state: every correlation factorises. */
class ClassicalReading extends FieldReading {
  private final List<Coherence> terms;

  ClassicalReading(Discretisation discretisation, MeanField meanField) {
    super(discretisation.withMeanFields(sample -> List.of(meanField)));
    terms = List.of(new Coherence(1, meanField.field(), meanField.field()));
  }

  /** This reading, at a sample. */
  final Reading at(int sample) {
    load(0, sample);
    return this;
  }

  @Override
  protected final void read(int member) {
    System.arraycopy(meanField().density(), 0, density, 0, sites);
  }

  @Override
  protected final List<Coherence> terms() {
    return terms;
  }

  @Override
  public final PairForm g1() {
    return PairForm.of(terms, PairForm.NO_DIAGONAL);
  }

  @Override
  public final PairForm g2() {
    return PairForm.symmetric(PairForm.NO_DIAGONAL, new PairForm.Product(1, density, density));
  }
}
