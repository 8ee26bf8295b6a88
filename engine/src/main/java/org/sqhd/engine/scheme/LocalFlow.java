package org.sqhd.engine.scheme;

/**
 * One worker's flow of all that is not kinetic, in one stage. Not for use by two threads at once.
 */
@FunctionalInterface
interface LocalFlow {
  /** Takes a step of each ψ and then each φ, and returns a bit for each lane that spiked. */
  int apply(double[][] fields, int step);

  /** What the workers of a process share, and from which each makes its flow. */
  @FunctionalInterface
  interface Factory {
    LocalFlow create(Noises noises);
  }

  /** This and then the other in odd steps, and the reverse in even ones: second order over two. */
  default LocalFlow alternatingWith(LocalFlow other) {
    return (fields, step) ->
        step % 2 == 1
            ? apply(fields, step) | other.apply(fields, step)
            : other.apply(fields, step) | apply(fields, step);
  }
}
