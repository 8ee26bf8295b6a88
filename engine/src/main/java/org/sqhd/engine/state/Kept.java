package org.sqhd.engine.state;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.simulation.Preparation;

/** Arrays that a {@link Preparation} keeps under one name, so that a resumed run has them. */
record Kept(Preparation preparation, String name) {
  private static final int VERSION = 1;

  /** The name says the lattice's size, since a run may prepare its state on two. */
  static Kept of(Preparation preparation, String what, Lattice lattice) {
    return new Kept(preparation, what + "-" + lattice.sites());
  }

  /** What would not fit one array is not kept, and is found again. */
  void keep(List<double[]> arrays) {
    long size = 8 + arrays.stream().mapToLong(array -> 4 + 8L * array.length).sum();
    if (preparation.equals(Preparation.UNWATCHED) || size > Integer.MAX_VALUE - 8) {
      return;
    }
    ByteBuffer bytes = ByteBuffer.allocate((int) size).putInt(VERSION).putInt(arrays.size());
    for (double[] array : arrays) {
      bytes.putInt(array.length).asDoubleBuffer().put(array);
      bytes.position(bytes.position() + 8 * array.length);
    }
    preparation.keep(name, bytes.array());
  }

  /** Empty if nothing was kept, or in another version's form. */
  Optional<List<double[]>> recall() {
    return preparation
        .recall(name)
        .map(ByteBuffer::wrap)
        .filter(bytes -> bytes.remaining() >= 8 && bytes.getInt() == VERSION)
        .map(Kept::read);
  }

  /** Finished work: what was kept, or else what is found now, and then kept. */
  List<double[]> recallOr(Supplier<List<double[]>> work) {
    return recall()
        .orElseGet(
            () -> {
              List<double[]> found = work.get();
              keep(found);
              return found;
            });
  }

  /** Overwrites as many of the arrays as were kept, and says how many. */
  int restore(List<double[]> arrays) {
    List<double[]> kept = recall().orElse(List.of());
    for (int i = 0; i < kept.size(); i++) {
      System.arraycopy(kept.get(i), 0, arrays.get(i), 0, arrays.get(i).length);
    }
    return kept.size();
  }

  private static List<double[]> read(ByteBuffer bytes) {
    List<double[]> arrays = new ArrayList<>();
    for (int left = bytes.getInt(); left > 0; left--) {
      double[] array = new double[bytes.getInt()];
      bytes.asDoubleBuffer().get(array);
      bytes.position(bytes.position() + 8 * array.length);
      arrays.add(array);
    }
    return arrays;
  }
}
