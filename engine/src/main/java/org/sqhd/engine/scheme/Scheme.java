package org.sqhd.engine.scheme;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.sqhd.engine.scheme.local.LocalSplitting;

/**
 * How a problem's equations are stepped, whichever method they belong to: what the workers of a
 * process share, and from which each makes its {@link FieldGroup}.
 */
public final class Scheme {
  private final List<StageEquations> stages;
  private final List<LocalFlow.Factory> flows = new ArrayList<>();
  private final int channels;

  private Scheme(List<StageEquations> stages, List<SpikeCriterion> spikes, boolean itoPhase) {
    this.stages = stages;
    for (StageEquations stage : stages) {
      Optional<SpikeCriterion> criterion =
          spikes.isEmpty() ? Optional.empty() : Optional.of(spikes.get(stage.stage()));
      flows.add(
          stage.isKerr() ? new KerrFlow(stage, criterion, itoPhase) : general(stage, criterion));
    }
    channels =
        stages.stream()
            .mapToInt(
                stage ->
                    new LocalSplitting(stage.equations(), stage.lattice().cellVolume()).channels())
            .max()
            .orElseThrow();
  }

  /** For a phase space that is not doubled. */
  public static Scheme of(List<StageEquations> stages) {
    return new Scheme(stages, List.of(), true);
  }

  /** Without {@code itoPhase} a contact gas lacks a uniform turn of its phase, gt/(2ħΔV). */
  public static Scheme doubled(
      List<StageEquations> stages, List<SpikeCriterion> spikes, boolean itoPhase) {
    return new Scheme(stages, spikes, itoPhase);
  }

  private static LocalFlow.Factory general(StageEquations stage, Optional<SpikeCriterion> spikes) {
    if (stage.cutoff() < Double.POSITIVE_INFINITY) {
      StageEquations drift = stage.with(stage.equations().withoutNoise());
      LocalFlow.Factory whole = unprojected(drift, stage.step(), spikes);
      LocalFlow.Factory half = unprojected(drift, stage.step() / 2, spikes);
      LocalFlow.Factory noise =
          new CompiledFlow(stage.with(stage.equations().withoutDrift()), stage.step(), spikes);
      return noises ->
          new ProjectedFlow(stage, whole.create(noises), half.create(noises))
              .alternatingWith(noise.create(noises));
    }
    LocalFlow.Factory flow = unprojected(stage, stage.step(), spikes);
    return stage.imaginary() ? noises -> new ImaginaryTimeFlow(stage, flow.create(noises)) : flow;
  }

  private static LocalFlow.Factory unprojected(
      StageEquations stage, double dt, Optional<SpikeCriterion> spikes) {
    LocalFlow.Factory local = new CompiledFlow(stage, dt, spikes);
    return PairPotential.of(stage)
        .map(pairs -> new NonlocalFlow(pairs, dt))
        .<LocalFlow.Factory>map(
            nonlocal -> noises -> nonlocal.create(noises).alternatingWith(local.create(noises)))
        .orElse(local);
  }

  public FieldGroup newGroup() {
    StageEquations first = stages.get(0);
    Noises noises = new Noises(first.kernel(), first.problem(), channels);
    return new FieldGroup(
        stages, flows.stream().map(flow -> flow.create(noises)).toArray(LocalFlow[]::new), noises);
  }
}
