package org.sqhd.engine.ensemble;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sqhd.engine.problem.Quantity.G2_SAME;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.simulation.Batch;
import org.sqhd.engine.simulation.BatchIntegrator;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.engine.testing.Case;
import org.sqhd.engine.testing.Outcome;

class SpikeTest {
  private static Case shockWave(double atoms) {
    return Case.shockWave(atoms)
        .method(Method.POSITIVE_P)
        .time(0.001, 300, 20)
        .trajectories(500)
        .observe(G2_SAME);
  }

  /** Ensembles of 100 to 500,000 first spike between 0.0005 and 0.0008. */
  @Test
  void theDenseShockWaveBreaksDownAndTheDiluteOneDoesNot() {
    Outcome dense = shockWave(500).run();
    double breakdown = dense.breakdown().orElseThrow().time();
    assertThat(breakdown).isBetween(0.0005, 0.0008);
    assertThat(dense.lastFrame("g2-same").time()).isBetween(breakdown - 0.00005, breakdown);
    assertThat(shockWave(50).run().breakdown()).isEmpty();
  }

  @Test
  void aHorizonCutsABatchShortWithoutChangingWhatIsLeft() {
    BatchedSimulation simulation =
        (BatchedSimulation) Simulations.prepare(shockWave(50).trajectories(20).problem());
    BatchIntegrator integrator = simulation.newIntegrator();
    Batch batch = simulation.plan().batch(0);
    List<Snapshot> cut = new ArrayList<>();
    List<Snapshot> whole = new ArrayList<>();
    int[] reads = {0};
    integrator.integrate(batch, () -> reads[0]++ < 400 ? Breakdown.NO_HORIZON : 46, cut::add);
    integrator.integrate(batch, () -> Breakdown.NO_HORIZON, whole::add);
    assertThat(cut).hasSize(4);
    assertThat(cut.get(3).moments()).isEqualTo(whole.get(3).moments());
  }

  @Test
  void spareLanesBeyondTheEnsembleCannotSpike() {
    for (int seed = 0; seed < 5; seed++) {
      Case one =
          Case.ring(4, 4)
              .method(Method.POSITIVE_P)
              .coupling(1)
              .uniform(3)
              .time(20, 2000, 1)
              .trajectories(1)
              .seed(seed);
      assertThat(one.run().breakdown().orElseThrow())
          .isEqualTo(one.run(ScalarKernel.INSTANCE).breakdown().orElseThrow());
    }
  }
}
