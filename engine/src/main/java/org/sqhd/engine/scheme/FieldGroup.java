package org.sqhd.engine.scheme;

import java.util.Arrays;
import java.util.List;
import org.sqhd.engine.kernel.Filter;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.numerics.noise.NoisePath;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.random.Draws;
import org.sqhd.engine.scheme.flow.KineticFlow;
import org.sqhd.engine.scheme.flow.LocalFlow;
import org.sqhd.engine.scheme.flow.ProjectedFlow;
import org.sqhd.engine.scheme.spike.NegativePopulation;
import org.sqhd.engine.scheme.stage.KineticSpan;
import org.sqhd.engine.scheme.stage.Noises;
import org.sqhd.engine.scheme.stage.StageEquations;

/** One worker's fields, with a trajectory in each lane. Not for use by two threads at once. */
public final class FieldGroup implements Splitting {
  private static final int STEPS_BETWEEN_DROPS = 256;

  /** The square of a smaller float is close to the denormals. */
  private static final double LEAST_ATOMS = 1e-30;

  private static final int FEWEST_SITES_TO_ALTERNATE = 1 << 12;

  private final List<StageEquations> stages;
  private final TimeGrid time;
  private final Lanes lanes;
  private final int components;
  private final KineticFlow kinetic;
  private final LocalFlow[] local;
  private final Noises noises;
  private final NegativePopulation negative;
  private final Filter[] projectors;

  /** Each ψ, and then each φ = conj(ψ~), which obeys the same kinetic flow. */
  private final double[][] fields;

  /** Those that each stage evolves: no φ before a hand-over to a doubled phase space. */
  private final double[][][] evolved;

  private int liveLanes;
  private boolean sound;

  FieldGroup(
      List<StageEquations> stages, LocalFlow[] local, Noises noises, NegativePopulation negative) {
    StageEquations first = stages.get(0);
    this.stages = stages;
    time = first.time();
    lanes = first.kernel().lanes();
    components = first.problem().components();
    kinetic = new KineticFlow(stages, true, noises.draws());
    this.local = local;
    this.noises = noises;
    this.negative = negative;
    int most = stages.stream().mapToInt(this::arrays).max().orElseThrow();
    fields = lanes.newFields(most, first.lattice().sites());
    evolved =
        stages.stream()
            .map(stage -> Arrays.copyOf(fields, arrays(stage)))
            .toArray(double[][][]::new);
    projectors = ProjectedFlow.projectors(first);
  }

  private int arrays(StageEquations stage) {
    return stage.equations().doubled() ? 2 * components : components;
  }

  public double[][] psi() {
    return Arrays.copyOf(fields, components);
  }

  /** Its trajectories' random parameters. */
  public Draws draws() {
    return noises.draws();
  }

  /** Empty unless the phase space is doubled. */
  public double[][] phi() {
    return Arrays.copyOfRange(fields, components, fields.length);
  }

  /** Sets one lane of each ψ, or of each φ. */
  public void write(ComplexField[] values, boolean phi, int lane) {
    for (int c = 0; c < components; c++) {
      lanes.write(values[c], fields[phi ? components + c : c], lane);
    }
  }

  /**
   * Begins at t = 0 from the fields as written, less any modes above a cutoff. Trajectory {@code
   * first} is in lane 0, and only {@code count} lanes matter.
   */
  public void start(long first, int count, NoisePath path) {
    liveLanes = (1 << count) - 1;
    noises.start(first, path);
    negative.start();
    for (int c = 0; c < projectors.length; c++) {
      projectors[c].apply(fields[c]);
    }
  }

  /** Lets all lanes run on through spikes, until the next start. */
  public void ignoreSpikes() {
    liveLanes = 0;
  }

  /** Looks for negative populations, after that step. */
  public void followExcursions(int step) {
    negative.follow(fields, time.stageOfStep(step), step);
  }

  /** The most atoms by which a lane's population has been below zero. */
  public double excursion(int lane) {
    return negative.atoms(lane);
  }

  /** A single field's kernel may take the parts of a sub-step in one pass over memory. */
  @Override
  public boolean subStep(int step, int subStep, TimeGrid grid) {
    StageEquations stage = stages.get(grid.stageOfStep(step));
    if (lanes.single() && subStep == 0 && step % STEPS_BETWEEN_DROPS == 0) {
      dropRemnants(stage);
    }
    if (!fuses(stage)) {
      return Splitting.super.subStep(step, subStep, grid);
    }
    stage.kernel().fuse(() -> sound = Splitting.super.subStep(step, subStep, grid));
    return sound;
  }

  /** Norms, projections and a loss in momentum read the fields between the kernel's operations. */
  private boolean fuses(StageEquations stage) {
    return lanes.width() == 1
        && !stage.imaginary()
        && !stage.admitsVacuum()
        && stage.cutoff() == Double.POSITIVE_INFINITY
        && kinetic.onlyFilters(stage.stage());
  }

  /**
   * Takes steps of one stage, of fields that cannot spike. A large single field takes the axes
   * forwards and backwards in turn, which halves its passes over memory.
   */
  public void steps(int first, int last) {
    StageEquations stage = stages.get(time.stageOfStep(first));
    boolean alternates =
        fuses(stage)
            && local[stage.stage()] instanceof LocalFlow.OneProgram
            && stage.lattice().sites() >= FEWEST_SITES_TO_ALTERNATE;
    if (alternates) {
      Splitting turning = new Turning(stage.kernel(), time.subStepsBefore(first) % 2 == 1);
      stage.kernel().fuse(() -> steps(turning, first, last));
    } else {
      steps(this, first, last);
    }
  }

  private void steps(Splitting splitting, int first, int last) {
    for (int step = first; step <= last; step++) {
      splitting.step(step, time);
    }
  }

  /** Reverses the order of the axes after each local flow. */
  private final class Turning implements Splitting {
    private final Kernel kernel;
    private boolean firstAxisFirst;

    Turning(Kernel kernel, boolean firstAxisFirst) {
      this.kernel = kernel;
      this.firstAxisFirst = firstAxisFirst;
    }

    @Override
    public void kinetic(int step, KineticSpan span) {
      FieldGroup.this.kinetic(step, span);
      kernel.turn(firstAxisFirst);
    }

    @Override
    public boolean local(int step, int subStep) {
      firstAxisFirst = !firstAxisFirst;
      return FieldGroup.this.local(step, subStep);
    }
  }

  /** A field of floats that loss has emptied would go on through the denormals, which are slow. */
  private void dropRemnants(StageEquations stage) {
    if (!stage.model().jumps().isEmpty()) {
      for (double[] field : fields) {
        lanes.dropBelow(Math.sqrt(LEAST_ATOMS / stage.lattice().cellVolume()), field);
      }
    }
  }

  @Override
  public void kinetic(int step, KineticSpan span) {
    kinetic.apply(evolved[time.stageOfStep(step)], step, span);
  }

  @Override
  public boolean local(int step, int subStep) {
    noises.draws().moveTo(step);
    int stage = time.stageOfStep(step);
    return (local[stage].apply(evolved[stage], step, subStep) & liveLanes) == 0;
  }
}
