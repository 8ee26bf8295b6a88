package org.sqhd.engine.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.Computation;
import org.sqhd.engine.kernel.row.Graph;
import org.sqhd.engine.kernel.row.LaneValues;
import org.sqhd.engine.lattice.Lattice;

class RowSumsTest {
  /**
   * The sites fill neither a stretch nor a vector. Some leave the series of the sine's first loop.
   */
  @ParameterizedTest
  @ValueSource(ints = {1, 7, 256, 4613})
  void everyKernelAddsEachSiteOnce(int sites) {
    Kernel vector = KernelChoice.get().kernel();
    for (Kernel kernel :
        List.of(ScalarKernel.INSTANCE, vector, vector.forSingleField(ParallelLoop.SERIAL))) {
      Lanes lanes = kernel.lanes();
      double[] field = lanes.newField(sites);
      double[] expected = new double[lanes.count()];
      for (int site = 0; site < sites; site++) {
        for (int lane = 0; lane < lanes.count(); lane++) {
          double angle = site % 300 == 70 ? 2 : 1e-3 * (1 + lane);
          lanes.set(field, site, lane, site + 1, angle);
          expected[lane] += Math.sin(angle);
        }
      }
      RowSums sums = new RowSums(lanes, sites, new int[] {2, 0});
      ComplexValue value = lanes.load(new Graph(), 0);
      Computation.Runner runner =
          new Computation(
                  Map.of(sums.slot(1, 0), value.re(), sums.slot(1, 1), value.im().sin()),
                  List.of(),
                  2,
                  Lattice.ring(sites, 1),
                  lanes.layout())
              .newRunner(kernel::newRunner, 0, LaneValues.NONE);
      double[] totals = lanes.newNoise(3);
      double[][] arrays = {field, sums.newParts(totals)};
      for (int run = 0; run < 2; run++) {
        runner.run(arrays, 0, new double[0]);
        sums.collect(arrays[1], totals);
        for (int lane = 0; lane < lanes.count(); lane++) {
          assertThat(lanes.getNoise(totals, 2, lane)).isEqualTo(sites * (sites + 1.0) / 2);
          assertThat(lanes.getNoise(totals, 0, lane))
              .isCloseTo(expected[lane], withinPercentage(1e-10));
        }
      }
    }
  }
}
