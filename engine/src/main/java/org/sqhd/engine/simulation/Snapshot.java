package org.sqhd.engine.simulation;

import org.sqhd.engine.storage.Numbers;
import org.sqhd.engine.storage.Storage;

/**
 * Mergeable moments at one sample time. Only the simulation that made them knows their layout.
 *
 * @param numbers finite, and {@link Simulation#snapshotLength} of them
 */
public record Snapshot(int sample, Numbers numbers) {
  public Snapshot(int sample, double[] moments) {
    this(sample, new Numbers.InHeap(moments));
  }

  public int length() {
    return numbers.length();
  }

  /** Changing them changes only a snapshot that is {@link #loaded}. */
  public double[] moments() {
    return numbers.all();
  }

  /** Itself if it is in the heap, and otherwise a copy there. */
  public Snapshot loaded() {
    return new Snapshot(sample, moments());
  }

  /** Moves it; it is not to be changed afterwards. */
  public Snapshot keptIn(Storage storage) {
    return new Snapshot(sample, storage.keep(moments()));
  }
}
