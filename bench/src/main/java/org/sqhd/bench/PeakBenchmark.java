package org.sqhd.bench;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorSpecies;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The most arithmetic that C2 gives: 12,000 vector multiply-adds and as many additions. */
@State(Scope.Thread)
public class PeakBenchmark {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  private final double[] values = new double[SPECIES.length() + 12];

  /** Unrolled, the loop is ordered chain by chain, and the chains no longer overlap. */
  @Benchmark
  @Fork(jvmArgsAppend = "-XX:LoopUnrollLimit=0")
  public void operations() {
    DoubleVector x = DoubleVector.fromArray(SPECIES, values, 0);
    DoubleVector v0 = DoubleVector.fromArray(SPECIES, values, 1);
    DoubleVector v1 = DoubleVector.fromArray(SPECIES, values, 2);
    DoubleVector v2 = DoubleVector.fromArray(SPECIES, values, 3);
    DoubleVector v3 = DoubleVector.fromArray(SPECIES, values, 4);
    DoubleVector v4 = DoubleVector.fromArray(SPECIES, values, 5);
    DoubleVector v5 = DoubleVector.fromArray(SPECIES, values, 6);
    DoubleVector v6 = DoubleVector.fromArray(SPECIES, values, 7);
    DoubleVector v7 = DoubleVector.fromArray(SPECIES, values, 8);
    DoubleVector v8 = DoubleVector.fromArray(SPECIES, values, 9);
    DoubleVector v9 = DoubleVector.fromArray(SPECIES, values, 10);
    DoubleVector v10 = DoubleVector.fromArray(SPECIES, values, 11);
    DoubleVector v11 = DoubleVector.fromArray(SPECIES, values, 12);
    for (int i = 0; i < 1500; i++) {
      v0 = x.fma(x, v0);
      v1 = x.fma(x, v1);
      v2 = x.fma(x, v2);
      v3 = x.fma(x, v3);
      v4 = x.fma(x, v4);
      v5 = x.fma(x, v5);
      v6 = x.fma(x, v6);
      v7 = x.fma(x, v7);
      v8 = v8.add(x).sub(x);
      v9 = v9.add(x).sub(x);
      v10 = v10.add(x).sub(x);
      v11 = v11.add(x).sub(x);
    }
    v0.add(v1)
        .add(v2)
        .add(v3)
        .add(v4)
        .add(v5)
        .add(v6)
        .add(v7)
        .add(v8)
        .add(v9)
        .add(v10)
        .add(v11)
        .intoArray(values, 1);
  }
}
