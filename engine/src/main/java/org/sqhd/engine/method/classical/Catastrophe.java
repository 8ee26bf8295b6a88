package org.sqhd.engine.method.classical;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Finds the gradient catastrophe t* from the greatest compression, which grows as 1/(t* - t). */
final class Catastrophe {
  private record Mark(double time, double compression) {
    static Mark read(DataInput in) throws IOException {
      return new Mark(in.readDouble(), in.readDouble());
    }

    void write(DataOutput out) throws IOException {
      out.writeDouble(time);
      out.writeDouble(compression);
    }
  }

  /** Where the compression last rose through each level, about 5% apart. */
  private final List<Mark> marks = new ArrayList<>();

  private Mark latest = new Mark(0, 0);

  void note(double time, double compression) {
    latest = new Mark(time, compression);
    marks.removeIf(mark -> mark.compression > compression);
    if (marks.isEmpty() || compression > 1.05 * marks.get(marks.size() - 1).compression) {
      marks.add(latest);
    }
  }

  void save(DataOutput out) throws IOException {
    latest.write(out);
    out.writeInt(marks.size());
    for (Mark mark : marks) {
      mark.write(out);
    }
  }

  void restore(DataInput in) throws IOException {
    latest = Mark.read(in);
    marks.clear();
    for (int left = in.readInt(); left > 0; left--) {
      marks.add(Mark.read(in));
    }
  }

  /** Extrapolated over the last doubling of the compression; the latest time if there was none. */
  double time() {
    for (int i = marks.size() - 1; i >= 0; i--) {
      Mark earlier = marks.get(i);
      if (earlier.compression > 0 && earlier.compression <= latest.compression / 2) {
        double share = earlier.compression / (latest.compression - earlier.compression);
        return latest.time + share * (latest.time - earlier.time);
      }
    }
    return latest.time;
  }
}
