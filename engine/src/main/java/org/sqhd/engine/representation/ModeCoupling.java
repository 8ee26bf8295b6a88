package org.sqhd.engine.representation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.model.Reservoir;
import org.sqhd.engine.model.SingleModes;

/**
 * The equations of fields and {@link SingleModes}, in parts that can each be stepped at one site.
 * The fields see the modes, and the modes see sums over the sites, as {@link Held} values.
 *
 * <p>Each site adds to a mode's drift and diffusion what it would if the mode were its own. The
 * diffusion between a mode and the fields is one row of the matrix, so it needs no noise at each
 * site: a {@link Pair} carries it. That takes a doubled phase space; any other keeps such noise
 * whole.
 *
 * @param modes those of one cell, with the modes numbered from 0
 * @param ofModes the values that the fields' equations hold, as polynomials of those modes
 * @param ofFields the values that the modes' equations hold, each to be added up over the sites
 * @param joint the noises that are kept whole, as equations of all components at one site
 */
public record ModeCoupling(
    Equations fields,
    Equations modes,
    List<Polynomial> ofModes,
    List<Polynomial> ofFields,
    List<Pair> pairs,
    Equations joint) {
  /**
   * The diffusion s_v(x) P between each field variable v and one mode variable. With one complex
   * noise ζ and any gauge λ, v gains λ s_v ζ and the mode P conj(ζ)/λ.
   *
   * @param strength a factor on that diffusion, and so on ⟨|ζ|²⟩
   */
  public record Pair(
      SortedMap<Operator, Polynomial> onFields, Operator mode, Polynomial onMode, double strength) {
    /** For shapes that are about as large as a field. */
    private Pair inUnits(ToDoubleFunction<Polynomial> unit, double cellVolume) {
      double root = Math.sqrt(cellVolume);
      double ofFields = onFields.values().stream().mapToDouble(unit).max().orElseThrow() * root;
      double ofMode = unit.applyAsDouble(onMode) * root;
      SortedMap<Operator, Polynomial> shapes = new TreeMap<>(onFields);
      shapes.replaceAll((variable, shape) -> shape.times(1 / ofFields));
      return new Pair(shapes, mode, onMode.times(1 / ofMode), strength * ofFields * ofMode);
    }
  }

  /** {@code rule} gives the equations of a model without modes. */
  public static ModeCoupling of(Model model, double cellVolume, Function<Model, Equations> rule) {
    // The reservoir damps the fields in the modes' potential, and does nothing to the modes.
    Optional<Reservoir> damping =
        model
            .reservoir()
            .map(own -> new Reservoir(Formula.of(0), Formula.of(0), own.damping(), own.cutoff()));
    Equations joint = rule.apply(SingleModes.couplings(model, cellVolume, Optional.empty()));
    Equations damped =
        damping.isEmpty() ? joint : rule.apply(SingleModes.couplings(model, cellVolume, damping));
    Derivation derivation = new Derivation(model.fields(), cellVolume);
    if (joint.doubled()) {
      joint.noises().forEach(derivation::add);
    }
    return derivation.complete(
        rule.apply(SingleModes.fields(model)),
        damped,
        rule.apply(SingleModes.modes(model, cellVolume)),
        joint);
  }

  /** With the drift alone, in the same phase space. */
  public ModeCoupling silent() {
    return new ModeCoupling(
        fields.with(fields.drift(), List.of()),
        modes.with(modes.drift(), List.of()),
        ofModes,
        ofFields,
        List.of(),
        joint.with(joint.drift(), List.of()));
  }

  /**
   * The same equations, with held values that are about 1.
   *
   * @param unit the typical size of a polynomial, of either side
   */
  public ModeCoupling inUnits(ToDoubleFunction<Polynomial> unit, double cellVolume) {
    double[] modeUnits = ofModes.stream().mapToDouble(unit).toArray();
    double[] fieldUnits = ofFields.stream().mapToDouble(unit).toArray();
    return new ModeCoupling(
        reading(fields, modeUnits),
        reading(modes, fieldUnits),
        over(ofModes, modeUnits),
        over(ofFields, fieldUnits),
        pairs.stream().map(pair -> pair.inUnits(unit, cellVolume)).toList(),
        joint);
  }

  private static Equations reading(Equations side, double[] units) {
    return Held.replaced(side, k -> Held.symbol(k).times(k < units.length ? units[k] : 1));
  }

  private static List<Polynomial> over(List<Polynomial> values, double[] units) {
    return IntStream.range(0, units.length)
        .mapToObj(k -> values.get(k).times(1 / units[k]))
        .toList();
  }

  /** The pairs' noises on the fields. Held value j is the λ of pair j. */
  public Equations pairsOnFields() {
    return noises(fields, pairs.stream().map(Pair::onFields).toList(), Coefficient.I);
  }

  /** The same noises, in the same order, on the modes. Held value j is 1/λ. */
  public Equations pairsOnModes() {
    return noises(
        modes,
        pairs.stream()
            .<Map<Operator, Polynomial>>map(pair -> Map.of(pair.mode, pair.onMode))
            .toList(),
        Coefficient.I.conjugate());
  }

  private Equations noises(
      Equations side, List<? extends Map<Operator, Polynomial>> patterns, Coefficient turn) {
    List<Noise> noises = new ArrayList<>();
    for (int j = 0; j < patterns.size(); j++) {
      for (Coefficient part : List.of(Coefficient.ONE, turn)) {
        Polynomial gauge = Held.symbol(j).times(part);
        SortedMap<Operator, Polynomial> pattern = new TreeMap<>(patterns.get(j));
        pattern.replaceAll((variable, shape) -> shape.times(gauge));
        noises.add(new Noise(Polynomial.of(Coefficient.of(pairs.get(j).strength / 2)), pattern));
      }
    }
    List<Polynomial> none = Collections.nCopies(side.components(), Polynomial.ZERO);
    return Equations.of(side.model(), side.doubled(), none, noises, side.vacuum());
  }

  /** Takes the equations that join fields and modes at a site apart. */
  private static final class Derivation {
    /** What one side's term has of the other side: a product, with a real weight. */
    private record Factor(Monomial product, Coefficient weight) {
      Polynomial polynomial() {
        return Polynomial.of(product, weight);
      }
    }

    private record Row(Operator mode, Monomial onMode) {}

    private final int fields;
    private final double cellVolume;
    private final Held ofModes = new Held();
    private final Held ofFields = new Held();
    private final SortedMap<Monomial, Polynomial> diffusion = new TreeMap<>();

    Derivation(int fields, double cellVolume) {
      this.fields = fields;
      this.cellVolume = cellVolume;
    }

    void add(Noise noise) {
      SortedMap<Operator, Polynomial> pattern = noise.pattern();
      pattern.forEach(
          (v, p) ->
              pattern
                  .tailMap(v)
                  .forEach(
                      (w, q) ->
                          diffusion.merge(
                              Monomial.of(v, w),
                              noise.radicand().times(p).times(q),
                              Polynomial::plus)));
    }

    ModeCoupling complete(
        Equations ownOfFields, Equations damped, Equations ownOfModes, Equations joint) {
      Equations onFields = side(ownOfFields, damped, false);
      Equations onModes = side(ownOfModes, joint, true);
      List<Noise> whole = joint.doubled() ? List.of() : joint.noises();
      return new ModeCoupling(
          onFields,
          onModes,
          ofModes.readBy(onFields),
          ofFields.readBy(onModes),
          pairs(),
          joint.with(joint.drift(), whole).withoutDrift());
    }

    /** One side's own equations, with its share of the joint ones. */
    private Equations side(Equations own, Equations joint, boolean modes) {
      int first = modes ? fields : 0;
      List<Polynomial> drift =
          IntStream.range(0, own.components())
              .mapToObj(c -> held(joint.drift().get(first + c), modes).plus(own.drift().get(c)))
              .toList();
      Map<Factor, SortedMap<Monomial, Polynomial>> blocks = new LinkedHashMap<>();
      diffusion.forEach(
          (pair, entry) -> {
            if (part(pair, modes).degree() == 2) {
              split(entry, modes)
                  .forEach(
                      (factor, rest) ->
                          blocks
                              .computeIfAbsent(factor, f -> new TreeMap<>())
                              .put(part(pair, modes), rest));
            }
          });
      List<Noise> noises = new ArrayList<>(own.noises());
      blocks.forEach(
          (factor, block) ->
              DiffusionFactor.of(block, cellVolume).stream()
                  .map(
                      n ->
                          new Noise(
                              n.radicand().times(value(factor.polynomial(), modes)), n.pattern()))
                  .forEach(noises::add));
      return own.with(drift, noises);
    }

    /** One side's polynomial, with as few values as can be for what it has of the other. */
    private Polynomial held(Polynomial polynomial, boolean modes) {
      return Polynomial.sum(
          split(polynomial, !modes).entrySet().stream()
              .map(part -> part.getKey().polynomial().times(value(part.getValue(), modes))));
    }

    private Polynomial value(Polynomial ofOther, boolean forModes) {
      if (forModes) {
        return ofFields.of(ofOther);
      }
      return ofOther.degree() == 0 ? ofOther : ofModes.of(ofOther);
    }

    /** One side's polynomial for each factor of the other. Formulas go with the fields. */
    private Map<Factor, Polynomial> split(Polynomial polynomial, boolean modes) {
      Map<Factor, Polynomial> parts = new LinkedHashMap<>();
      polynomial
          .terms()
          .forEach(
              (product, coefficient) ->
                  coefficient
                      .parts()
                      .forEach(
                          (formula, number) ->
                              parts.merge(
                                  new Factor(
                                      part(product, !modes),
                                      modes ? Coefficient.of(formula) : Coefficient.ONE),
                                  Polynomial.of(
                                      part(product, modes),
                                      Coefficient.of(modes ? Formula.of(1) : formula, number)),
                                  Polynomial::plus)));
      return parts;
    }

    /** A product's fields, or its modes in their own numbers. */
    private Monomial part(Monomial product, boolean modes) {
      UnaryOperator<Operator> own =
          o -> modes ? new Operator(o.component() - fields, o.dagger()) : o;
      return new Monomial(
          product.factors().stream()
              .filter(o -> (o.component() >= fields) == modes)
              .map(own)
              .toList());
    }

    private List<Pair> pairs() {
      Map<Row, SortedMap<Operator, Polynomial>> rows = new LinkedHashMap<>();
      diffusion.forEach(
          (pair, entry) -> {
            if (part(pair, true).degree() == 1) {
              Operator mode = part(pair, true).factors().get(0);
              split(entry, false)
                  .forEach(
                      (factor, shape) ->
                          rows.computeIfAbsent(new Row(mode, factor.product), r -> new TreeMap<>())
                              .put(part(pair, false).factors().get(0), shape));
            }
          });
      return rows.entrySet().stream()
          .map(
              row ->
                  new Pair(
                      row.getValue(),
                      row.getKey().mode,
                      Polynomial.of(row.getKey().onMode, Coefficient.ONE),
                      1))
          .toList();
    }
  }
}
