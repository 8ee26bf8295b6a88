package org.sqhd.engine.kernel.vector;

import java.util.Arrays;
import java.util.function.IntUnaryOperator;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorShuffle;
import jdk.incubator.vector.VectorSpecies;
import org.sqhd.engine.kernel.FloatPair;
import org.sqhd.engine.kernel.FloatTwins;
import org.sqhd.engine.kernel.Lanes;

/**
 * The one vector shape of this process.
 *
 * <p>The methods of this package are loops of straight-line code that call no helpers: once a
 * method is large C2 stops inlining them, and every vector passed to one is then allocated.
 *
 * <p>{@link FloatTwins} loads the package again for single precision, where each double of a field
 * holds two trajectories. So a single number of a field is reached by {@link #get} and {@link
 * #set}, and a table that is loaded as vectors, or a pattern of bits, goes through {@link #pack}.
 */
final class Simd {
  static final boolean SINGLE = Simd.class.getClassLoader() instanceof FloatTwins;

  static final VectorSpecies<Double> DOUBLES =
      DoubleVector.SPECIES_PREFERRED.length() > Lanes.MOST
          ? DoubleVector.SPECIES_512
          : DoubleVector.SPECIES_PREFERRED;

  /** For the broadcast of a number that was {@link #pack}ed, which needs no conversion. */
  static final VectorSpecies<Double> PACKED = DOUBLES;

  static final VectorSpecies<Float> FLOATS = DOUBLES.withLanes(float.class);
  static final VectorSpecies<Long> LONGS = DOUBLES.withLanes(long.class);

  /** The class of the vectors in arithmetic. */
  static final Class<?> EXACT = SINGLE ? FLOATS.vectorType() : DOUBLES.vectorType();

  /** The doubles of a vector. */
  static final int LANES = DOUBLES.length();

  /** The numbers in a double, and in a vector. */
  static final int PER_DOUBLE = SINGLE ? 2 : 1;

  static final int WIDTH = PER_DOUBLE * LANES;

  /** Doubles per site of a field. */
  static final int SITE = 2 * LANES;

  /** The sign bits of a double's numbers. */
  static final long SIGNS = Double.doubleToRawLongBits(pack(-0.0));

  private Simd() {}

  /** The number that many on from the double at {@code at}. */
  static double get(double[] array, int at, int number) {
    return SINGLE ? FloatPair.get(array, at, number) : array[at + number];
  }

  static void set(double[] array, int at, int number, double value) {
    if (SINGLE) {
      FloatPair.set(array, at, number, value);
    } else {
      array[at + number] = value;
    }
  }

  /** The double in which every number is that one. */
  static double pack(double value) {
    return SINGLE ? FloatPair.of(value, value) : value;
  }

  static double[] pack(double[] table) {
    return SINGLE ? Arrays.stream(table).map(Simd::pack).toArray() : table;
  }

  /** The twins' {@link VectorMask#fromLong}, with a bit for each double. */
  static VectorMask<Float> pairMask(VectorSpecies<Double> doubles, long bits) {
    long pairs = 0;
    for (int lane = 0; lane < doubles.length(); lane++) {
      pairs |= (((bits >> lane) & 1) * 3) << (2 * lane);
    }
    return VectorMask.fromLong(FLOATS, pairs);
  }

  /** The twins' {@link VectorSpecies#shuffleFromOp}, which moves whole doubles. */
  static VectorShuffle<Float> pairShuffle(VectorSpecies<Double> doubles, IntUnaryOperator source) {
    return doubles.withLanes(float.class).shuffleFromOp(i -> 2 * source.applyAsInt(i / 2) + i % 2);
  }
}
