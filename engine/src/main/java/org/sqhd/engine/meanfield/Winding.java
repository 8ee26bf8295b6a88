package org.sqhd.engine.meanfield;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.kernel.Lanes;

/**
 * Follows the argument of a field continuously in time, in every lane. It must see the field at
 * least once in each half turn.
 */
public final class Winding {
  private final Lanes lanes;
  private final double[] previous;
  private final int[] turns;

  public Winding(Lanes lanes, int sites) {
    this.lanes = lanes;
    previous = lanes.newField(sites);
    turns = new int[previous.length];
  }

  /** Starts on the branch nearest to {@code phase}. */
  public void start(double[] field, double[] phase) {
    Lanes.copy(field, previous);
    for (int site = 0; site < phase.length; site++) {
      for (int lane = 0; lane < lanes.count(); lane++) {
        int at = lanes.at(site, lane);
        turns[at] = (int) Math.rint((phase[site] - principal(at)) / (2 * Math.PI));
      }
    }
  }

  /** Counts where the chord from the last value to this one crosses the negative real axis. */
  public void follow(double[] field) {
    int width = lanes.count();
    for (int first = Lanes.PAD; first < field.length; first += 2 * width) {
      for (int at = first; at < first + width; at++) {
        boolean wasAbove = previous[at + width] >= 0;
        if (wasAbove != (field[at + width] >= 0)) {
          double cross = previous[at] * field[at + width] - previous[at + width] * field[at];
          turns[at] += wasAbove ? (cross > 0 ? 1 : 0) : (cross < 0 ? -1 : 0);
        }
      }
    }
    Lanes.copy(field, previous);
  }

  /** The argument at the last value seen. */
  public double argument(int site, int lane) {
    int at = lanes.at(site, lane);
    return principal(at) + 2 * Math.PI * turns[at];
  }

  /** Adding 0 turns -0 into +0, which lies above the cut. */
  private double principal(int at) {
    return FastMath.atan2(previous[at + lanes.count()] + 0.0, previous[at]);
  }

  void save(DataOutput out) throws IOException {
    for (int at = Lanes.PAD; at < turns.length; at++) {
      out.writeInt(turns[at]);
    }
  }

  /** Goes on from what {@link #save} wrote, with the field as it then was. */
  void restore(DataInput in, double[] field) throws IOException {
    Lanes.copy(field, previous);
    for (int at = Lanes.PAD; at < turns.length; at++) {
      turns[at] = in.readInt();
    }
  }
}
