package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.SITE;

import java.util.List;
import org.sqhd.engine.kernel.Filter;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.MatrixFilter;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.Slot;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;

/** A {@link MatrixPlan} with a trajectory in each lane. */
final class VectorMatrixFilter implements MatrixFilter {
  private static final double[] NONE = new double[0];

  private final MatrixPlan plan;
  private final Filter[] there;
  private final Filter[] back;
  private final VectorRunner product;

  /** Whether the lines are their own rings. Otherwise each is copied, and has its own tables. */
  private final boolean inPlace;

  private final double[][][] tables;
  private final double[][] arrays;

  VectorMatrixFilter(Lattice lattice, List<Entry> entries) {
    plan = new MatrixPlan(lattice, entries);
    there = plan.outer.stream().map(axis -> StridedFilter.of(axis.there())).toArray(Filter[]::new);
    back = plan.outer.stream().map(axis -> StridedFilter.of(axis.back())).toArray(Filter[]::new);
    product =
        new VectorRunner(
            plan.product(
                (graph, array) ->
                    new ComplexValue(
                        graph.table(new Slot(array, 0, 2)), graph.table(new Slot(array, 1, 2)))));
    inPlace = plan.inner.back().inPlace();
    tables =
        inPlace
            ? new double[1][entries.size()][2 * lattice.sites()]
            : new double[plan.lines.count()][entries.size()][2 * plan.size()];
    arrays = new double[plan.fields + entries.size()][];
    for (int f : plan.read) {
      arrays[f] = inPlace ? NONE : new double[Lanes.PAD + plan.size() * SITE];
    }
  }

  @Override
  public void set(ComplexField... factors) {
    plan.tabulate(
        factors,
        (entry, line, ring) ->
            System.arraycopy(
                ring,
                0,
                tables[inPlace ? 0 : line][entry],
                inPlace ? line * ring.length : 0,
                ring.length));
  }

  @Override
  public void apply(double[][] fields) {
    for (int f : plan.read) {
      for (Filter axis : there) {
        axis.apply(fields[f]);
      }
      arrays[f] = inPlace ? fields[f] : arrays[f];
    }
    for (int line = 0; line < plan.lines.count(); line++) {
      convolve(fields, line);
    }
    for (int f : plan.written) {
      for (int axis = back.length - 1; axis >= 0; axis--) {
        back[axis].apply(fields[f]);
      }
    }
  }

  private void convolve(double[][] fields, int line) {
    int points = plan.lines.points();
    int start = Lanes.PAD + line * points * SITE;
    int first = inPlace ? line * points : 0;
    int ring = Lanes.PAD + first * SITE;
    int input = ring + plan.inner.there().input();
    for (int f : plan.read) {
      if (!inPlace) {
        System.arraycopy(fields[f], start, arrays[f], input, points * SITE);
      }
      plan.inner.there().apply(arrays[f], ring);
    }
    double[][] own = tables[inPlace ? 0 : line];
    System.arraycopy(own, 0, arrays, plan.fields, own.length);
    product.run(arrays, NONE, first, first + plan.size());
    for (int f : plan.written) {
      plan.inner.back().apply(arrays[f], ring);
      if (!inPlace) {
        System.arraycopy(arrays[f], input, fields[f], start, points * SITE);
      }
    }
  }
}
