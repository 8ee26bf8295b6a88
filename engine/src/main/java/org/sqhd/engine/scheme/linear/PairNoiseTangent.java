package org.sqhd.engine.scheme.linear;

import org.sqhd.engine.kernel.row.LaneValues;
import org.sqhd.engine.representation.ModeCoupling;
import org.sqhd.engine.scheme.stage.PairGauge;
import org.sqhd.engine.scheme.stage.Portion;
import org.sqhd.engine.scheme.stage.Side;
import org.sqhd.engine.scheme.stage.SiteSums;
import org.sqhd.engine.scheme.stage.StageEquations;

/** The noises of each {@link ModeCoupling.Pair} on the mean field, where they only add. */
final class PairNoiseTangent implements Tangent {
  private final StageEquations stage;
  private final int pairs;
  private final PairGauge gauge;
  private final CompiledTangent onFields;
  private final CompiledTangent onModes;
  private final Draws shared;

  PairNoiseTangent(StageEquations stage, ModeCoupling coupling, Portion portion, Place place) {
    this.stage = stage;
    pairs = coupling.pairs().size();
    Side fields = Side.ofFields(stage).with(coupling.pairsOnFields());
    Side modes = Side.ofModes(stage, coupling).with(coupling.pairsOnModes());
    gauge = new PairGauge(fields.forMeanField(), modes.forMeanField(), coupling.pairs());
    int first = place.channel() * stage.lattice().sites();
    onFields = new CompiledTangent(fields.stage(), portion, new Place(place.entry(), first), true);
    onModes =
        new CompiledTangent(
            modes.stage(), portion, new Place(place.entry() + onFields.length(), first), true);
    shared = new Draws(first, onFields.channels());
  }

  @Override
  public int length() {
    return onFields.length() + onModes.length();
  }

  @Override
  public int channels() {
    return shared.channels(stage.lattice().sites());
  }

  @Override
  public boolean onSites() {
    return false;
  }

  @Override
  public boolean ofSingleModes() {
    return true;
  }

  @Override
  public boolean onlyAdds() {
    return true;
  }

  @Override
  public Draws shared() {
    return shared;
  }

  @Override
  public MeanStep newMeanStep() {
    double[] forFields = gauge.newHeld();
    double[] forModes = gauge.newHeld();
    SiteSums.Runner gauges = gauge.newRunner(LaneValues.NONE, forFields, forModes);
    MeanStep fields = onFields.newMeanStep(0, forFields);
    MeanStep modes = onModes.newMeanStep(stage.model().size(), forModes);
    return (meanFields, step, subStep, table) -> {
      gauges.run(meanFields, step, subStep);
      fields.apply(meanFields, step, subStep, table);
      modes.apply(meanFields, step, subStep, table);
    };
  }

  @Override
  public FluctuationStep newFluctuationStep() {
    double[] unchanged = stage.kernel().lanes().newNoise(2 * pairs);
    FluctuationStep fields = onFields.newFluctuationStep(0, unchanged);
    FluctuationStep modes = onModes.newFluctuationStep(stage.model().size(), unchanged);
    return (arrays, step, subStep, table, part, noise) -> {
      fields.apply(arrays, step, subStep, table, part, noise);
      modes.apply(arrays, step, subStep, table, part, noise);
    };
  }
}
