package org.sqhd.engine.splitting;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.state.MeanField;
import org.sqhd.engine.watch.FieldWatch;

/** The Gross-Pitaevskii solution, a step at a time. Not for use by two threads at once. */
public final class MeanFieldWalk {
  private static final Kernel KERNEL = ScalarKernel.INSTANCE;

  private final Problem problem;
  private final GrossPitaevskii equation;
  private final @Nullable Winding winding;
  private final FieldWatch watch;
  private int step;

  public MeanFieldWalk(Problem problem, List<MeanField> starts, StepTable potential) {
    MeanField start = starts.get(0);
    this.problem = problem;
    watch = new FieldWatch(problem, starts);
    equation = new GrossPitaevskii(KERNEL, problem, potential, 0);
    KERNEL.lanes().write(start.field(), equation.field(), 0);
    if (problem.output().wants(Quantity.PHASE)) {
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
    if (watch.due(step)) {
      watch.look(step, fields());
    }
    return problem.time().endsAtSample(step);
  }

  /** The field at the sample just reached. */
  public List<MeanField> sample() {
    int sites = problem.lattice().sites();

    double[] phase = new double[winding == null ? 0 : sites];
    for (int site = 0; winding != null && site < sites; site++) {
      phase[site] = winding.argument(site, 0);
    }
    return watch.sample(step, List.of(MeanField.of(problem.lattice(), fields().get(0), phase)));
  }

  /** A copy of each component's field. */
  private List<ComplexField> fields() {
    ComplexField field = ComplexField.zeros(problem.lattice().sites());
    KERNEL.lanes().read(equation.field(), 0, field);
    return List.of(field);
  }
}
