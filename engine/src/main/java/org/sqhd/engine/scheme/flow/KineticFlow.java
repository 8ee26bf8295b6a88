package org.sqhd.engine.scheme.flow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.kernel.Filter;
import org.sqhd.engine.model.Component;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.random.Draws;
import org.sqhd.engine.scheme.stage.KineticSpan;
import org.sqhd.engine.scheme.stage.ModeTerms;
import org.sqhd.engine.scheme.stage.Side;
import org.sqhd.engine.scheme.stage.StageEquations;
import org.sqhd.engine.scheme.stage.Transport;

/**
 * The linear flow between sites, for the fields of a worker in every stage. The kinetic energy and
 * the steady part of the {@link Transport} are exact: each component's {@link FreeMotion}, or else
 * a {@link ModeMatrixFlow}. Other flows nest within a span, each with the share and the time of the
 * sub-step on its side:
 *
 * <pre>
 * steady, driven modes, hopping, rotation, hopping, driven modes, steady.
 * </pre>
 *
 * Not for use by two threads at once.
 */
public final class KineticFlow {
  /** Takes a span of each ψ, and then of each φ if there are any. */
  @FunctionalInterface
  private interface Span {
    void apply(double[][] fields, int step);
  }

  private static final Span IDLE = (fields, step) -> {};

  /** Components that move alike share their filters. */
  record Motion(double mass, Optional<Formula> dispersion) {
    static Motion of(Component component) {
      return new Motion(component.mass(), component.dispersion());
    }
  }

  private final List<StageEquations> stages;
  private final TimeGrid time;
  private final boolean pumped;
  private final LinearPart[] linear;
  private final Draws draws;
  private final Side.Picker picker;
  private final Transport[] transports;
  private final boolean[] byMode;
  private final boolean[] onlyFilters;

  /** By stage, and by a span's index. */
  private final Span[][] spans;

  public KineticFlow(List<StageEquations> stages) {
    this(stages, true);
  }

  /** A fluctuation is not {@code pumped}. */
  public KineticFlow(List<StageEquations> stages, boolean pumped) {
    this(stages, pumped, new Draws(stages.get(0).problem(), stages.get(0).kernel().lanes()));
  }

  /** For trajectories with these random parameters. */
  public KineticFlow(List<StageEquations> stages, boolean pumped, Draws draws) {
    this.draws = draws;
    this.stages = stages;
    this.pumped = pumped;
    time = stages.get(0).time();
    picker = Side.ofFields(stages.get(0)).newPicker();
    spans = new Span[stages.size()][];
    linear = stages.stream().map(LinearPart::taken).toArray(LinearPart[]::new);
    transports = stages.stream().map(Transport::new).toArray(Transport[]::new);
    byMode = new boolean[linear.length];
    onlyFilters = new boolean[linear.length];
    for (int s = 0; s < linear.length; s++) {
      Transport transport = transports[s];
      byMode[s] = linear[s].byMode(stages.get(s));
      onlyFilters[s] =
          !(byMode[s] && (linear[s].squeezes() || linear[s].pumps()))
              && !transport.isDriven()
              && transport.hops() == 0;
    }
  }

  /** Whether it may hold a stage's loss: in momentum, or with the {@link LinearPart}. */
  public boolean damps(int stage) {
    return byMode[stage] || transports[stage].damps();
  }

  /** Whether only the kernel's filters touch the fields in a stage. */
  public boolean onlyFilters(int stage) {
    return onlyFilters[stage];
  }

  /** The fields are one for each component, or several such sets. Single modes do not move. */
  public void apply(double[][] fields, int step, KineticSpan span) {
    int stage = time.stageOfStep(step);
    if (spans[stage] == null && stages.get(stage).model().size() > 0) {
      spans[stage] = spans(stages.get(stage));
    }
    double[][] moving = picker.from(fields);
    if (moving.length > 0) {
      spans[stage][span.index()].apply(moving, step);
    }
  }

  private Span[] spans(StageEquations stage) {
    Transport transport = transports[stage.stage()];
    List<FreeMotion> motions = motions(stage, transport.steady);
    Function<KineticSpan, Span> flows =
        onlyFilters[stage.stage()] && !byMode[stage.stage()] && !transport.couples()
            ? span -> each(motions.stream().map(motion -> motion.over(span)).toList())
            : nested(stage, transport, motions);
    return KineticSpan.all(stage.stepper()).stream()
        .map(flows)
        .map(span -> stage.imaginary() ? atFixedNumbers(stage, transport, span) : span)
        .toArray(Span[]::new);
  }

