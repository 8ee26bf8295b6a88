package org.sqhd.engine.splitting;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.state.MeanField;

/** The Gross-Pitaevskii solution, a step at a time. Not for use by two threads at once. */
public final class MeanFieldWalk {
  private static final Kernel KERNEL = ScalarKernel.INSTANCE;

  private final Problem problem;
  private final GrossPitaevskii equation;
  private final @Nullable Winding winding;
  private int step;

  public MeanFieldWalk(Problem problem, List<MeanField> starts, StepTable potential) {
    MeanField start = starts.get(0);
    this.problem = problem;
    equation = new GrossPitaevskii(KERNEL, problem, potential, 0);
    KERNEL.lanes().write(start.field(), equation.field(), 0);
    if (problem.output().wants(Observable.PHASE)) {
      winding = new Winding(KERNEL.lanes(), problem.lattice().sites());
      winding.start(equation.field(), start.phase());
    } else {
      winding = null;
    }
  }

  /** Takes a step, and returns whether it ended at a sample. */
  public boolean advance() {
    equation.step(++step, problem.time());
    if (winding != null) {
      winding.follow(equation.field());
    }
    return step % problem.time().stepsPerSample() == 0;
  }

  /** The field at the sample just reached. */
  public List<MeanField> sample() {
    int sites = problem.lattice().sites();
    ComplexField field = ComplexField.zeros(sites);
    KERNEL.lanes().read(equation.field(), 0, field);
    double[] phase = new double[winding == null ? 0 : sites];
    for (int site = 0; winding != null && site < sites; site++) {
      phase[site] = winding.argument(site, 0);
    }
    double coupling = problem.gas().couplingAt(step * problem.time().step());
    return List.of(MeanField.of(problem.lattice(), field, phase, coupling));
  }
}
