package org.sqhd.engine.accuracy.step;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.sqhd.engine.accuracy.step.Convergence.Comparison;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.numerics.storage.StateFormat;
import org.sqhd.engine.numerics.storage.StateInput;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.StepEstimate;
import org.sqhd.engine.problem.Stepper;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.simulation.Preparation;

/**
 * Settled steps as a checkpoint holds them.
 *
 * @param chosenFor the trajectories that the run began with; 0 if that is not known
 * @param trajectories those for which the steps were last judged, and {@code target} their target
 */
record StoredSteps(SettledSteps settled, long chosenFor, long trajectories, String target) {
  private static final String NAME = "steps";

  private static final StateFormat FORMAT = new StateFormat("steps", 2);

  /** The name of the first format, which has no mark, and no scheme but Strang's. */
  private static final String FIRST = "steps-1";

  static StoredSteps of(SettledSteps settled, Problem problem) {
    Ensemble ensemble = problem.ensemble();
    return new StoredSteps(
        settled, ensemble.trajectories(), ensemble.trajectories(), target(ensemble));
  }

  static String target(Ensemble ensemble) {
    return ensemble.target().map(target -> target.observable() + " " + target.error()).orElse("");
  }

  boolean covers(Ensemble ensemble) {
    return ensemble.trajectories() <= trajectories && target(ensemble).equals(target);
  }

  /** Empty if nothing was kept of these stages. */
  static Optional<StoredSteps> recall(Problem problem, Preparation preparation) {
    return preparation
        .recall(NAME)
        .flatMap(bytes -> FORMAT.readIfSound(bytes, in -> read(problem, in.data())))
        .or(() -> preparation.recall(FIRST).flatMap(bytes -> readFirst(problem.time(), bytes)));
  }

  void keep(Preparation preparation) {
    preparation.keep(NAME, FORMAT.write(out -> write(out.data())));
  }

  private void write(DataOutput out) throws IOException {
    TimeGrid time = settled.time();
    for (Stage stage : time.stages()) {
      out.writeInt(stage.steps());
      out.writeUTF(stage.stepper().name());
    }
    out.writeBoolean(time.estimate().isPresent());
    if (time.estimate().isPresent()) {
      out.writeDouble(time.estimate().get().error());
      out.writeUTF(time.estimate().get().warning().orElse(""));
    }
    out.writeBoolean(settled.lastTrial().isPresent());
    if (settled.lastTrial().isPresent()) {
      write(out, settled.lastTrial().get());
    }
    out.writeLong(chosenFor);
    out.writeLong(trajectories);
    out.writeUTF(target);
  }

  private static StoredSteps read(Problem problem, DataInput in) throws IOException {
    List<Stage> stages = new ArrayList<>();
    for (Stage stage : problem.time().stages()) {
      stages.add(withSteps(stage, in.readInt()).with(Stepper.valueOf(in.readUTF())));
    }
    TimeGrid time = new TimeGrid(stages, problem.time().checks());
    if (in.readBoolean()) {
      time = time.with(new StepEstimate(in.readDouble(), text(in)));
    }
    Optional<LastTrial> last =
        in.readBoolean() ? Optional.of(lastTrial(in, problem)) : Optional.empty();
    return new StoredSteps(
        new SettledSteps(time, last, List.of()), in.readLong(), in.readLong(), in.readUTF());
  }

  private static Optional<StoredSteps> readFirst(TimeGrid asked, SavedState bytes) {
    StateInput saved = new StateInput(FIRST, bytes);
    DataInput in = saved.data();
    try {
      List<Stage> stages = new ArrayList<>();
      for (Stage stage : asked.stages()) {
        stages.add(withSteps(stage, in.readInt()));
      }
      TimeGrid time = new TimeGrid(stages, asked.checks());
      if (saved.remaining() > 0) {
        time = time.with(new StepEstimate(in.readDouble(), text(in)));
      }
      return Optional.of(new StoredSteps(SettledSteps.of(time), 0, 0, ""));
    } catch (IOException | IllegalArgumentException damaged) {
      return Optional.empty();
    }
  }

  private static Stage withSteps(Stage stage, int steps) throws IOException {
    if (!stage.automatic() && steps != stage.steps()) {
      throw new IOException("its steps are not those that are given");
    }
    return stage.withSteps(steps);
  }

  private static void write(DataOutput out, LastTrial trial) throws IOException {
    StepTolerance allowance = trial.allowance();
    out.writeDouble(allowance.exactTolerance());
    out.writeInt(allowance.rounding().size());
    for (Map.Entry<String, Double> floor : new TreeMap<>(allowance.rounding()).entrySet()) {
      out.writeUTF(floor.getKey());
      out.writeDouble(floor.getValue());
    }
    Comparison comparison = trial.convergence().latest();
    for (int s = 0; s < comparison.fine().length; s++) {
      out.writeInt(trial.convergence().orders()[s]);
      out.writeInt(comparison.coarse()[s]);
      out.writeInt(comparison.fine()[s]);
    }
    out.writeInt(comparison.changes().size());
    for (Change change : comparison.changes()) {
      out.writeUTF(change.series());
      out.writeDouble(change.largest());
      out.writeDouble(change.size());
      out.writeDouble(change.excess());
    }
    out.writeUTF(trial.doubt().orElse(""));
    out.writeInt(trial.values().size());
    for (LastTrial.Values values : trial.values()) {
      out.writeUTF(values.series());
      out.writeDouble(values.time());
      out.writeInt(values.entries().length);
      for (int i = 0; i < values.entries().length; i++) {
        out.writeInt(values.entries()[i]);
        out.writeDouble(values.real()[i]);
        out.writeDouble(values.imaginary()[i]);
      }
    }
  }

  private static LastTrial lastTrial(DataInput in, Problem problem) throws IOException {
    double tolerance = in.readDouble();
    Map<String, Double> rounding = new HashMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      rounding.put(in.readUTF(), in.readDouble());
    }
    int[][] stages = new int[3][problem.time().stages().size()];
    for (int s = 0; s < stages[0].length; s++) {
      for (int[] numbers : stages) {
        numbers[s] = in.readInt();
      }
    }
    List<Change> changes = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      changes.add(new Change(in.readUTF(), in.readDouble(), in.readDouble(), in.readDouble(), 0));
    }
    Optional<String> doubt = text(in);
    List<LastTrial.Values> all = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      String series = in.readUTF();
      double time = in.readDouble();
      int[] entries = new int[in.readInt()];
      double[][] parts = new double[2][entries.length];
      for (int i = 0; i < entries.length; i++) {
        entries[i] = in.readInt();
        parts[0][i] = in.readDouble();
        parts[1][i] = in.readDouble();
      }
      all.add(new LastTrial.Values(series, time, entries, parts[0], parts[1]));
    }
    return new LastTrial(
        new StepTolerance(problem, tolerance, tolerance, 1, rounding),
        new Convergence(stages[0], List.of(new Comparison(stages[1], stages[2], changes, false))),
        all,
        doubt);
  }

  private static Optional<String> text(DataInput in) throws IOException {
    return Optional.of(in.readUTF()).filter(text -> !text.isEmpty());
  }
}
