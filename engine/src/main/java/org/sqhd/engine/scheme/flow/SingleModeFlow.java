package org.sqhd.engine.scheme.flow;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.representation.Equations;
import org.sqhd.engine.representation.ModeCoupling;
import org.sqhd.engine.representation.PairKicks;
import org.sqhd.engine.scheme.flow.CompiledFlow.Part;
import org.sqhd.engine.scheme.spike.SpikeCriterion;
import org.sqhd.engine.scheme.stage.Noises;
import org.sqhd.engine.scheme.stage.Portion;
import org.sqhd.engine.scheme.stage.Side;
import org.sqhd.engine.scheme.stage.SiteSums;
import org.sqhd.engine.scheme.stage.StageEquations;

/**
 * The local flow of fields with single modes: M F M. M moves the modes, in one cell, while the sums
 * over the fields are held; F is the fields' own flow, while the modes are held. It is a palindrome
 * like any other, so every stepper keeps its order.
 *
 * <p>Positive-P's {@link PairKicks} join the drift of both if they are rates. Other noise that the
 * two share stands beside F, on alternate sides: a {@link PairNoiseFlow} or a {@link
 * JointNoiseFlow}.
 */
public final class SingleModeFlow implements LocalFlow.Factory {
  private final Side fields;
  private final Side modes;
  private final LocalFlow.Factory ofFields;
  private final CompiledFlow leading;
  private final CompiledFlow trailing;
  private final Optional<PairNoise> noise;
  private final Optional<LocalFlow.Factory> shared;
  private final SiteSums fieldSums;
  private final SiteSums modeValues;
  private final boolean keepsSums;
  private final int heldByModes;
  private final int channels;

  /** {@code local} makes F of the fields' equations. */
  public SingleModeFlow(
      StageEquations given,
      Function<StageEquations, LocalFlow.Factory> local,
      Optional<SpikeCriterion> spikes) {
    PairKicks kicks = new PairKicks(given.coupling().orElseThrow());
    boolean kicked = !kicks.coupling().pairs().isEmpty();
    StageEquations stage =
        kicked && kicks.areRates() ? given.with(kicks.inDrift(given.step())) : given;
    ModeCoupling coupling = stage.coupling().orElseThrow();
    ofFields = local.apply(stage);
    fields = Side.ofFields(stage);
    modes = Side.ofModes(stage, coupling);
    fieldSums = SiteSums.of(fields, coupling.ofFields());
    modeValues = SiteSums.of(modes, coupling.ofModes());
    Part first = part(Portion.LEADING, Noises.LINEAR_LEADING);
    leading =
        new CompiledFlow(modes.stage(), List.of(first), Optional.empty(), Optional.of(modeValues));
    trailing =
        new CompiledFlow(
            modes.stage(),
            List.of(part(Portion.TRAILING, Noises.LINEAR_TRAILING)),
            spikes.flatMap(SpikeCriterion::ofModes));
    noise = kicked ? Optional.of(new PairNoise(fields, modes, kicks)) : Optional.empty();
    if (!kicks.areRates()) {
      shared = Optional.of(new PairNoiseFlow(fields, modes, kicks));
    } else if (coupling.joint().noisy()) {
      shared = Optional.of(new JointNoiseFlow(stage, coupling));
    } else {
      shared = Optional.empty();
    }
    keepsSums = !kicked && shared.isEmpty() && keepsSums(stage, coupling.ofFields());
    heldByModes = kicks.first(coupling.pairs().size());
    channels = Math.max(first.channels(), noise.map(PairNoise::channels).orElse(0));
  }

  private Part part(Portion portion, int stream) {
    Part local = Part.local(modes.stage(), portion);
    return new Part(local.action(), stream, local.channels(), local.alternates());
  }

  /** Whether the sums are of densities, and F only turns the phases: one pass then finds them. */
  private static boolean keepsSums(StageEquations stage, List<Polynomial> sums) {
    Equations equations = stage.equations();
    for (int c = 0; c < equations.components(); c++) {
      Operator field = Operator.field(c);
      Polynomial change = equations.drift(field).times(Polynomial.of(field.adjoint()));
      if (!change.plus(change.adjoint()).isZero()) {
        return false;
      }
    }
    return !equations.noisy()
        && equations.densityJumps().isEmpty()
        && stage.model().reservoir().isEmpty()
        && !stage.imaginary()
        && stage.model().terms().stream().allMatch(term -> term.local() || term.kinetic())
        && sums.stream().flatMap(sum -> sum.terms().keySet().stream()).allMatch(Monomial::diagonal);
  }

  /** The most noises that it takes from one stream of {@link Noises#ofModes}. */
  public int channels() {
    return channels;
  }

  @Override
  public LocalFlow create(Noises noises) {
    double[] sums = fields.stage().kernel().lanes().newNoise(2 * heldByModes);
    double[] values = modeValues.newHeld();
    double[] parts = fieldSums.rows().newParts(sums);
    Noises own = noises.ofModes().holding(sums, values);
    LocalFlow first = leading.create(own);
    LocalFlow last = trailing.create(own);
    LocalFlow between = ofFields.create(noises.holding(values, parts));
    Side.Picker pickFields = fields.newPicker();
    Side.Picker pickModes = modes.newPicker();
    LocalFlow held =
        (arrays, step, subStep) -> between.apply(pickFields.from(arrays), step, subStep);
    LocalFlow centre = shared.isEmpty() ? held : beside(held, noises, sums, values);
    SiteSums.Runner before = fieldSums.newRunner(noises.draws(), sums);
    SiteSums.Runner after =
        ofFields instanceof ContactFlow
            ? (arrays, step, subStep) -> fieldSums.rows().collect(parts, sums)
            : before;
    LocalFlow whole =
        (arrays, step, subStep) -> {
          double[][] ofModes = pickModes.from(arrays);
          before.run(arrays, step, subStep);
          first.apply(ofModes, step, subStep);
          int spiked = centre.apply(arrays, step, subStep);
          if (!keepsSums) {
            after.run(arrays, step, subStep);
          }
          return spiked | last.apply(ofModes, step, subStep);
        };
    return noise.map(draws -> draws.create(own).then(whole)).orElse(whole);
  }

  /** The shared noise moves the modes, so F reads them anew. */
  private LocalFlow beside(LocalFlow held, Noises noises, double[] sums, double[] values) {
    SiteSums.Runner readModes = modeValues.newRunner(noises.draws(), sums, values);
    return shared
        .orElseThrow()
        .create(noises.holding(sums, values))
        .alternatingWith(
            (arrays, step, subStep) -> {
              readModes.run(arrays, step, subStep);
              return held.apply(arrays, step, subStep);
            });
  }
}
