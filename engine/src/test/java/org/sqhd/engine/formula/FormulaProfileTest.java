package org.sqhd.engine.formula;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.lattice.Lattice;

class FormulaProfileTest {
  @Test
  void linesHaveTheBitsOfSingleSites() {
    SplittableRandom random = new SplittableRandom(1);
    Formula table = Formula.of("table", (x, y, z) -> x - 2 * y + 3 * z);
    for (int trial = 0; trial < 3000; trial++) {
      Formula f =
          RandomFormulas.of(random, 4, Variable.X, Variable.Y, Variable.Z, Variable.T, table);
      Lattice lattice =
          new Lattice(
              IntStream.rangeClosed(0, trial % 3)
                  .mapToObj(a -> new Axis(random.nextInt(1, 5), 1 + a, Boundary.PERIODIC))
                  .toList(),
              Kinetic.SPECTRAL);
      assertThat(lattice.sample(f.profileAt(0.3)))
          .as("%s", f)
          .isEqualTo(
              IntStream.range(0, lattice.sites())
                  .mapToDouble(site -> lattice.valueAt((x, y, z) -> f.at(x, y, z, 0.3), site))
                  .toArray());
    }
  }
}