  private static List<FreeMotion> motions(StageEquations stage, ModeTerms steady) {
    Map<List<Object>, FreeMotion> known = new HashMap<>();
    List<FreeMotion> motions = new ArrayList<>();
    for (Component component : stage.model().components()) {
      int c = motions.size();
      Formula level = steady.level(c);
      Formula loss = steady.loss().get(c);
      motions.add(
          known.computeIfAbsent(
              List.of(Motion.of(component), level, loss),
              key -> new FreeMotion(stage, c, level, loss)));
    }
    return motions;
  }

  private Function<KineticSpan, Span> nested(
      StageEquations stage, Transport transport, List<FreeMotion> motions) {
    BiFunction<KineticSpan, Double, Span> steady = steady(stage, transport, motions);
    List<TimedFlow> timed = new ArrayList<>();
    if (transport.isDriven()) {
      ModeRates rates = new ModeRates(stage, transport.driven, false);
      timed.add(
          new ModeMatrixFlow(stage, rates, LinearPart.none(stage.equations()), false).driven());
    }
    if (transport.hops() > 0) {
      timed.add(new HoppingFlow(stage, transport.hopping, draws));
    }
    boolean rotates = stage.hamiltonian().shears().any();
    if (timed.isEmpty() && !rotates) {
      return span -> steady.apply(span, span.share());
    }
    Filter[] projectors = rotates ? ProjectedFlow.projectors(stage) : new Filter[0];
    return span -> {
      Span inner = IDLE;
      if (rotates) {
        Span project =
            (fields, step) -> {
              for (int i = 0; projectors.length > 0 && i < fields.length; i++) {
                projectors[i % projectors.length].apply(fields[i]);
              }
            };
        inner = inTurn(each(List.of(motions.get(0).rotation(span))), project);
      }
      for (int i = timed.size() - 1; i >= 0; i--) {
        inner = around(timed.get(i), span, inner);
      }
      double first = timed.isEmpty() ? span.first() : span.behind().share();
      double second = timed.isEmpty() ? span.second() : span.ahead().share();
      return inTurn(steady.apply(span, first), inner, steady.apply(span, second));
    };
  }

  /** Over a share of a step within a span. */
  private BiFunction<KineticSpan, Double, Span> steady(
      StageEquations stage, Transport transport, List<FreeMotion> motions) {
    boolean withLinear = byMode[stage.stage()];
    if (!withLinear && !transport.steady.couples()) {
      return (span, share) -> each(motions.stream().map(m -> m.unrotated(span, share)).toList());
    }
    ModeMatrixFlow matrix =
        new ModeMatrixFlow(
            stage,
            new ModeRates(stage, transport.steady, true),
            withLinear ? linear[stage.stage()] : LinearPart.none(stage.equations()),
            pumped);
    Map<Double, Consumer<double[][]>> byShare = new HashMap<>(Map.of(0.0, fields -> {}));
    return (span, share) -> {
      Consumer<double[][]> flow =
          byShare.computeIfAbsent(share, length -> matrix.over(length * stage.step()));
      return (fields, step) -> flow.accept(fields);
    };
  }

  private static Span around(TimedFlow flow, KineticSpan span, Span inner) {
    if (inner.equals(IDLE) && !flow.usesTime()) {
      return (fields, step) -> flow.apply(fields, step, 0, span.share());
    }
    return inTurn(side(flow, span.behind()), inner, side(flow, span.ahead()));
  }

  private static Span side(TimedFlow flow, KineticSpan.Side side) {
    return side.share() == 0
        ? IDLE
        : (fields, step) ->
            flow.apply(fields, step - side.stepsBack(), side.subStep(), side.share());
  }

  private static Span inTurn(Span... spans) {
    return (fields, step) -> {
      for (Span span : spans) {
        span.apply(fields, step);
      }
    };
  }

  /** Each field takes the pass of its component. */
  private static Span each(List<FreeMotion.Pass> passes) {
    return (fields, step) -> {
      for (int i = 0; i < fields.length; i++) {
        passes.get(i % passes.size()).apply(fields[i], step);
      }
    };
  }

  /** The chemical potentials commute with a span unless it couples the components. */
  private static Span atFixedNumbers(StageEquations stage, Transport transport, Span span) {
    if (transport.couples()) {
      LocalFlow flow =
          new ImaginaryTimeFlow(
              stage,
              (fields, step, subStep) -> {
                span.apply(fields, step);
                return 0;
              });
      return (fields, step) -> flow.apply(fields, step, 0);
    }
    FixedNumbers numbers = new FixedNumbers(stage);
    return (fields, step) -> {
      numbers.note(fields);
      span.apply(fields, step);
      numbers.restore(fields);
    };
  }
}
