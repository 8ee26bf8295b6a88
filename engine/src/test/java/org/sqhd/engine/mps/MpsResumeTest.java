package org.sqhd.engine.mps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.numerics.storage.StateFormat;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.simulation.Evolution;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.engine.testing.Drives;

class MpsResumeTest {
  static Stream<MpsCase> trials() {
    return Stream.of(
        new MpsCase().walls(6).driven().until(0.4, 2).checkStep(),
        new MpsCase().walls(3).fock(2, 0, 1).staged(),
        new MpsCase().ring(3).from(MpsCase.coherent(1)).until(0.2, 2).cutoff(1e-9));
  }

  @ParameterizedTest
  @MethodSource("trials")
  void resumingAfterEveryPieceGivesTheSameBits(MpsCase trial) {
    MpsSimulation simulation = trial.prepare();
    ParallelLoop oneItemAtATime = new ParallelLoop(Runnable::run, 1, 0);
    List<Snapshot> snapshots = new ArrayList<>();
    Optional<SavedState> saved = Optional.empty();
    double progress = 0;
    while (snapshots.size() <= trial.time.samples()) {
      Evolution evolution = new MpsEvolution(simulation, saved, oneItemAtATime);
      // The variance starts afresh on a resume, so go on until there is something new to save.
      do {
        if (evolution.advance() instanceof Evolution.Sampled sampled) {
          snapshots.add(sampled.snapshot());
        }
      } while (evolution.save().equals(saved));
      saved = evolution.save();
      assertThat(evolution.progress()).isBetween(progress - 1e-15, 1.0);
      progress = evolution.progress();
    }
    assertThat(progress).isEqualTo(1);
    assertSameBits(snapshots, trial.snapshots());
    for (Snapshot snapshot : snapshots) {
      assertThat(snapshot.moments()).hasSize(simulation.snapshotLength(snapshot.sample()));
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void threadsDoNotChangeTheBits(boolean ground) {
    // The ground state is large enough for DMRG to share out its sectors.
    MpsCase trial =
        ground
            ? new MpsCase().walls(10).from(MpsCase.ground(14)).coupling(0.3).cutoff(1e-10)
            : new MpsCase().ring(12).from(MpsCase.coherent(4)).cutoff(1e-9);
    trial.until(0.2, 2).observe(Quantity.G2, Quantity.G1_ORIGIN);
    ExecutorService pool = Executors.newFixedThreadPool(3);
    try {
      assertSameBits(
          trial.finish(trial.prepare().start(Optional.empty(), pool, 3)), trial.snapshots());
    } finally {
      pool.shutdown();
    }
  }

  /** The fixtures are states of the default trial: in its second DMRG pass, and past sample 1. */
  @ParameterizedTest
  @ValueSource(strings = {"searching-v1.bin", "running-v1.bin"})
  void storedStatesStillResume(String fixture) throws IOException {
    MpsCase trial = new MpsCase().cutoff(1e-12);
    try (InputStream in = MpsResumeTest.class.getResourceAsStream(fixture)) {
      List<Snapshot> resumed =
          trial.finish(
              trial
                  .prepare()
                  .start(Optional.of(SavedState.of(in.readAllBytes())), Runnable::run, 1));
      assertThat(resumed.get(resumed.size() - 1).moments())
          .containsExactly(trial.snapshots().get(2).moments(), within(1e-9));
    }
  }

  @Test
  void foreignAndDamagedStatesAreRefused() {
    SavedState saved =
        new MpsCase().prepare().start(Optional.empty(), Runnable::run, 1).save().get();
    assertRefused(new MpsCase().coupling(1.3), saved, "another problem");
    assertRefused(new MpsCase().staged(), saved, "another problem");
    assertRefused(new MpsCase().until(1, 20), saved, "another problem");
    assertRefused(new MpsCase().from(MpsCase.ground(4)), saved, "another problem");
    assertRefused(new MpsCase().observe(Quantity.G2), saved, "another problem");
    assertRefused(new MpsCase(), SavedState.of(), "damaged");
    assertRefused(new MpsCase(), saved.slice(0, saved.length() - 9), "damaged");
    ByteBuffer flipped = ByteBuffer.allocate((int) saved.length());
    saved.pieces().forEach(flipped::put);
    flipped.array()[flipped.limit() / 2] ^= 1;
    assertRefused(new MpsCase(), SavedState.of(flipped.array()), "damaged");
    StateFormat newer = new StateFormat("mps state", MpsEvolution.FORMAT.version() + 1);
    assertRefused(new MpsCase(), newer.write(out -> {}), "another version");
  }

  @Test
  void aFailureOnAnotherThreadReachesTheCaller() {
    MpsCase trial = new MpsCase();
    Formula hole = Drives.of((x, y, z, t) -> t > 0.101 && t < 0.109 ? Double.NaN : 0);
    trial.gas = new ContactGas(1, 1, trial.gas.coupling(), hole);
    assertThatThrownBy(
            () -> trial.finish(trial.prepare().start(Optional.empty(), Runnable::run, 2)))
        .isInstanceOf(ArithmeticException.class)
        .hasMessageContaining("gas.potential is not finite");
  }

  private static void assertRefused(MpsCase trial, SavedState saved, String reason) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> trial.prepare().start(Optional.of(saved), Runnable::run, 1))
        .withMessageContaining(reason);
  }

  private static void assertSameBits(List<Snapshot> actual, List<Snapshot> expected) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int sample = 0; sample < actual.size(); sample++) {
      assertThat(actual.get(sample).moments()).isEqualTo(expected.get(sample).moments());
    }
  }
}
