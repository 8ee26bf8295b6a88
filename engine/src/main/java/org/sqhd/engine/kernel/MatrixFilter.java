package org.sqhd.engine.kernel;

import java.util.List;
import org.sqhd.engine.lattice.ComplexField;

/**
 * Multiplies the amplitudes that some fields have in each mode by that mode's own matrix, with one
 * transform of each field there and back. Not for use by two threads at once.
 */
public interface MatrixFilter {
  /** An entry of the matrices that is not always 0, between the fields of these numbers. */
  record Entry(int to, int from) {
    /** The fields that are read or written. */
    public static int[] fields(List<Entry> entries) {
      return entries.stream()
          .flatMap(entry -> List.of(entry.to, entry.from).stream())
          .mapToInt(field -> field)
          .sorted()
          .distinct()
          .toArray();
    }

    /** Those that are written. */
    public static int[] targets(List<Entry> entries) {
      return entries.stream().mapToInt(Entry::to).sorted().distinct().toArray();
    }
  }

  /** Copies each entry's value in each of the lattice's modes. */
  void set(ComplexField... factors);

  /** A field that is read and not written is spoilt. One in no entry is left alone. */
  void apply(double[][] fields);
}
