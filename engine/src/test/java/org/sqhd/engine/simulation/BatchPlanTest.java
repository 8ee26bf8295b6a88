package org.sqhd.engine.simulation;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class BatchPlanTest {
  @Property(tries = 100, seed = "1")
  void batchesTileTheEnsembleAndOutliveItsExtension(
      @ForAll @IntRange(min = 1, max = 300_000) int total,
      @ForAll @IntRange(max = 6) int doublings) {
    BatchPlan plan = new BatchPlan(total, 16, 16 << doublings);
    BatchPlan extended = new BatchPlan(3L * total, 16, 16 << doublings);
    long next = 0;
    for (long index = 0; index < plan.batches(); index++) {
      Batch batch = plan.batch(index);
      boolean sound =
          batch.first() == next
              && batch.size() > 0
              && batch.size() <= Math.max(16, Math.min(plan.largest(), next / 64))
              && (batch.whole() ? batch.equals(extended.batch(index)) : batch.end() == total);
      assertThat(sound).as("batch %d", index).isTrue();
      next = batch.end();
    }
    assertThat(next).isEqualTo(total);
  }
}
