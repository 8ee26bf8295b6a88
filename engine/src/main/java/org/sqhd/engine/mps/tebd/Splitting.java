package org.sqhd.engine.mps.tebd;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sqhd.engine.mps.hubbard.BoseHubbard;
import org.sqhd.engine.problem.TimeGrid;

/**
 * The optimised fourth-order splitting of Barthel and Zhang into layers of even and of odd bonds.
 * The last layer of a step and the first of the next are one, except at a sample.
 *
 * <p>A driven Hamiltonian keeps the order: the clock advances in the even layers, which follow the
 * drive with a fourth-order commutator-free Magnus step, and stands still in the odd ones.
 */
final class Splitting {
  private static final double A1 = 0.09584850274120368;
  private static final double A2 = -0.07811115892163792;
  private static final double A3 = 0.5 - A1 - A2;
  private static final double B1 = 0.42652466131587613;
  private static final double B2 = -0.12039526945509726;
  private static final double B3 = 1 - 2 * (B1 + B2);
  private static final double[] EVEN = {A1, A2, A3, A3, A2, A1};
  private static final double[] ODD = {B1, B2, B3, B2, B1};
  private static final int LAYERS_PER_STEP = 2 * ODD.length;

  /** The Gauss points lie this share of an interval from its middle. */
  private static final double GAUSS = Math.sqrt(3) / 6;

  /** A stretch of time under (1 + lean) H(near) - lean H(far). */
  private record Stage(double duration, double near, double far, double lean) {}

  private final BoseHubbard model;
  private final int steps;
  private final double step;

  /** The site whose potential counts as 0, so that a constant in V adds no splitting error. */
  private final int lowest;

  /** Takes {@code refinement} steps for each of the scenario's. */
  Splitting(BoseHubbard model, int refinement) {
    TimeGrid time = model.problem().time();
    this.model = model;
    steps = time.stepsPerSample() * refinement;
    step = time.step() / refinement;
    lowest =
        IntStream.range(0, model.sites())
            .reduce(0, (i, j) -> model.potential(j, 0) < model.potential(i, 0) ? j : i);
  }

  /** The layers from one sample to the next. */
  long layers() {
    return (long) LAYERS_PER_STEP * steps + 1;
  }

  int gates(long layer) {
    return (model.cell() - (model.periodic() ? 0 : (int) (layer % 2))) / 2;
  }

  /** The left site of a gate. */
  static int site(long layer, int gate) {
    return 2 * gate + (int) (layer % 2);
  }

  /** What acts on sites j and j + 1, in order, in a layer on the way from {@code sample}. */
  List<Gate.Factor> factors(int sample, long layer, int j) {
    // A site's own terms are shared between its bonds.
    double left = !model.periodic() && j == 0 ? 1 : 0.5;
    double right = !model.periodic() && j == model.sites() - 2 ? 1 : 0.5;
    List<Gate.Factor> factors = new ArrayList<>();
    for (Stage stage : stages(sample, layer)) {
      double u = blend(stage, model.interaction(stage.near), model.interaction(stage.far));
      factors.add(
          new Gate.Factor(
              model.hops(stage.duration),
              left * u,
              right * u,
              left * potential(stage, j),
              right * potential(stage, j + 1)));
    }
    return factors;
  }

  private double potential(Stage stage, int j) {
    return blend(
        stage,
        model.potential(j, stage.near) - model.potential(lowest, stage.near),
        model.potential(j, stage.far) - model.potential(lowest, stage.far));
  }

  private static double blend(Stage stage, double near, double far) {
    return near + stage.lean * (near - far);
  }

  private List<Stage> stages(int sample, long layer) {
    int place = (int) (layer % LAYERS_PER_STEP);
    double clock = ((double) sample * steps + Math.floorDiv(layer, LAYERS_PER_STEP)) * step;
    for (int i = 0; i < (place + 1) / 2; i++) {
      clock += EVEN[i] * step;
    }
    if (place % 2 == 1) {
      return List.of(new Stage(ODD[place / 2] * step, clock, clock, 0));
    }
    double before = place == 0 && layer > 0 ? A1 * step : 0;
    double after = layer < layers() - 1 ? EVEN[place / 2] * step : 0;
    if (!model.problem().gas().driven()) {
      return List.of(new Stage(before + after, 0, 0, 0));
    }
    List<Stage> stages = new ArrayList<>();
    magnus(clock - before, before, stages);
    magnus(clock, after, stages);
    return stages;
  }

  private static void magnus(double start, double duration, List<Stage> stages) {
    if (duration != 0) {
      double early = start + (0.5 - GAUSS) * duration;
      double late = start + (0.5 + GAUSS) * duration;
      stages.add(new Stage(duration / 2, early, late, 2 * GAUSS - 0.5));
      stages.add(new Stage(duration / 2, late, early, 2 * GAUSS - 0.5));
    }
  }
}
