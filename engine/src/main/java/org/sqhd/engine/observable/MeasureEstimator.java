package org.sqhd.engine.observable;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.sqhd.engine.formula.Derivative;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.observable.operator.Expectations;
import org.sqhd.engine.observable.operator.LatticeSum;
import org.sqhd.engine.observable.operator.LocalOperator;
import org.sqhd.engine.observable.operator.SumProduct;
import org.sqhd.engine.problem.Expectation;
import org.sqhd.engine.problem.Measure;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.result.Estimate;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.statistics.Moments;

/** A user's {@link Measure}: a variable for each expectation value, and its formula of them. */
final class MeasureEstimator implements MomentEstimator {
  /** A symbol and its first derivatives, or the symbol that a linear theory needs. */
  private static final int TABLES_PER_OPERATOR = 3;

  private final Measure measure;
  private final Problem problem;
  private final int entries;
  private final List<BySample<Variable>> variables = new ArrayList<>();
  private long tableLength;

  /** Writes one trajectory's value at each entry. */
  @FunctionalInterface
  private interface Variable {
    void evaluate(Expectations of, double[] values);
  }

  MeasureEstimator(Measure measure, Problem problem) {
    this.measure = measure;
    this.problem = problem;
    entries = measure.domain() == Quantity.Domain.SITES ? problem.lattice().sites() : 1;
    for (Expectation expectation : measure.expectations()) {
      List<Polynomial> polynomials = expectation.polynomials();
      BySample<Variable> variable =
          new BySample<>(
              problem,
              stage -> polynomials.stream().anyMatch(Polynomial::usesTime),
              sample -> variable(expectation, problem.time().sampleTime(sample)));
      variables.add(variable);
      for (Polynomial polynomial : polynomials) {
        long table = LocalOperator.tableLength(polynomial, problem.lattice());
        tableLength += TABLES_PER_OPERATOR * variable.size() * table;
      }
    }
  }

  private Variable variable(Expectation expectation, double time) {
    Lattice lattice = problem.lattice();
    if (expectation instanceof Expectation.Local local) {
      LocalOperator operator = LocalOperator.onSites(local.operator(), lattice, time);
      return (of, values) -> FunctionOfMeans.copy(of.mean(operator), values);
    }
    if (expectation instanceof Expectation.Mean mean) {
      LatticeSum sum = LatticeSum.of(mean.operator(), lattice, time);
      return (of, values) -> Arrays.fill(values, 0, entries, of.mean(sum));
    }
    SumProduct product = SumProduct.of((Expectation.Product) expectation, lattice, time);
    return (of, values) -> Arrays.fill(values, 0, entries, of.mean(product));
  }

  @Override
  public long tableLength() {
    return tableLength;
  }

  @Override
  public Shape shape() {
    return new Shape(1, entries, variables.size());
  }

  @Override
  public void evaluate(TrajectoryView view, int row, double[][] values, Workspace workspace) {
    for (int k = 0; k < variables.size(); k++) {
      variables.get(k).at(view.sample()).evaluate(view.expectations(), values[k]);
    }
  }

  @Override
  public Frame estimate(Moments moments, int sample, double time) {
    Measure.Value value = measure.inStage(problem.time().stageOfSample(sample));
    return Frame.of(
        time,
        Stream.of(value.real(), value.imaginary())
            .limit(measure.complex() ? 2 : 1)
            .map(part -> estimate(moments, part.atTime(time)))
            .toList());
  }

  private Estimate estimate(Moments moments, Formula formula) {
    Lattice lattice = problem.lattice();
    Formula[] slopes = new Formula[variables.size()];
    Arrays.setAll(slopes, k -> Derivative.of(formula, new Formula.Argument(k)));
    return FunctionOfMeans.estimate(
        moments,
        site ->
            (means, gradient) -> {
              double x = lattice.position(site, 0);
              double y = lattice.position(site, 1);
              double z = lattice.position(site, 2);
              Arrays.setAll(gradient, k -> slopes[k].at(x, y, z, 0, means));
              return formula.at(x, y, z, 0, means);
            });
  }
}
