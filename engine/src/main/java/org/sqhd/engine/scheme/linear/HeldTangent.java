package org.sqhd.engine.scheme.linear;

import java.util.List;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.representation.ModeCoupling;
import org.sqhd.engine.scheme.stage.Portion;
import org.sqhd.engine.scheme.stage.Side;
import org.sqhd.engine.scheme.stage.StageEquations;

/**
 * The flow of one {@link Side} to first order, in its own fluctuations and in those that it holds.
 */
final class HeldTangent implements Tangent {
  private final Side side;
  private final SumTangent other;
  private final CompiledTangent own;
  private final int sites;
  private final Draws shared;

  /** Of the fields, whose equations are those of {@code stage}. */
  static Tangent ofFields(
      StageEquations stage, ModeCoupling coupling, Portion portion, Place place) {
    return new HeldTangent(
        Side.ofFields(stage), Side.ofModes(stage, coupling), coupling.ofModes(), portion, place);
  }

  static Tangent ofModes(
      StageEquations stage, ModeCoupling coupling, Portion portion, Place place) {
    return new HeldTangent(
        Side.ofModes(stage, coupling), Side.ofFields(stage), coupling.ofFields(), portion, place);
  }

  private HeldTangent(Side side, Side held, List<Polynomial> values, Portion portion, Place place) {
    this.side = side;
    other = new SumTangent(held, values, place.entry());
    boolean modes = side.stage().coupling().isEmpty();
    sites = (modes ? held : side).stage().lattice().sites();
    int channel = modes ? place.channel() * sites : place.channel();
    own =
        new CompiledTangent(
            side.stage(), portion, new Place(place.entry() + other.length(), channel), modes);
    shared = modes ? new Draws(channel, own.channels()) : Draws.NONE;
  }

  @Override
  public int length() {
    return other.length() + own.length();
  }

  @Override
  public int channels() {
    return shared.count() > 0 ? shared.channels(sites) : own.channels();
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
  public Draws shared() {
    return shared;
  }

  @Override
  public MeanStep newMeanStep() {
    double[] held = other.newHeld(ScalarKernel.INSTANCE.lanes());
    SumTangent.Step sums = other.newMeanStep(held);
    MeanStep flow = own.newMeanStep(side.first(), held);
    return (meanFields, step, subStep, table) -> {
      sums.apply(meanFields, step, subStep, table);
      flow.apply(meanFields, step, subStep, table);
    };
  }

  @Override
  public FluctuationStep newFluctuationStep() {
    double[] held = other.newHeld(side.stage().kernel().lanes());
    SumTangent.Step sums = other.newFluctuationStep(held);
    FluctuationStep flow = own.newFluctuationStep(side.first(), held);
    return (fields, step, subStep, table, part, noise) -> {
      sums.apply(fields, step, subStep, table);
      flow.apply(fields, step, subStep, table, part, noise);
    };
  }
}
