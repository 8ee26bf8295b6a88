package org.sqhd.engine.simulation;

/**
 * How trajectories are cut into batches. Batches start small, so that a short run shares out well
 * and reports early, and double up to {@code largest}, so that a long one sends few snapshots. None
 * exceeds {@code smallest} or 1/64 of what precedes it, whichever is more. The cuts depend on
 * neither the workers nor the total.
 *
 * @param largest {@code smallest} times a power of two
 */
public record BatchPlan(long total, int smallest, int largest) {
  private static final int BATCHES_PER_DOUBLING = 64;

  public BatchPlan {
    if (total < 1
        || smallest < 1
        || largest % smallest != 0
        || Integer.bitCount(largest / smallest) != 1) {
      throw new IllegalArgumentException("largest must be smallest times a power of two");
    }
  }

  public long batches() {
    int size = smallest;
    long index = 0;
    // Batches of a size begin where 64 of that size would end.
    while (size < largest && total > 2L * BATCHES_PER_DOUBLING * size) {
      index += BATCHES_PER_DOUBLING;
      size *= 2;
    }
    return index + (total + size - 1) / size;
  }

  public Batch batch(long index) {
    if (index < 0 || index >= batches()) {
      throw new IndexOutOfBoundsException("no batch " + index);
    }
    int size = smallest;
    long position = index;
    while (size < largest && position >= 2 * BATCHES_PER_DOUBLING) {
      position -= BATCHES_PER_DOUBLING;
      size *= 2;
    }
    long first = position * size;
    return new Batch(index, first, (int) Math.min(size, total - first), first + size <= total);
  }
}
