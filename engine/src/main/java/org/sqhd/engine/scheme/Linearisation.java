package org.sqhd.engine.scheme;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.problem.TimeGrid;

/**
 * A problem's equations to first order about the mean field. The workers of a process share it, and
 * with it the table of each step's coefficients, if that fits.
 */
public final class Linearisation {
  private final List<StageEquations> stages;
  private final TimeGrid time;

  /** By stage: the local part, and then any non-local one. Even steps take them in that order. */
  private final List<List<Tangent>> tangents = new ArrayList<>();

  private final Supplier<StepTable> tables;
  private final int length;

  /** {@code start} is each component's mean field at t = 0. */
  public Linearisation(List<StageEquations> stages, List<ComplexField> start) {
    this.stages = stages;
    time = stages.get(0).time();
    for (StageEquations stage : stages) {
      Tangent local = stage.isKerr() ? new KerrTangent(stage) : new CompiledTangent(stage);
      tangents.add(
          Stream.concat(
                  Stream.of(local),
                  PairPotential.of(stage).map(pairs -> new NonlocalTangent(pairs, local)).stream())
              .toList());
    }
    length = most(Tangent::length);
    tables = StepTable.shared(time.steps(), 1, time.steps(), length, () -> new MeanPath(start));
  }

  private int most(ToIntFunction<Tangent> size) {
    return tangents.stream()
        .mapToInt(parts -> parts.stream().mapToInt(size).sum())
        .max()
        .orElseThrow();
  }

  public Flow newFlow() {
    return new Flow();
  }

  /** The place of a step's part in its stage's list. */
  private static int order(int index, int parts, int step) {
    return step % 2 == 0 ? index : parts - 1 - index;
  }

  /** Follows the mean field, and gives each step's table. */
  private final class MeanPath implements StepTable {
    private final List<ComplexField> start;
    private final KineticFlow kinetic =
        new KineticFlow(stages.stream().map(StageEquations::forSingleField).toList());
    private final double[][] psi;
    private final List<List<Tangent.MeanStep>> steps =
        tangents.stream().map(parts -> parts.stream().map(Tangent::newMeanStep).toList()).toList();
    private final double[] table = new double[length];

    MeanPath(List<ComplexField> start) {
      this.start = start;
      psi = ScalarKernel.INSTANCE.lanes().newFields(start.size(), start.get(0).sites());
    }

    @Override
    public double[] at(int step) {
      int stage = time.stageOfStep(step);
      boolean first = step == time.stepsBefore(stage) + 1;
      for (int c = 0; c < psi.length; c++) {
        if (step == 1) {
          ScalarKernel.INSTANCE.lanes().write(start.get(c), psi[c], 0);
        } else if (first) {
          kinetic.apply(psi[c], c, step - 1, KineticSpan.LAST_HALF);
        }
        kinetic.apply(psi[c], c, step, first ? KineticSpan.FIRST_HALF : KineticSpan.WHOLE);
      }
      List<Tangent.MeanStep> parts = steps.get(stage);
      for (int i = 0; i < parts.size(); i++) {
        parts.get(order(i, parts.size(), step)).apply(psi, step, table);
      }
      return table;
    }
  }

  /** One worker's flow. */
  public final class Flow implements LinearFlow {
    private final KineticFlow kinetic = new KineticFlow(stages);
    private final StepTable source = tables.get();
    private final List<List<Tangent.FluctuationStep>> steps =
        tangents.stream()
            .map(parts -> parts.stream().map(Tangent::newFluctuationStep).toList())
            .toList();
    private List<Tangent.FluctuationStep> parts = List.of();
    private double[] table = new double[0];
    private int step;

    @Override
    public int channels() {
      return Math.max(1, most(Tangent::channels));
    }

    @Override
    public void kinetic(double[][] fields, int number, KineticSpan span) {
      for (int c = 0; c < fields.length; c++) {
        kinetic.apply(fields[c], c, number, span);
      }
    }

    @Override
    public void prepare(int number) {
      step = number;
      table = source.at(step);
      parts = steps.get(time.stageOfStep(step));
    }

    @Override
    public void local(double[][] fields, int part, double[] noise) {
      for (int i = 0; i < parts.size(); i++) {
        parts.get(order(i, parts.size(), step)).apply(fields, step, table, part, noise);
      }
    }

    /** The part of {@link #local} that acts at each site alone. */
    public void onSites(double[][] fields, int part, double[] noise) {
      parts.get(0).apply(fields, step, table, part, noise);
    }

    /** Whether this step has a non-local part that comes before that one, or else after it. */
    public boolean hasNonlocal(boolean before) {
      return parts.size() > 1 && before == (order(0, 2, step) == 1);
    }

    public void nonlocal(double[][] fields, double[] noise) {
      parts.get(1).apply(fields, step, table, 0, noise);
    }
  }
}
