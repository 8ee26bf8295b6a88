package org.sqhd.engine.problem;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The stages of a run, one after another. Steps are numbered from 1 and samples from 0, at t = 0;
 * both run on across stages, as t does. Every stage ends with a sample.
 */
public final class TimeGrid {
  /** The most that a problem may ask for; the step check takes twice as many. */
  public static final int MAX_STEPS = 1_000_000_000;

  private final List<Stage> stages;
  private final Checks checks;
  private final Optional<StepEstimate> estimate;

  /** Of each stage. Every step asks, and a division is slow. */
  private final int[] stepsPerSample;

  // What precedes each stage, and then the totals.
  private final int[] stepsBefore;
  private final long[] subStepsBefore;
  private final int[] samplesBefore;
  private final BigDecimal[] decimalStarts;
  private final double[] starts;

  /** With {@code checkStep} the step error is estimated by also integrating at half the step. */
  public TimeGrid(List<Stage> stages, boolean checkStep) {
    this(stages, Checks.NONE.withStep(checkStep));
  }

  public TimeGrid(List<Stage> stages, Checks checks) {
    this(stages, checks, Optional.empty());
  }

  private TimeGrid(List<Stage> stages, Checks checks, Optional<StepEstimate> estimate) {
    if (stages.isEmpty() || stages.stream().mapToLong(Stage::steps).sum() > 2L * MAX_STEPS) {
      throw new IllegalArgumentException("a run has a stage, and at most " + MAX_STEPS + " steps");
    }
    this.stages = List.copyOf(stages);
    this.checks = checks;
    this.estimate = estimate;
    stepsPerSample = stages.stream().mapToInt(Stage::stepsPerSample).toArray();
    stepsBefore = new int[stages.size() + 1];
    subStepsBefore = new long[stages.size() + 1];
    samplesBefore = new int[stages.size() + 1];
    decimalStarts = new BigDecimal[stages.size() + 1];
    decimalStarts[0] = BigDecimal.ZERO;
    for (int s = 0; s < stages.size(); s++) {
      stepsBefore[s + 1] = stepsBefore[s] + stage(s).steps();
      subStepsBefore[s + 1] = subStepsBefore[s] + stage(s).subSteps();
      samplesBefore[s + 1] = samplesBefore[s] + stage(s).samples();
      decimalStarts[s + 1] = decimalStarts[s].add(BigDecimal.valueOf(stage(s).duration()));
    }
    starts = Arrays.stream(decimalStarts).mapToDouble(BigDecimal::doubleValue).toArray();
  }

  /** A single stage. */
  public TimeGrid(double end, int steps, int samples, boolean checkStep) {
    this(List.of(new Stage(end, steps, samples, false)), checkStep);
  }

  public List<Stage> stages() {
    return stages;
  }

  public Stage stage(int index) {
    return stages.get(index);
  }

  public boolean checkStep() {
    return checks.step();
  }

  public Checks checks() {
    return checks;
  }

  /** Whether any stage's steps are still to be chosen. */
  public boolean automatic() {
    return stages.stream().anyMatch(Stage::automatic);
  }

  /** What is known of these steps' error. It is no part of the grid's identity. */
  public Optional<StepEstimate> estimate() {
    return estimate;
  }

  public TimeGrid with(StepEstimate known) {
    return new TimeGrid(stages, checks, Optional.of(known));
  }

  public TimeGrid with(Checks other) {
    return new TimeGrid(stages, other, estimate);
  }

  /** The same samples with these steps in each stage. */
  public TimeGrid withSteps(int[] steps) {
    return new TimeGrid(
        IntStream.range(0, steps.length).mapToObj(s -> stage(s).withSteps(steps[s])).toList(),
        checks);
  }

  /** The same, with these steppers in each stage. */
  public TimeGrid withSteppers(List<Stepper> steppers) {
    return new TimeGrid(
        IntStream.range(0, steppers.size()).mapToObj(s -> stage(s).with(steppers.get(s))).toList(),
        checks);
  }

  /** The sub-steps of all stages, to which a run's cost is proportional. */
  public long subSteps() {
    return subStepsBefore[stages.size()];
  }

  /** Those of a step, in the stage that has the most. */
  public int mostSubSteps() {
    return stages.stream().mapToInt(stage -> stage.stepper().subSteps()).max().orElseThrow();
  }

  public double end() {
    return starts[stages.size()];
  }

  public int steps() {
    return stepsBefore[stages.size()];
  }

