package org.sqhd.engine.scheme;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sqhd.engine.scheme.flow.CompiledFlow;
import org.sqhd.engine.scheme.flow.CompiledFlow.Part;
import org.sqhd.engine.scheme.flow.ContactFlow;
import org.sqhd.engine.scheme.flow.ImaginaryTimeFlow;
import org.sqhd.engine.scheme.flow.LinearPart;
import org.sqhd.engine.scheme.flow.LocalFlow;
import org.sqhd.engine.scheme.flow.ModeLossFlow;
import org.sqhd.engine.scheme.flow.NonlocalFlow;
import org.sqhd.engine.scheme.flow.PairPotential;
import org.sqhd.engine.scheme.flow.ProjectedFlow;
import org.sqhd.engine.scheme.flow.SingleModeFlow;
import org.sqhd.engine.scheme.spike.NegativePopulation;
import org.sqhd.engine.scheme.spike.SpikeCriterion;
import org.sqhd.engine.scheme.stage.Noises;
import org.sqhd.engine.scheme.stage.Portion;
import org.sqhd.engine.scheme.stage.StageEquations;

/**
 * How a problem's equations are stepped, whichever method they belong to: what the workers of a
 * process share, and from which each makes its {@link FieldGroup}.
 */
public final class Scheme {
  private final List<StageEquations> stages;
  private final List<SpikeCriterion> spikes;
  private final List<LocalFlow.Factory> flows = new ArrayList<>();
  private final int localChannels;
  private final int linearChannels;
  private final int modeChannels;

  private Scheme(List<StageEquations> stages, List<SpikeCriterion> spikes, boolean itoPhase) {
    this.stages = stages;
    this.spikes = spikes;
    int mostLocal = 0;
    int mostLinear = 0;
    int mostOfModes = 0;
    for (StageEquations stage : stages) {
      Optional<SpikeCriterion> criterion =
          stage.equations().doubled() ? Optional.of(spikes.get(stage.stage())) : Optional.empty();
      LocalFlow.Factory flow;
      if (stage.coupling().isPresent()) {
        SingleModeFlow withModes =
            new SingleModeFlow(stage, fields -> local(fields, criterion, true), criterion);
        mostOfModes = Math.max(mostOfModes, withModes.channels());
        flow = withModes;
      } else {
        flow = local(stage, criterion, itoPhase);
      }
      flows.add(flow);
      LinearPart linear = LinearPart.taken(stage);
      List<Part> before = linear(stage, linear, Portion.LEADING);
      mostLocal = Math.max(mostLocal, stage.with(linear.remainder()).localSplitting().channels());
      mostLinear = Math.max(mostLinear, before.stream().mapToInt(Part::channels).sum());
    }
    localChannels = mostLocal;
    linearChannels = mostLinear;
    modeChannels = mostOfModes;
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

  /** That of the fields. */
  private static LocalFlow.Factory local(
      StageEquations stage, Optional<SpikeCriterion> spikes, boolean itoPhase) {
    if (spikes.isPresent() && ContactFlow.takes(stage)) {
      return new ContactFlow(stage, spikes.get(), itoPhase);
    }
    LinearPart linear = LinearPart.taken(stage);
    List<Part> before = linear(stage, linear, Portion.LEADING);
    List<Part> after = linear(stage, linear, Portion.TRAILING);
    return ModeLossFlow.around(
        stage, general(before, stage.with(linear.remainder()), after, spikes));
  }

  private static List<Part> linear(StageEquations stage, LinearPart linear, Portion portion) {
    return linear.atSites(stage) ? List.of(Part.linear(stage, linear.exact(), portion)) : List.of();
  }

  /** The rest between the two shares of the linear part, in as few programs as can be. */
  private static LocalFlow.Factory general(
      List<Part> before, StageEquations rest, List<Part> after, Optional<SpikeCriterion> spikes) {
    Optional<PairPotential> pairs = PairPotential.of(rest);
    boolean projected = rest.cutoff() < Double.POSITIVE_INFINITY;
    if (pairs.isEmpty() && !projected && !rest.imaginary()) {
      return compiled(before, rest, Portion.WHOLE, after, spikes);
    }
    if (pairs.isPresent() && rest.stepper().order() > 2) {
      return compiled(before, rest, Portion.LEADING, List.of(), spikes)
          .then(new NonlocalFlow(pairs.get(), Portion.WHOLE))
          .then(compiled(List.of(), rest, Portion.TRAILING, after, spikes));
    }
    LocalFlow.Factory flow =
        projected ? projected(rest, spikes) : alternating(rest, Portion.WHOLE, spikes);
    if (rest.imaginary()) {
      return noises -> new ImaginaryTimeFlow(rest, flow.create(noises));
    }
    return before.isEmpty()
        ? flow
        : new CompiledFlow(rest, before, Optional.empty())
            .then(flow)
            .then(new CompiledFlow(rest, after, Optional.empty()));
  }

  private static LocalFlow.Factory compiled(
      List<Part> before,
      StageEquations rest,
      Portion portion,
      List<Part> after,
      Optional<SpikeCriterion> spikes) {
    List<Part> parts =
        Stream.of(before, List.of(Part.local(rest, portion)), after).flatMap(List::stream).toList();
    return new CompiledFlow(rest, parts, spikes);
  }

  private static LocalFlow.Factory projected(
      StageEquations stage, Optional<SpikeCriterion> spikes) {
    StageEquations drift = stage.with(stage.equations().withoutNoise());
    LocalFlow.Factory whole = alternating(drift, Portion.WHOLE, spikes);
    LocalFlow.Factory half = alternating(drift, Portion.LEADING, spikes);
    StageEquations diffusion = stage.with(stage.equations().withoutDrift());
    LocalFlow.Factory noise = compiled(List.of(), diffusion, Portion.WHOLE, List.of(), spikes);
    return noises ->
        new ProjectedFlow(stage, whole.create(noises), half.create(noises))
            .alternatingWith(noise.create(noises));
  }

  private static LocalFlow.Factory alternating(
      StageEquations stage, Portion portion, Optional<SpikeCriterion> spikes) {
    LocalFlow.Factory local = compiled(List.of(), stage, portion, List.of(), spikes);
    return PairPotential.of(stage)
        .map(pairs -> new NonlocalFlow(pairs, portion))
        .<LocalFlow.Factory>map(
            nonlocal -> noises -> nonlocal.create(noises).alternatingWith(local.create(noises)))
        .orElse(local);
  }

  public FieldGroup newGroup() {
    StageEquations first = stages.get(0);
    Noises noises =
        new Noises(first.kernel(), first.problem(), localChannels, linearChannels, modeChannels);
    return new FieldGroup(
        stages,
        flows.stream().map(flow -> flow.create(noises)).toArray(LocalFlow[]::new),
        noises,
        new NegativePopulation(stages, spikes));
  }
}
