package org.sqhd.engine.scheme;

/** A part of a stage's local flow, linearised about the mean field. Threads may share it. */
interface Tangent {
  /** The doubles that it adds to a step's table. */
  int length();

  int channels();

  /** Advances the mean field, in the scalar kernel's layout, and fills in the step's table. */
  MeanStep newMeanStep();

  /** Advances fluctuations in the stage's lanes. */
  FluctuationStep newFluctuationStep();

  /** Not for use by two threads at once. */
  @FunctionalInterface
  interface MeanStep {
    void apply(double[][] meanFields, int step, double[] table);
  }

  /** As {@link LinearFlow#local}. Not for use by two threads at once. */
  @FunctionalInterface
  interface FluctuationStep {
    void apply(double[][] fields, int step, double[] table, int part, double[] noise);
  }
}
