package org.sqhd.actors.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqhd.actors.RunState;
import org.sqhd.actors.RunStatus;
import org.sqhd.actors.Trials;

/** Under every schedule of faults, each point of a scan must end with its undisturbed bits. */
class ScanFaultScheduleTest {
  @TempDir Path folder;

  @Test
  void fourSchedules() throws IOException {
    assertThat(check(4)).isNotEmpty();
  }

  @Test
  @Tag("slow")
  void manySchedules() throws IOException {
    assertThat(check(Integer.getInteger("scans", 60)))
        .containsOnlyKeys(ScanFaultSchedule.Fault.values());
  }

  private Map<ScanFaultSchedule.Fault, Integer> check(int schedules) throws IOException {
    Map<ScanFaultSchedule.Fault, Integer> struck = new EnumMap<>(ScanFaultSchedule.Fault.class);
    for (long seed = 0; seed < schedules; seed++) {
      ScanFaultSchedule schedule = new ScanFaultSchedule(seed, folder.resolve("seed-" + seed));
      RunStatus end = schedule.run();
      assertThat(end.state())
          .as("seed %d: %s", seed, Trials.notices(end))
          .isEqualTo(RunState.COMPLETE);
      for (int point = 0; point < ScanFaultSchedule.SCAN.points().size(); point++) {
        Trials.assertMoments(schedule.results.get(point), schedule.expected(point));
      }
      assertThat(schedule.progressWhileWriting).isNotEmpty().allMatch(share -> share < 1);
      schedule.faults.forEach(fault -> struck.merge(fault, 1, Integer::sum));
    }
    System.out.println(schedules + " scans, with these faults: " + struck);
    return struck;
  }
}
