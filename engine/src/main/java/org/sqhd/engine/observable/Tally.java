package org.sqhd.engine.observable;

import java.util.ArrayList;
import java.util.List;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.statistics.MomentTable;
import org.sqhd.engine.statistics.Moments;

/**
 * Moment tables over one set of trajectories, in a slice of a snapshot that starts with their
 * count.
 */
final class Tally {
  private final int start;
  private final List<Measure> measures;
  private final List<MomentTable> tables = new ArrayList<>();
  private final int end;

  Tally(int start, List<Measure> measures) {
    this.start = start;
    this.measures = measures;
    int next = start + 1;
    for (Measure measure : measures) {
      Measure.Shape shape = measure.shape();
      MomentTable table = new MomentTable(next, shape.rows(), shape.columns(), shape.variables());
      tables.add(table);
      next = table.end();
    }
    end = next;
  }

  int end() {
    return end;
  }

  double count(double[] data) {
    return data[start];
  }

  /** Rows go outermost, so that a matrix passes through the cache once for all the readings. */
  void add(
      double[] data,
      Reading[] readings,
      int count,
      double[][] values,
      Measure.Workspace workspace) {
    for (int i = 0; i < tables.size(); i++) {
      MomentTable table = tables.get(i);
      int done =
          workspace.pairs().isPresent()
              ? measures
                  .get(i)
                  .addAtOnce(readings, count, table, data, data[start], workspace.pairs().get())
              : 0;
      for (int row = done; row < table.rows(); row++) {
        for (int member = 0; member < count; member++) {
          measures.get(i).evaluate(readings[member], row, values, workspace);
          table.add(data, row, values, data[start] + member + 1, workspace.math());
        }
      }
    }
    data[start] += count;
  }

  void merge(double[] total, double[] part) {
    if (count(part) > 0) {
      for (MomentTable table : tables) {
        table.merge(total, count(total), part, count(part));
      }
      total[start] += count(part);
    }
  }

  Frame estimate(int measure, double[] data, boolean sampled, double time) {
    Moments moments = new Moments(tables.get(measure), data, count(data), sampled);
    return measures.get(measure).estimate(moments, time);
  }
}
