package org.sqhd.engine.simulation;

/**
 * The trajectories (for {@code bdg}, the modes) from {@code first} to {@code first + size - 1}.
 *
 * @param whole false for a last batch cut short by the ensemble's end; a larger ensemble redoes it
 */
public record Batch(long index, long first, int size, boolean whole) {
  public long end() {
    return first + size;
  }
}
