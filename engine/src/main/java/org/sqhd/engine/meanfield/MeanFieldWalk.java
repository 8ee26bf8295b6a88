package org.sqhd.engine.meanfield;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sqhd.engine.accuracy.watch.FieldWatch;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.KernelChoice;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.numerics.noise.NoisePath;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.scheme.FieldGroup;
import org.sqhd.engine.scheme.Scheme;
import org.sqhd.engine.scheme.stage.StageEquations;
import org.sqhd.engine.state.MeanField;

/**
 * The noiseless solution of a method's equations, a step at a time. Not for two threads at once.
 */
public final class MeanFieldWalk {
  private static final Lanes LANES = ScalarKernel.INSTANCE.lanes();

  private final Problem problem;

  private final FieldGroup group;
  private final double[][] psi;

  /** Of each component, if the phase is wanted. */
  private final Winding[] windings;

  private final FieldWatch watch;
  private int step;

  public MeanFieldWalk(Problem problem, List<MeanField> start) {
    this(problem, start, kernel(problem, ParallelLoop.SERIAL));
  }

  /** On a kernel with one lane. Random parameters are at their means. */
  public MeanFieldWalk(Problem problem, List<MeanField> start, Kernel kernel) {
    this(problem.atMeans(), start, kernel, 0);
  }

  /** With the draws of a trajectory. */
  MeanFieldWalk(Problem problem, List<MeanField> start, Kernel kernel, long trajectory) {

    this.problem = problem;
    watch = new FieldWatch(problem, start);
    group = Scheme.of(StageEquations.ofMeanField(problem, kernel)).newGroup();
    psi = group.psi();
    group.write(start.stream().map(MeanField::field).toArray(ComplexField[]::new), false, 0);
    group.start(trajectory, 1, NoisePath.PLAIN);
    windings = new Winding[problem.output().wants(Quantity.PHASE) ? psi.length : 0];
    for (int c = 0; c < windings.length; c++) {
      windings[c] = new Winding(LANES, problem.lattice().sites());
      windings[c].start(psi[c], start.get(c).phase());
    }
  }

  /** The kernel that suits a problem. The choice does not depend on the threads. */
  public static Kernel kernel(Problem problem, ParallelLoop loop) {
    return StageEquations.suitsSingleField(problem)
        ? KernelChoice.get().kernel().forSingleField(loop)
        : ScalarKernel.INSTANCE;
  }

  /** Takes a step, and returns whether it ended at a sample. */
  public boolean advance() {
    advance(1);
    return problem.time().endsAtSample(step);
  }

  /** Takes steps up to the next sample at most. The bits do not depend on how many at once. */
  public void advance(int steps) {
    for (int end = step + steps; step < end; ) {
      int first = ++step;
      if (windings.length > 0) {
        followWindings();
      } else {
        while (step < end && !watch.due(step)) {
          step++;
        }
        group.steps(first, step);
      }
      if (watch.due(step)) {
        watch.look(step, IntStream.range(0, psi.length).mapToObj(this::field).toList());
      }
    }
  }

  /** Takes all the steps to the next sample. */
  void advanceToSample() {
    int steps = 1;
    while (!problem.time().endsAtSample(step + steps)) {
      steps++;
    }
    advance(steps);
  }

  private void followWindings() {
    for (int subStep = 0; subStep < problem.time().stepper(step).subSteps(); subStep++) {
      group.subStep(step, subStep, problem.time());
      for (int c = 0; c < windings.length; c++) {
        windings[c].follow(psi[c]);
      }
    }
  }

  /** The fields at the sample just reached. */
  public List<MeanField> sample() {
    return watch.sample(
        step,
        IntStream.range(0, psi.length)
            .mapToObj(
                c ->
                    c < problem.model().fields()
                        ? MeanField.of(problem.lattice(), field(c), phase(c))
                        : MeanField.ofMode(problem.lattice(), field(c), phase(c)))
            .toList());
  }

  private ComplexField field(int component) {
    ComplexField field = ComplexField.zeros(problem.lattice().sites());
    LANES.read(psi[component], 0, field);
    return field;
  }

  private double[] phase(int component) {
    double[] phase = new double[windings.length == 0 ? 0 : problem.lattice().sites()];
    Arrays.setAll(phase, site -> windings[component].argument(site, 0));
    return phase;
  }

  public void save(DataOutput out) throws IOException {
    out.writeInt(step);
    for (double[] field : psi) {
      for (int at = Lanes.PAD; at < field.length; at++) {
        out.writeDouble(field[at]);
      }
    }
    for (Winding winding : windings) {
      winding.save(out);
    }
    watch.save(out);
  }

  /** Goes on from what {@link #save} wrote for the same problem. */
  public void restore(DataInput in) throws IOException {
    step = in.readInt();
    for (double[] field : psi) {
      for (int at = Lanes.PAD; at < field.length; at++) {
        field[at] = in.readDouble();
      }
    }
    for (int c = 0; c < windings.length; c++) {
      windings[c].restore(in, psi[c]);
    }
    watch.restore(in);
  }
}
