package org.sqhd.engine.convergence;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.StepEstimate;
import org.sqhd.engine.problem.TimeGrid;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.Simulation;
import org.sqhd.engine.simulation.Solver;

/** Settles a problem's steps before it runs: chooses those left out, or reviews those given. */
public final class Steps {
  /** The name under which the preparation keeps the outcome; the number is its format's. */
  private static final String KEPT = "steps-1";

  private Steps() {}

  /**
   * Prepares the problem with every stage's steps, and with what trials showed of them. That
   * depends on the problem alone, and is kept, so that a resumed run repeats it without trials.
   */
  public static Simulation prepare(Problem problem, Solver solver, Preparation preparation) {
    TimeGrid time = problem.time();
    Optional<TimeGrid> known = preparation.recall(KEPT).flatMap(bytes -> read(time, bytes));
    if (known.isPresent()) {
      return solver.prepare(problem.withTime(known.get()), preparation);
    }
    TimeGrid settled;
    if (time.automatic()) {
      settled = new StepChoice(problem, solver, preparation).choose();
    } else {
      Optional<Simulation> sound = beyondDoubt(problem, solver, preparation);
      if (sound.isPresent()) {
        return sound.get();
      }
      settled = StepReview.of(problem, solver, preparation).map(time::with).orElse(time);
    }
    preparation.keep(KEPT, write(settled));
    return solver.prepare(problem.withTime(settled), preparation);
  }

  /** The simulation, unless its steps deserve a review; its memory is then free for the trials. */
  private static Optional<Simulation> beyondDoubt(
      Problem problem, Solver solver, Preparation preparation) {
    Simulation simulation = solver.prepare(problem, preparation);
    boolean doubt =
        preparation.reports()
            && problem.method() != Method.MPS
            && StepReview.affordable(problem)
            && simulation.warnings().stream().anyMatch(warning -> warning.topic().equals("step"));
    return doubt ? Optional.empty() : Optional.of(simulation);
  }

  static String percent(double share) {
    return share < 1 ? Warning.percent(share) : "its whole size or more";
  }

  private static byte[] write(TimeGrid time) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      for (Stage stage : time.stages()) {
        out.writeInt(stage.steps());
      }
      if (time.estimate().isPresent()) {
        out.writeDouble(time.estimate().get().error());
        out.writeUTF(time.estimate().get().warning().orElse(""));
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return bytes.toByteArray();
  }

  /** Empty if the bytes are not of these stages. */
  private static Optional<TimeGrid> read(TimeGrid time, byte[] bytes) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      int[] steps = new int[time.stages().size()];
      for (int s = 0; s < steps.length; s++) {
        steps[s] = in.readInt();
        if (!time.stage(s).automatic() && steps[s] != time.stage(s).steps()) {
          return Optional.empty();
        }
      }
      TimeGrid settled = time.withSteps(steps);
      return Optional.of(
          in.available() == 0
              ? settled
              : settled.with(
                  new StepEstimate(
                      in.readDouble(), Optional.of(in.readUTF()).filter(text -> !text.isEmpty()))));
    } catch (IOException | IllegalArgumentException damaged) {
      return Optional.empty();
    }
  }
}
