package org.sqhd.actors.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqhd.actors.Messages;
import org.sqhd.actors.ledger.Totals;

/** Every schedule of faults must end with the bits of an undisturbed run. */
class FaultScheduleTest {
  @TempDir Path folder;

  @Test
  void fortySchedules() {
    check(40);
  }

  @Test
  @Tag("slow")
  void twoThousandSchedules() {
    check(Integer.getInteger("schedules", 2000));
  }

  @Test
  void aSeedRepeatsItsSchedule() {
    FaultSchedule first = new FaultSchedule(7, Workload.of(7), folder.resolve("first"));
    first.run();
    FaultSchedule second = new FaultSchedule(7, Workload.of(7), folder.resolve("second"));
    second.run();

    assertThat(second.faults).isNotEmpty().isEqualTo(first.faults);
    assertThat(second.time.now()).isEqualTo(first.time.now());
  }

  private void check(int schedules) {
    Map<Long, String> failed = new TreeMap<>();
    Map<FaultSchedule.Fault, Integer> struck = new EnumMap<>(FaultSchedule.Fault.class);
    int realBreakdowns = 0;
    for (long seed = 0; seed < schedules; seed++) {
      Workload workload = Workload.of(seed);
      Totals expected = workload.undisturbed();
      realBreakdowns += seed % 10 == 0 && expected.workDone().breakdown().isPresent() ? 1 : 0;
      FaultSchedule schedule = new FaultSchedule(seed, workload, folder.resolve("seed-" + seed));
      try {
        assertSameBits(schedule.run(), expected);
      } catch (AssertionError | RuntimeException failure) {
        failed.put(seed, Messages.printable(failure.toString(), 300));
      }
      schedule.faults.forEach(fault -> struck.merge(fault, 1, Integer::sum));
    }
    System.out.println(schedules + " schedules, with these faults: " + struck);
    assertThat(failed.entrySet().stream().limit(8))
        .as("the first of %d schedules that failed", failed.size())
        .isEmpty();
    assertThat(struck).containsOnlyKeys(FaultSchedule.Fault.values());
    assertThat(realBreakdowns).isPositive();
  }

  private static void assertSameBits(Totals actual, Totals expected) {
    assertThat(actual.workDone()).isEqualTo(expected.workDone());
    assertThat(actual.history()).isEqualTo(expected.history());
    assertThat(Arrays.mismatch(bits(actual), bits(expected)))
        .as("the first other bits")
        .isEqualTo(-1);
  }

  private static long[] bits(Totals totals) {
    return totals.samples().samples().stream()
        .flatMapToDouble(snapshot -> Arrays.stream(snapshot.moments()))
        .mapToLong(Double::doubleToRawLongBits)
        .toArray();
  }
}
