package org.sqhd.engine.scheme.flow;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.Computation;
import org.sqhd.engine.kernel.row.Graph;
import org.sqhd.engine.kernel.row.Slot;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.numerics.noise.WhiteNoise;
import org.sqhd.engine.representation.Equations;
import org.sqhd.engine.scheme.local.LocalSplitting;
import org.sqhd.engine.scheme.local.SiteFields;
import org.sqhd.engine.scheme.local.UniformFlow;
import org.sqhd.engine.scheme.spike.SpikeCriterion;
import org.sqhd.engine.scheme.stage.Noises;
import org.sqhd.engine.scheme.stage.Portion;
import org.sqhd.engine.scheme.stage.SiteProgram;
import org.sqhd.engine.scheme.stage.SiteSums;
import org.sqhd.engine.scheme.stage.StageEquations;

/** Flows that act at each site alone, one after another, as row programs. */
public final class CompiledFlow implements LocalFlow.Factory {
  /** Advances the fields through a sub-step, with noises by channel. */
  @FunctionalInterface
  interface Action {
    void apply(SiteFields site, int subStep, boolean even, IntFunction<Value> noise);
  }

  /**
   * One of those flows, with the {@link Noises} that it draws in each step.
   *
   * @param alternates whether even steps differ from odd ones
   */
  public record Part(Action action, int stream, int channels, boolean alternates) {
    /** The {@link LocalSplitting} of any equations. */
    public static Part local(StageEquations stage, Portion portion) {
      LocalSplitting splitting = stage.localSplitting();
      return new Part(
          (site, subStep, even, noise) ->
              splitting.apply(
                  site, portion.first(stage, subStep), portion.second(stage, subStep), even, noise),
          Noises.LOCAL,
          splitting.channels(),
          splitting.alternates());
    }

    /** The exact flow of a {@link LinearPart}, before the rest or after it. */
    public static Part linear(StageEquations stage, Equations linear, Portion portion) {
      UniformFlow flow = UniformFlow.of(linear, stage.lattice().cellVolume());
      boolean leading = portion == Portion.LEADING;
      return new Part(
          (site, subStep, even, noise) -> {
            double dt = portion.length(stage, subStep);
            flow.apply(site, dt, leading ? 0 : dt, noise);
          },
          leading ? Noises.LINEAR_LEADING : Noises.LINEAR_TRAILING,
          flow.channels(),
          false);
    }
  }

  private final int fields;
  private final List<Part> parts;
  private final SiteProgram odd;
  private final SiteProgram even;

  public CompiledFlow(StageEquations stage, List<Part> parts, Optional<SpikeCriterion> spikes) {
    this(stage, parts, spikes, Optional.empty());
  }

  /** It also adds up those sums of the fields that it leaves. */
  CompiledFlow(
      StageEquations stage,
      List<Part> parts,
      Optional<SpikeCriterion> spikes,
      Optional<SiteSums> sums) {
    fields = stage.fields();
    this.parts = parts;
    odd = compile(stage, parts, false, spikes, sums);
    even =
        parts.stream().anyMatch(Part::alternates) ? compile(stage, parts, true, spikes, sums) : odd;
  }

  /** Its arrays are the fields, each part's noise, the held values, and the sums. */
  private static SiteProgram compile(
      StageEquations stage,
      List<Part> parts,
      boolean even,
      Optional<SpikeCriterion> spikes,
      Optional<SiteSums> sums) {
    Lanes lanes = stage.kernel().lanes();
    int held = stage.fields() + parts.size();
    IntFunction<SiteProgram.Arithmetic> arithmetic =
        subStep -> {
          Graph graph = new Graph();
          SiteFields site =
              SiteFields.load(graph, lanes, stage.model().size(), stage.equations().doubled());
          site.hold(stage.equations(), lanes, held, stage.equations().doubled());
          for (int i = 0; i < parts.size(); i++) {
            int array = stage.fields() + i;
            IntFunction<Value> noise =
                channel -> graph.input(lanes.noiseSlot(array, channel, stage.lattice().sites()));
            parts.get(i).action.apply(site, subStep, even, noise);
          }
          Map<Slot, Value> outputs = site.store(lanes);
          sums.ifPresent(own -> outputs.putAll(own.outputs(site, held, held + 1)));
          return new SiteProgram.Arithmetic(
              outputs, spikes.map(s -> s.bounds(site)).orElse(List.of()));
        };
    int arrays = held + 2;
    // The flow of a contact gas has no outer parts, whose lengths mirrored sub-steps would swap.
    return stage.isKerr()
        ? SiteProgram.mirrored(stage, arrays, arithmetic)
        : new SiteProgram(stage, arrays, arithmetic);
  }

  @Override
  public LocalFlow.OneProgram create(Noises noises) {
    SiteProgram.Runner first = odd.newRunner(noises.draws());
    SiteProgram.Runner second = even.equals(odd) ? first : even.newRunner(noises.draws());
    WhiteNoise[] drawn = new WhiteNoise[parts.size()];
    for (int i = 0; i < drawn.length; i++) {
      if (parts.get(i).channels > 0) {
        drawn[i] = noises.get(parts.get(i).stream);
      }
    }
    double[][] arrays = new double[fields + drawn.length + 2][];
    arrays[fields + drawn.length] = noises.held();
    arrays[fields + drawn.length + 1] = noises.sums();
    return (own, step, subStep) -> {
      Computation.bind(own, 0, arrays, 0, fields);
      for (int i = 0; i < drawn.length; i++) {
        if (drawn[i] != null) {
          arrays[fields + i] = drawn[i].next();
        }
      }
      return (step % 2 == 1 ? first : second).run(arrays, step, subStep);
    };
  }
}
