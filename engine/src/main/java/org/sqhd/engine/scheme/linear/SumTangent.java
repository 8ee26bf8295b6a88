package org.sqhd.engine.scheme.linear;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.RowSums;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.kernel.row.Graph;
import org.sqhd.engine.kernel.row.LaneValues;
import org.sqhd.engine.kernel.row.Slot;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.scheme.local.SiteFields;
import org.sqhd.engine.scheme.stage.Side;
import org.sqhd.engine.scheme.stage.SiteProgram;
import org.sqhd.engine.scheme.stage.SiteSums;
import org.sqhd.engine.scheme.stage.StageEquations;

/**
 * {@link SiteSums} of Hermitian polynomials to first order: δS = Σ 2 Re(conj(∂s/∂ψ†) δψ). The table
 * holds the slopes 2 ∂s/∂ψ† on the mean field. Threads may share it.
 */
final class SumTangent {
  /** Not for use by two threads at once. */
  @FunctionalInterface
  interface Step {
    void apply(double[][] arrays, int step, int subStep, double[] table);
  }

  /** A sum's slope by one component. */
  private record Slope(int sum, int component, Polynomial value) {}

  private final Side side;
  private final int count;
  private final int length;
  private final int[] sums;
  private final RowSums rows;
  private final SiteSums mean;
  private final SiteProgram slopes;
  private final SiteProgram changes;

  /** Its numbers begin at that entry of the table. */
  SumTangent(Side side, List<Polynomial> polynomials, int entry) {
    this.side = side;
    count = polynomials.size();
    StageEquations stage = side.stage();
    int components = stage.model().size();
    List<Slope> all = new ArrayList<>();
    for (int sum = 0; sum < count; sum++) {
      for (int c = 0; c < components; c++) {
        all.add(new Slope(sum, c, polynomials.get(sum).derivative(new Operator(c, true)).times(2)));
      }
    }
    all.removeIf(slope -> slope.value.isZero());
    sums = all.stream().mapToInt(Slope::sum).distinct().toArray();
    rows =
        new RowSums(
            stage.kernel().lanes(),
            stage.lattice().sites(),
            IntStream.of(sums).map(sum -> 2 * sum).toArray());
    length = Math.multiplyExact(2 * all.size(), stage.lattice().sites());
    List<Slot> slots =
        IntStream.range(0, 2 * all.size())
            .mapToObj(i -> new Slot(components, entry + i, 2 * all.size()))
            .toList();
    mean = SiteSums.of(side.forMeanField(), polynomials);
    slopes = slopes(side.forMeanField().stage(), all, slots);
    changes = changes(stage, all, slots);
  }

  private static SiteProgram slopes(StageEquations stage, List<Slope> all, List<Slot> slots) {
    int components = stage.model().size();
    SiteFields site =
        SiteFields.load(new Graph(), ScalarKernel.INSTANCE.lanes(), components, false);
    Map<Slot, Value> outputs = new LinkedHashMap<>();
    for (int i = 0; i < all.size(); i++) {
      outputs.put(slots.get(2 * i), site.of(all.get(i).value).re());
      outputs.put(slots.get(2 * i + 1), site.of(all.get(i).value).im());
    }
    return new SiteProgram(stage, components + 1, outputs);
  }

  /** Its arrays are the fluctuations, the table, and the parts of the sums. */
  private SiteProgram changes(StageEquations stage, List<Slope> all, List<Slot> slots) {
    Graph graph = new Graph();
    Lanes lanes = stage.kernel().lanes();
    int components = stage.model().size();
    SiteFields site = SiteFields.load(graph, lanes, components, false);
    Map<Slot, Value> outputs = new LinkedHashMap<>();
    for (int row = 0; row < sums.length; row++) {
      Value change = graph.constant(0);
      for (int i = 0; i < all.size(); i++) {
        if (all.get(i).sum == sums[row]) {
          Operator field = Operator.field(all.get(i).component);
          change =
              change
                  .plus(graph.table(slots.get(2 * i)).times(site.get(field).re()))
                  .plus(graph.table(slots.get(2 * i + 1)).times(site.get(field).im()));
        }
      }
      outputs.put(rows.slot(components + 1, row), change);
    }
    return new SiteProgram(stage, components + 2, outputs);
  }

  int length() {
    return length;
  }

  /** An array for the sums, in those lanes. */
  double[] newHeld(Lanes lanes) {
    return lanes.newNoise(2 * count);
  }

  /** Finds the mean field's sums, and fills in the table. */
  Step newMeanStep(double[] held) {
    SiteSums.Runner values = mean.newRunner(LaneValues.NONE, held);
    SiteProgram.Runner runner = slopes.newRunner();
    int components = side.stage().model().size();
    double[][] own = new double[components + 1][];
    return (arrays, step, subStep, table) -> {
      values.run(arrays, step, subStep);
      System.arraycopy(arrays, side.first(), own, 0, components);
      own[components] = table;
      runner.run(own, step, subStep);
    };
  }

  /** Finds a fluctuation's change of the sums. */
  Step newFluctuationStep(double[] held) {
    StageEquations stage = side.stage();
    SiteProgram.Runner runner = changes.newRunner();
    int components = stage.model().size();
    double[][] own = new double[components + 2][];
    own[components + 1] = rows.newParts(held);
    return (arrays, step, subStep, table) -> {
      System.arraycopy(arrays, side.first(), own, 0, components);
      own[components] = table;
      runner.run(own, step, subStep);
      rows.collect(own[components + 1], held);
    };
  }
}
