package org.sqhd.engine.method.field;

import org.apache.commons.rng.UniformRandomProvider;
import org.sqhd.engine.ensemble.Setting;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.noise.RandomStream;
import org.sqhd.engine.state.PreparedState;

/** Draws a worker's initial fields from the state's P function. */
final class InitialDraws {
  private final Setting setting;
  private final PreparedState.Fluctuations fluctuations;
  private final ComplexField field;

  InitialDraws(Setting setting) {
    this.setting = setting;
    fluctuations = setting.initial().fluctuations().get();
    field = ComplexField.zeros(setting.sites());
  }

  UniformRandomProvider random(long trajectory) {
    return RandomStream.INITIAL_STATE.open(setting.problem().ensemble().seed(), trajectory);
  }

  /** Valid until the next call. */
  ComplexField draw(UniformRandomProvider random) {
    field.copyFrom(setting.initial().meanField().field());
    fluctuations.addTo(random, field);
    return field;
  }
}
