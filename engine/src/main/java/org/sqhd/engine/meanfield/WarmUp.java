package org.sqhd.engine.meanfield;

import org.sqhd.engine.kernel.Filter;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.KernelChoice;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.numerics.fourier.Lines;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.scheme.stage.StageEquations;

/**
 * Has the transforms compiled while the state is prepared, and those in single precision while the
 * steps are tried. The first steps would otherwise wait for most of a second.
 */
public final class WarmUp {
  private static final int LINES = 64;

  /** The JIT compiler has seen enough after this many rings. */
  private static final int RINGS = 192;

  /** Longer lines would take memory that counts. */
  private static final int MOST_POINTS = 1 << 12;

  private WarmUp() {}

  /** On a spare thread, if there is one. Nothing waits for it, or depends on it. */
  public static void start(Problem problem, ParallelLoop threads) {
    if (threads.threads() < 2) {
      return;
    }
    if (problem.sampled()) {
      threads.executor().execute(() -> ofEnsemble(problem));
    } else if (StageEquations.suitsSingleField(problem)) {
      threads.executor().execute(() -> ofSingleField(problem));
    }
  }

  private static void ofSingleField(Problem problem) {
    Kernel kernel = MeanFieldWalk.kernel(problem, ParallelLoop.SERIAL);
    filterZeros(problem.lattice(), kernel, LINES, RINGS * 4 / LINES);
  }

  private static void ofEnsemble(Problem problem) {
    Kernel kernel = KernelChoice.get().kernel();
    filterZeros(problem.lattice(), kernel, 1, RINGS);
    if (problem.ensemble().single()) {
      filterZeros(problem.lattice(), KernelChoice.inSinglePrecision(kernel), 1, RINGS);
    }
  }

  private static void filterZeros(Lattice lattice, Kernel kernel, int count, int passes) {
    for (int a = 0; a < lattice.dimensions() && !(kernel instanceof ScalarKernel); a++) {
      Axis axis = lattice.axis(a);
      if (axis.points() > 1 && axis.points() <= MOST_POINTS) {
        Lines lines = new Lines(axis, lattice.stride(a) == 1 ? 1 : count, count);
        Filter filter = kernel.filter(lines, ComplexField.zeros(lines.ringSize()));
        double[] field = kernel.lanes().newField(count * axis.points());
        for (int pass = 0; pass < passes; pass++) {
          filter.apply(field);
        }
      }
    }
  }
}