  /** The number of the last sample. */
  public int samples() {
    return samplesBefore[stages.size()];
  }

  /** The time at which a stage begins. */
  public double start(int stage) {
    return starts[stage];
  }

  /** The steps of the stages before this one. */
  public int stepsBefore(int stage) {
    return stepsBefore[stage];
  }

  /** The same samples at half the step. */
  public TimeGrid refined() {
    return new TimeGrid(stages.stream().map(s -> s.withSteps(2 * s.steps())).toList(), checks);
  }

  /** The same steps, with no sample but at the ends of the stages. */
  public TimeGrid withFewestSamples() {
    return new TimeGrid(
        stages.stream().map(s -> s.withSteps(s.steps(), Math.min(1, s.samples()))).toList(),
        checks);
  }

  /** The stage that a step is in; for step 0, the first. */
  public int stageOfStep(int step) {
    return stageOf(stepsBefore, step);
  }

  /** The stage that leads up to a sample; for sample 0, the first. */
  public int stageOfSample(int sample) {
    return stageOf(samplesBefore, sample);
  }

  private int stageOf(int[] before, int number) {
    int found = Arrays.binarySearch(before, 1, before.length - 1, number);
    return (found >= 0 ? found : -found - 1) - 1;
  }

  /** Δt of a step. */
  public double stepSize(int step) {
    return stage(stageOfStep(step)).step();
  }

  /** The middle of a step. */
  public double midpoint(int step) {
    int s = stageOfStep(step);
    return starts[s] + (step - stepsBefore[s] - 0.5) * stage(s).step();
  }

  public Stepper stepper(int step) {
    return stage(stageOfStep(step)).stepper();
  }

  /** The time at which a sub-step's local flow takes its coefficients. */
  public double localTime(int step, int subStep) {
    return midpoint(step) + stepper(step).localTime(subStep) * stepSize(step);
  }

  /** The sub-steps of the steps before this one. */
  public long subStepsBefore(int step) {
    int s = stageOfStep(step);
    return subStepsBefore[s] + (step - 1L - stepsBefore[s]) * stage(s).stepper().subSteps();
  }

  /** The time at which a step ends. */
  public double timeAfter(int step) {
    int s = stageOfStep(step);
    return starts[s] + (step - stepsBefore[s]) * stage(s).step();
  }

  /** Whether a sample is taken as this step ends. Step 0 ends at t = 0. */
  public boolean endsAtSample(int step) {
    int s = stageOfStep(step);
    return (step - stepsBefore[s]) % stepsPerSample[s] == 0;
  }

  /** The latest sample once that many steps are taken. */
  public int sampleAfter(int steps) {
    int s = stageOfStep(steps);
    return Math.min(
        samples(), samplesBefore[s] + (steps - stepsBefore[s]) / stage(s).stepsPerSample());
  }

  /** The step that ends at a sample. */
  public int stepOfSample(int sample) {
    int s = stageOfSample(sample);
    return stepsBefore[s] + (sample - samplesBefore[s]) * stage(s).stepsPerSample();
  }

  /** The time of a sample, rounded in decimal so that 3/10 of 0.001 prints as 0.0003. */
  public double sampleTime(int sample) {
    if (sample == 0) {
      return 0;
    }
    int s = stageOfSample(sample);
    BigDecimal product =
        BigDecimal.valueOf(stage(s).duration())
            .multiply(BigDecimal.valueOf(sample - samplesBefore[s]));
    return product
        .divide(
            BigDecimal.valueOf(stage(s).samples()), product.scale() + 40, RoundingMode.HALF_EVEN)
        .add(decimalStarts[s])
        .doubleValue();
  }

  /** The sample that is nearest to a time. */
  public int nearestSample(double time) {
    int s = 0;
    while (s < stages.size() - 1 && time > starts[s + 1]) {
      s++;
    }
    long within = Math.round((time - starts[s]) / stage(s).duration() * stage(s).samples());
    return samplesBefore[s] + (int) Math.max(0, Math.min(stage(s).samples(), within));
  }

  /** How many samples, t = 0 included, are complete before step number {@code horizon}. */
  public int samplesBefore(int horizon) {
    return horizon < 1 ? 0 : sampleAfter(Math.min(steps(), horizon - 1)) + 1;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof TimeGrid grid
        && stages.equals(grid.stages)
        && checks.equals(grid.checks);
  }

  @Override
  public int hashCode() {
    return Objects.hash(stages, checks);
  }

  @Override
  public String toString() {
    return stages + (checkStep() ? ", checked" : "");
  }
}
