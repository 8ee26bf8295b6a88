package org.sqhd.engine.kernel.vector;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.sqhd.engine.kernel.Lanes;

/**
 * The one vector shape of this process.
 *
 * <p>The methods of this package are loops of straight-line code that call no helpers: once a
 * method is large C2 stops inlining them, and every vector passed to one is then allocated.
 */
final class Simd {
  static final VectorSpecies<Double> DOUBLES =
      DoubleVector.SPECIES_PREFERRED.length() > Lanes.MOST
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;
  static final VectorSpecies<Long> LONGS = DOUBLES.withLanes(long.class);
  static final int LANES = DOUBLES.length();

  /** Doubles per site of a field. */
  static final int SITE = 2 * LANES;

  private Simd() {}
}
