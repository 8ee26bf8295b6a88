package org.sqhd.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** The faults of {@link FaultTrialsTest} that need no long wait, on a small problem. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "it sends POSIX signals")
class QuickFaultsTest {
  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path root;

  @Test
  void aRunOutlivesItsWorkerAndItsCoordinator() {
    try (Lab lab = new Lab(Lab.Case.SMALL, root)) {
      Child doomed = lab.worker(List.of());
      Child coordinator = lab.runEndlessly(lab.listening());
      lab.awaitProgress(coordinator);
      doomed.kill();
      assertThat(lab.resume(List.of()).exits(2).output()).containsAnyOf("in use", "is running");
      Child worker = lab.worker(List.of());
      coordinator.awaitSaying("joined", 2);
      lab.awaitProgress(coordinator);

      coordinator.kill();
      Child resumed = lab.resume(lab.listening());
      resumed.awaitSaying("joined", 1);
      lab.awaitProgress(resumed);

      lab.finish(resumed, lab.listening(), worker);
    }
  }

  @Test
  @Tag("slow")
  void randomParametersHandOversHistogramsAndShotsSurviveAKill() {
    try (Lab lab = new Lab(Lab.Case.SHOTS, root)) {
      Child doomed = lab.worker(List.of());
      Child coordinator = lab.runEndlessly(lab.listening());
      lab.awaitProgress(coordinator);
      lab.awaitProgress(coordinator);
      doomed.kill();
      coordinator.kill();

      Child worker = lab.worker(List.of());
      Child resumed = lab.resume(lab.listening());
      resumed.awaitSaying("joined", 1);
      lab.awaitProgress(resumed);
      lab.finish(resumed, lab.listening(), worker);
      assertThat(lab.outputs.arrays()).containsKeys("/drift/value", "/atoms/value", "/image/imag");
      assertThat(lab.outputs.arrays().get("/total/value"))
          .hasSize(4 * (int) Math.min(2000, lab.outputs.trajectories()));
    }
  }

  @Test
  void aRunIsExtendedFromAPartBatchAndPastADamagedCheckpoint() throws IOException {
    try (Lab lab = new Lab(Lab.Case.SMALL, root)) {
      lab.run(lab.outputs, 1003, List.of()).exits(0);
      lab.resume(List.of("--trajectories", "1500")).exits(0);
      Path current = lab.outputs.folder().resolve("checkpoint/current.ckpt");
      Files.write(current, Arrays.copyOf(Files.readAllBytes(current), 5000));

      Child resumed = lab.resume(List.of("--trajectories", "2777")).exits(0);

      assertThat(resumed.output()).contains("falls back to the previous one");
      lab.assertEqualsOneThread(2777);
    }
  }
}
