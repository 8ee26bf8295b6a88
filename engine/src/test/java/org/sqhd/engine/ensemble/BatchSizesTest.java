package org.sqhd.engine.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.method.field.TruncatedWigner;
import org.sqhd.engine.model.Reservoir;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.simulation.Batch;
import org.sqhd.engine.simulation.BatchIntegrator;
import org.sqhd.engine.simulation.BatchPlan;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.SharedPreparation;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.engine.testing.Case;

class BatchSizesTest {
  private static BatchedSimulation prepare(Case gas) {
    return (BatchedSimulation)
        Simulations.prepare(gas.problem(), SharedPreparation.unreported(Preparation.UNWATCHED));
  }

  private static Case warm(Case gas) {
    return gas.coupling(0.02)
        .initial(
            new InitialState.GroundState(
                (x, y, z) -> (x * x + 1.3 * y * y) / 2,
                new InitialState.Population.Particles(1000),
                Profile.ZERO,
                Optional.empty(),
                Optional.empty(),
                OptionalDouble.of(1)))
        .time(0.01, 2, 1)
        .observe(Quantity.DENSITY);
  }

  @Test
  void aDrawThatSolvesEquationsShortensTheBatches() {
    Case box = Case.box(Boundary.PERIODIC, new int[] {48, 48}, 12, 12).method(Method.TWA);
    BatchPlan coherent = prepare(box.uniform(10).time(0.01, 2, 1).observe(Quantity.DENSITY)).plan();
    BatchPlan bogoliubov = prepare(warm(box)).plan();
    assertThat(bogoliubov.smallest()).isEqualTo(8).isLessThan(coherent.smallest());
    assertThat(bogoliubov.largest()).isLessThan(coherent.largest() / 32);
  }

  @Test
  void lanesStayEmptyOnlyWhereTheStepsAreCheap() {
    Problem problem = Case.ring(64, 1).method(Method.TWA).uniform(10).problem();
    Theory theory = new TruncatedWigner();
    assertThat(BatchSizes.plan(problem, theory, new TrajectoryCost(10, 0.1, 0)).largest()).isOne();
    assertThat(BatchSizes.plan(problem, theory, new TrajectoryCost(0, 0.1, 10)).largest()).isOne();
    assertThat(BatchSizes.plan(problem, theory, new TrajectoryCost(0.1, 10, 0)).smallest())
        .isEqualTo(8);
  }

  @Test
  void aFewHundredProjectedTrajectoriesWithShotsShareOut() {
    Case quench =
        Case.ring(192, 120)
            .method(Method.SPGPE)
            .coupling(0.05)
            .reservoir(new Reservoir(Formula.of(0.01), Formula.of(1), Formula.of(0.5), 3))
            .initial(new InitialState.Vacuum())
            .time(60, 1200, 40)
            .trajectories(500)
            .observe(Quantity.SHOTS, Quantity.MOMENTUM);
    assertThat(prepare(quench).plan().batches()).isGreaterThanOrEqualTo(8);
  }

  @ParameterizedTest
  @EnumSource(names = {"TWA", "POSITIVE_P", "STOCHASTIC_BOGOLIUBOV"})
  void batchesNarrowerThanAGroupHaveTheSameTrajectories(Method method) {
    BatchedSimulation simulation = prepare(warm(Case.ring(16, 8).method(method)).trajectories(8));
    assertThat(density(simulation, 1)).containsExactly(density(simulation, 8), within(1e-9));
  }

  private static double[] density(BatchedSimulation simulation, int size) {
    List<Snapshot> totals = new ArrayList<>();
    for (int sample = 0; sample < 2; sample++) {
      totals.add(new Snapshot(sample, new double[simulation.snapshotLength(sample)]));
    }
    BatchIntegrator integrator = simulation.newIntegrator();
    for (int first = 0; first < 8; first += size) {
      integrator.integrate(
          new Batch(first / size, first, size, true),
          () -> Breakdown.NO_HORIZON,
          part -> simulation.merge(totals.get(part.sample()), part));
    }
    return simulation.results(totals).series().get(0).frames().get(1).real().value();
  }
}
