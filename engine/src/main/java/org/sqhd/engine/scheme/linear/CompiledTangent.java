package org.sqhd.engine.scheme.linear;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.Graph;
import org.sqhd.engine.kernel.row.Slot;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.representation.Noise;
import org.sqhd.engine.scheme.local.LocalSplitting;
import org.sqhd.engine.scheme.local.SiteFields;
import org.sqhd.engine.scheme.stage.Portion;
import org.sqhd.engine.scheme.stage.SiteProgram;
import org.sqhd.engine.scheme.stage.StageEquations;

/**
 * The derivative of the mean field's {@link LocalSplitting}, found by differentiating its
 * arithmetic, with positive-P's noise on the mean field added between two half steps:
 *
 * <pre>
 * δ ← J2 (J1 δ + B η).
 * </pre>
 *
 * A noise β on ψ and β~ on ψ~, with its adjoint, gives a the noise (β + conj β~)/√2, and c the
 * noise (β - conj β~)/(i√2). The table holds the entries of J2 J1 and J2 B that are not constant.
 * Couplings fill those matrices, so among many components it holds the sparse factors, one for each
 * part of the splitting.
 */
final class CompiledTangent implements Tangent {
  private static final Lanes SCALAR = ScalarKernel.INSTANCE.lanes();

  private final StageEquations stage;
  private final Place place;
  private final int components;
  private final int channels;
  private final int length;
  private final boolean sharedNoise;
  private final SiteProgram mean;

  /** Of a and of c. */
  private final List<SiteProgram> fluctuations = new ArrayList<>();

  /** A sub-step's new mean field, and the maps that a and that c take in turn. */
  private record Derivative(SiteFields mean, List<List<SiteMap>> maps) {
    private Stream<Value> factors() {
      return maps.stream().flatMap(List::stream).flatMap(SiteMap::factors);
    }

    List<Value> entries() {
      return factors().filter(v -> Double.isNaN(v.constant())).distinct().toList();
    }

    /** A product for each factor, and a fetch for each entry of the table. */
    long cost() {
      return factors().count() + entries().size();
    }

    Derivative multipliedOut() {
      return new Derivative(
          mean,
          maps.stream().map(all -> all.stream().reduce(SiteMap::then).stream().toList()).toList());
    }
  }

  CompiledTangent(StageEquations stage, Portion portion, Place place) {
    this(stage, portion, place, false);
  }

  /** With {@code sharedNoise} all sites take the same draws, from the place's channel on. */
  CompiledTangent(StageEquations stage, Portion portion, Place place, boolean sharedNoise) {
    this.sharedNoise = sharedNoise;
    this.stage = stage;
    this.place = place;
    components = stage.model().size();
    channels = stage.equations().noises().size();
    LocalSplitting splitting = stage.with(stage.equations().withoutNoise()).localSplitting();
    List<Derivative> derivatives =
        IntStream.range(0, stage.stepper().subSteps())
            .mapToObj(i -> derive(splitting, portion.first(stage, i), portion.second(stage, i)))
            .toList();
    int most = derivatives.stream().mapToInt(d -> d.entries().size()).max().orElseThrow();
    length = Math.multiplyExact(most, stage.lattice().sites());
    mean =
        new SiteProgram(
            stage.forSingleField(),
            components + 2,
            subStep -> {
              Derivative derivative = derivatives.get(subStep);
              Map<Slot, Value> outputs = derivative.mean.store(SCALAR);
              slots(derivative).forEach((entry, slot) -> outputs.put(slot, entry));
              return new SiteProgram.Arithmetic(outputs);
            });
    for (int part = 0; part < 2; part++) {
      int own = part;
      fluctuations.add(
          new SiteProgram(
              stage,
              components + 3,
              i -> product(derivatives.get(i).maps.get(own), slots(derivatives.get(i)))));
    }
  }

  private Map<Value, Slot> slots(Derivative derivative) {
    List<Value> entries = derivative.entries();
    Map<Value, Slot> slots = new LinkedHashMap<>();
    for (Value entry : entries) {
      slots.put(entry, new Slot(components, place.entry() + slots.size(), entries.size()));
    }
    return slots;
  }

  private Derivative derive(LocalSplitting splitting, double before, double after) {
    Graph graph = new Graph();
    SiteFields site = SiteFields.load(graph, SCALAR, components, false);
    site.hold(stage.equations(), SCALAR, components + 1, false);
    List<SiteMap> first = jacobians(splitting, site, before);
    List<SiteMap> kicks = List.of(kicks(site, 0, before + after), kicks(site, 1, before + after));
    List<SiteMap> second = jacobians(splitting, site, after);
    Derivative factored =
        new Derivative(
            site,
            kicks.stream()
                .map(kick -> Stream.of(first, List.of(kick), second).flatMap(List::stream).toList())
                .toList());
    Derivative whole = factored.multipliedOut();
    return factored.cost() < whole.cost() ? factored : whole;
  }

