package org.sqhd.engine.scheme.stage;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.RowSums;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.Graph;
import org.sqhd.engine.kernel.row.LaneValues;
import org.sqhd.engine.kernel.row.Slot;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.representation.Held;
import org.sqhd.engine.scheme.local.SiteFields;

/**
 * Adds up values over the sites of a {@link Side}, as {@link Held} values for another flow. Unless
 * the phase space is doubled they are real. Threads may share it.
 */
public final class SiteSums {
  /** Not for use by two threads at once. */
  @FunctionalInterface
  public interface Runner {
    /** The arrays are those of every component. */
    void run(double[][] arrays, int step, int subStep);
  }

  private final Side side;
  private final List<Function<SiteFields, ComplexValue>> values;
  private final List<Integer> held;

  /** Of the real and imaginary parts, those that are not always 0. */
  private final int[] places;

  private final RowSums sums;
  private final SiteProgram program;

  /** Of polynomials, which may hold values themselves. */
  public static SiteSums of(Side side, List<Polynomial> polynomials) {
    return new SiteSums(
        side,
        polynomials.stream()
            .<Function<SiteFields, ComplexValue>>map(
                polynomial -> site -> factored(polynomial, site))
            .toList(),
        Held.in(polynomials.stream()));
  }

  /** Sums that differ in a profile alone then share the rest. A constant comes last. */
  private static ComplexValue factored(Polynomial polynomial, SiteFields site) {
    ComplexValue sum = site.zero();
    for (Map.Entry<Formula, Polynomial> part : polynomial.byFormula().entrySet()) {
      ComplexValue varying = site.of(part.getValue().filter(product -> product.degree() > 0));
      ComplexValue whole = varying.plus(site.of(part.getValue().coefficient(Monomial.ONE)));
      sum = sum.plus(whole.times(site.graph().of(part.getKey())));
    }
    return sum;
  }

  /** Its arrays are the fields, the parts of the sums, and the held values of those numbers. */
  SiteSums(Side side, List<Function<SiteFields, ComplexValue>> values, List<Integer> held) {
    this.side = side;
    this.values = values;
    this.held = held;
    StageEquations stage = side.stage();
    Lanes lanes = stage.kernel().lanes();
    SiteFields site =
        SiteFields.load(new Graph(), lanes, stage.model().size(), stage.equations().doubled());
    List<Value> parts = parts(site, stage.fields() + 1);
    places = IntStream.range(0, parts.size()).filter(i -> !parts.get(i).isZero()).toArray();
    sums = new RowSums(lanes, stage.lattice().sites(), places);
    program =
        new SiteProgram(
            stage, stage.fields() + 2, outputs(site, stage.fields() + 1, stage.fields()));
  }

  private List<Value> parts(SiteFields site, int heldArray) {
    boolean doubled = side.stage().equations().doubled();
    site.hold(held, side.stage().kernel().lanes(), heldArray, doubled);
    return values.stream()
        .map(value -> value.apply(site))
        .flatMap(own -> Stream.of(own.re(), doubled ? own.im() : site.zero().im()))
        .toList();
  }

  /**
   * With these among its outputs, another program of the side adds up the fields that it leaves,
   * and saves a pass. {@link #rows} has its array and the totals.
   */
  public Map<Slot, Value> outputs(SiteFields site, int heldArray, int array) {
    List<Value> parts = parts(site, heldArray);
    Map<Slot, Value> outputs = new LinkedHashMap<>();
    for (int place : places) {
      outputs.put(sums.slot(array, outputs.size()), parts.get(place));
    }
    return outputs;
  }

  public RowSums rows() {
    return sums;
  }

  /** An array for its sums. */
  public double[] newHeld() {
    return side.stage().kernel().lanes().newNoise(2 * values.size());
  }

  /** For values that hold no others. */
  public Runner newRunner(LaneValues draws, double[] totals) {
    return newRunner(draws, new double[0], totals);
  }

  public Runner newRunner(LaneValues draws, double[] heldValues, double[] totals) {
    if (places.length == 0) {
      return (arrays, step, subStep) -> {};
    }
    int fields = side.stage().fields();
    Side.Picker picker = side.newPicker();
    SiteProgram.Runner runner = program.newRunner(draws);
    double[][] own = new double[fields + 2][];
    own[fields] = sums.newParts(totals);
    own[fields + 1] = heldValues;
    return (arrays, step, subStep) -> {
      picker.pick(arrays, own);
      runner.run(own, step, subStep);
      sums.collect(own[fields], totals);
    };
  }
}
