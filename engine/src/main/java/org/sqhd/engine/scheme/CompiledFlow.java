package org.sqhd.engine.scheme;

import java.util.List;
import java.util.Optional;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.Graph;
import org.sqhd.engine.noise.WhiteNoise;
import org.sqhd.engine.scheme.local.LocalSplitting;
import org.sqhd.engine.scheme.local.SiteFields;

/** The local flow of any equations: their {@link LocalSplitting}, as row programs. */
final class CompiledFlow implements LocalFlow.Factory {
  private final int fields;
  private final int channels;
  private final SiteProgram odd;
  private final SiteProgram even;

  /** Over {@code dt}, which may be a part of the stage's step. */
  CompiledFlow(StageEquations stage, double dt, Optional<SpikeCriterion> spikes) {
    LocalSplitting splitting = new LocalSplitting(stage.equations(), stage.lattice().cellVolume());
    fields = stage.fields();
    channels = splitting.channels();
    odd = compile(stage, splitting, dt, false, spikes);
    even = splitting.alternates() ? compile(stage, splitting, dt, true, spikes) : odd;
  }

  private static SiteProgram compile(
      StageEquations stage,
      LocalSplitting splitting,
      double dt,
      boolean even,
      Optional<SpikeCriterion> spikes) {
    Graph graph = new Graph();
    Lanes lanes = stage.kernel().lanes();
    SiteFields site =
        SiteFields.load(graph, lanes, stage.model().size(), stage.equations().doubled());
    splitting.apply(
        site,
        dt,
        even,
        channel -> graph.input(lanes.noiseSlot(stage.fields(), channel, stage.lattice().sites())));
    return new SiteProgram(
        stage,
        stage.fields() + 1,
        site.store(lanes),
        spikes.map(s -> s.bounds(site)).orElse(List.of()));
  }

  @Override
  public LocalFlow create(Noises noises) {
    SiteProgram.Runner first = odd.newRunner();
    SiteProgram.Runner second = even.equals(odd) ? first : even.newRunner();
    WhiteNoise noise = channels > 0 ? noises.get(Noises.LOCAL) : null;
    double[][] arrays = new double[fields + 1][];
    return (own, step) -> {
      System.arraycopy(own, 0, arrays, 0, fields);
      if (noise != null) {
        arrays[fields] = noise.next();
      }
      return (step % 2 == 1 ? first : second).run(arrays, step);
    };
  }
}