  /** Advances the site, and gives the derivative of each part of that flow. */
  private List<SiteMap> jacobians(LocalSplitting splitting, SiteFields site, double dt) {
    Graph graph = site.graph();
    List<SiteMap> maps = new ArrayList<>();
    for (Consumer<SiteFields> flow :
        splitting.flows(dt / 2, dt / 2, false, channel -> graph.constant(0))) {
      List<Value> variables = parts(site);
      flow.accept(site);
      List<Value> results = parts(site).subList(0, 2 * components);
      List<List<Value>> columns = new ArrayList<>();
      variables.forEach(x -> columns.add(graph.tangents(results, Map.of(x, graph.constant(1)))));
      columns.addAll(Collections.nCopies(channels, unit(graph, 2 * components)));
      maps.add(new SiteMap(columns));
      site.renew();
    }
    return maps;
  }

  /** A column of the identity, or zeros beyond its last. */
  private List<Value> unit(Graph graph, int place) {
    return IntStream.range(0, 2 * components)
        .mapToObj(row -> graph.constant(row == place ? 1 : 0))
        .toList();
  }

  /** Re ψ and Im ψ of each component in turn, and then any held values. */
  private static List<Value> parts(SiteFields site) {
    return Stream.concat(
            IntStream.range(0, site.components())
                .mapToObj(c -> site.get(Operator.field(c)))
                .flatMap(value -> Stream.of(value.re(), value.im())),
            site.held().stream())
        .toList();
  }

  /** What each noise adds to the parts of a, or of c. The root of a negative Δt swaps the two. */
  private SiteMap kicks(SiteFields site, int part, double dt) {
    List<List<Value>> columns = new ArrayList<>();
    for (int k = 0; k < parts(site).size(); k++) {
      columns.add(unit(site.graph(), k));
    }
    Coefficient turn = part == 0 ? Coefficient.ONE : Coefficient.I.conjugate();
    // A contact gas takes the noise of its positive-P flow, in which η2 has the sign of gΔt.
    Value sign =
        part == 1 && stage.isKerr()
            ? site.graph().of(stage.model().component(0).coupling()).times(dt).sign()
            : site.graph().constant(1);
    for (Noise noise : stage.equations().noises()) {
      ComplexValue width =
          site.of(noise.radicand().times(dt / (2 * stage.lattice().cellVolume()))).sqrt();
      List<Value> kick = new ArrayList<>();
      for (int c = 0; c < components; c++) {
        ComplexValue own = width.times(site.of(noise.on(Operator.field(c))));
        ComplexValue other =
            width.times(site.of(noise.on(Operator.field(c).adjoint()))).conjugate();
        ComplexValue sum = (part == 0 ? own.plus(other) : own.minus(other)).times(site.of(turn));
        sum = sum.times(sign);
        kick.addAll(List.of(sum.re(), sum.im()));
      }
      columns.add(kick);
    }
    return new SiteMap(columns);
  }

  /**
   * The maps of the fields' parts and the noises. Its arrays are fields, table, noise and the
   * changes of the held values.
   */
  private SiteProgram.Arithmetic product(List<SiteMap> maps, Map<Value, Slot> slots) {
    Graph graph = new Graph();
    Lanes lanes = stage.kernel().lanes();
    SiteFields site = SiteFields.load(graph, lanes, components, false);
    site.hold(stage.equations(), lanes, components + 2, false);
    List<Value> inputs = new ArrayList<>(parts(site));
    for (int k = 0; k < channels; k++) {
      inputs.add(
          graph.input(
              sharedNoise
                  ? lanes.sharedSlot(components + 1, place.channel() + k)
                  : lanes.noiseSlot(components + 1, place.channel() + k, stage.lattice().sites())));
    }
    UnaryOperator<Value> given =
        entry ->
            slots.containsKey(entry)
                ? graph.table(slots.get(entry))
                : graph.constant(entry.constant());
    for (SiteMap map : maps) {
      Collections.copy(inputs, map.withEntries(given).of(inputs));
    }
    Map<Slot, Value> outputs = new LinkedHashMap<>();
    for (int c = 0; c < components; c++) {
      lanes.store(new ComplexValue(inputs.get(2 * c), inputs.get(2 * c + 1)), c, outputs);
    }
    return new SiteProgram.Arithmetic(outputs);
  }

  @Override
  public int length() {
    return length;
  }

  @Override
  public int channels() {
    return channels;
  }

  @Override
  public MeanStep newMeanStep() {
    return newMeanStep(0, new double[0]);
  }

  /** For the components from {@code first} on, with those held values. */
  MeanStep newMeanStep(int first, double[] held) {
    SiteProgram.Runner runner = mean.newRunner();
    double[][] arrays = new double[components + 2][];
    arrays[components + 1] = held;
    return (meanFields, step, subStep, table) -> {
      System.arraycopy(meanFields, first, arrays, 0, components);
      arrays[components] = table;
      runner.run(arrays, step, subStep);
    };
  }

  @Override
  public FluctuationStep newFluctuationStep() {
    return newFluctuationStep(0, new double[0]);
  }

  /** For the components from {@code first} on, with those changes of the held values. */
  FluctuationStep newFluctuationStep(int first, double[] held) {
    SiteProgram.Runner[] runners =
        fluctuations.stream().map(SiteProgram::newRunner).toArray(SiteProgram.Runner[]::new);
    double[][] arrays = new double[components + 3][];
    arrays[components + 2] = held;
    return (fields, step, subStep, table, part, noise) -> {
      System.arraycopy(fields, first, arrays, 0, components);
      arrays[components] = table;
      arrays[components + 1] = noise;
      runners[part].run(arrays, step, subStep);
    };
  }
}
