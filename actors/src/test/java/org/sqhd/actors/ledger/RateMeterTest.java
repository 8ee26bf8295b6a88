package org.sqhd.actors.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class RateMeterTest {
  private static final long SECOND = 1_000_000_000L;

  @Test
  void followsTheRecentRateHoldsBetweenJumpsAndFallsInAStall() {
    RateMeter meter = new RateMeter(0, 1e6);
    assertThat(meter.rate(SECOND)).isZero();
    for (int t = 5; t <= 200; t += 5) {
      meter.record(t * SECOND, 1e6 + (t <= 100 ? 10 * t : 1000 + 40 * (t - 100)));
    }

    assertThat(meter.rate(200 * SECOND)).isEqualTo(40);
    assertThat(meter.rate(204 * SECOND)).isEqualTo(40);
    assertThat(meter.rate(400 * SECOND)).isLessThan(4);
  }
}
