package org.sqhd.app.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/** Real processes at fixed and forwarded ports. */
@Tag("slow")
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "it sends POSIX signals")
class AddressTrialsTest {
  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  Path root;

  @Test
  void aWorkerAtAFixedPortRejoinsAfterKillsAndAFreeze() {
    try (Lab lab = new Lab(Lab.Case.SMALL, root)) {
      List<String> fixed = List.of("--listen", Lab.address(Lab.freePort()));
      Child coordinator = lab.runEndlessly(lab.listening());
      Child worker = lab.worker(fixed);
      awaitJoin(lab, coordinator, worker, 1);

      // It comes back before it is missed, and then after.
      worker.kill();
      worker = lab.worker(fixed);
      awaitJoin(lab, coordinator, worker, 2);
      worker.kill();
      coordinator.awaitSaying("is gone", 2);
      worker = lab.worker(fixed);
      awaitJoin(lab, coordinator, worker, 3);

      worker.signal("STOP");
      coordinator.awaitSaying("is gone", 3);
      worker.signal("CONT");
      awaitJoin(lab, coordinator, worker, 4);
      lab.finish(coordinator, lab.listening(), worker);
    }
  }

  @Test
  void workersJoinByTheAdvertisedPortTheRealOneAndAnother() throws IOException {
    try (Lab lab = new Lab(Lab.Case.SMALL, root);
        Relay advertised = new Relay(lab.port);
        Relay tunnel = new Relay(lab.port)) {
      List<String> key = lab.key("run.key");
      List<String> flags = new ArrayList<>(lab.listening());
      flags.addAll(List.of("--advertise", advertised.address()));
      flags.addAll(key);
      Child coordinator = lab.runEndlessly(flags);
      Child direct = lab.worker(key);
      awaitJoin(lab, coordinator, direct, 1);
      awaitJoin(lab, coordinator, lab.worker(advertised.address(), key), 2);
      awaitJoin(lab, coordinator, lab.worker(tunnel.address(), key), 3);
      lab.finish(coordinator, flags, direct);
    }
  }

  private static void awaitJoin(Lab lab, Child coordinator, Child worker, int joins) {
    Lab.await(
        "join " + joins, () -> coordinator.said("joined") >= joins || worker.said("answer") > 0);
    assertThat(worker.output()).doesNotContain("no answer", "the link broke");
    lab.awaitProgress(coordinator);
  }
}
