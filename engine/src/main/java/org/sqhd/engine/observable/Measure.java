package org.sqhd.engine.observable;

import java.util.Optional;
import org.sqhd.engine.kernel.PairMoments;
import org.sqhd.engine.kernel.RowArithmetic;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.statistics.MomentTable;
import org.sqhd.engine.statistics.Moments;

/** One series of results: which variables to average, and the estimate that their moments give. */
public interface Measure {
  Shape shape();

  /** One trajectory's values[variable][column] for a row of the table. */
  void evaluate(Reading reading, int row, double[][] values, Workspace workspace);

  /**
   * Adds a group of readings to the table's first rows in a faster way than {@link #evaluate}, and
   * returns how many rows it has done.
   */
  default int addAtOnce(
      Reading[] readings,
      int members,
      MomentTable table,
      double[] data,
      double count,
      PairMoments pairs) {
    return 0;
  }

  Frame estimate(Moments moments, double time);

  /** The extent of a {@link MomentTable}. */
  record Shape(int rows, int columns, int variables) {
    public long length() {
      return MomentTable.length(rows, columns, variables);
    }
  }

  /** A worker's arithmetic, and a spare row of one number a site. */
  record Workspace(RowArithmetic math, Optional<PairMoments> pairs, double[] row) {}
}
