package org.sqhd.engine.noise;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;

/** The independent streams of random numbers that each trajectory owns. */
public enum RandomStream {
  // The order is part of the seeding: add new streams at the end.
  INITIAL_STATE,
  ETA_1,
  ETA_2,
  BRIDGE_1,
  BRIDGE_2;

  private static final int BITS = 8;

  /** A generator that depends on the seed and the trajectory alone; no two share a state. */
  @SuppressWarnings("EnumOrdinal")
  public UniformRandomProvider open(long seed, long trajectory) {
    long stream = new SplitMix64((trajectory << BITS) | ordinal()).nextLong();
    SplitMix64 first = new SplitMix64(new SplitMix64(~seed).nextLong() + stream);
    SplitMix64 second = new SplitMix64(first.nextLong() ^ stream);
    return new XoShiRo256PlusPlus(
        first.nextLong(), first.nextLong(), second.nextLong(), second.nextLong());
  }
}
