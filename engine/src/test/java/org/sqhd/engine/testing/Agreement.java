package org.sqhd.engine.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.sqhd.engine.result.Estimate;

/** Comparisons of estimates with known answers. */
public final class Agreement {
  private Agreement() {}

  /**
   * Every entry is within {@code tolerance} plus five errors, and the errors are below {@code
   * largestError}, so that the test has teeth. A correct entry fails once in 1.7 million.
   */
  public static void assertAgrees(
      Estimate estimate, double[] exact, double tolerance, double largestError) {
    assertThat(estimate.value()).hasSameSizeAs(exact);
    for (int i = 0; i < exact.length; i++) {
      assertThat(estimate.error()[i]).as("error of entry %d", i).isLessThanOrEqualTo(largestError);
      assertThat(estimate.value()[i])
          .as("entry %d", i)
          .isCloseTo(exact[i], within(tolerance + 5 * estimate.error()[i]));
    }
  }

  public static double[] filled(int length, double value) {
    double[] values = new double[length];
    Arrays.fill(values, value);
    return values;
  }

  /** The greatest difference; NaN if either has one. */
  public static double distance(double[] a, double[] b) {
    assertThat(a).hasSameSizeAs(b);
    return IntStream.range(0, a.length).mapToDouble(i -> Math.abs(a[i] - b[i])).max().orElseThrow();
  }
}
