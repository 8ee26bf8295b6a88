package org.sqhd.actors.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.wire.Wire;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.protocol.ScenarioFiles;

/** An evolution's checkpoints, whose samples and prepared states are written once. */
class IncrementalCheckpointTest {
  private static final int BYTES = IncrementalWriter.SMALLEST_PART;

  private final List<Snapshot> samples = new ArrayList<>();
  private final SavedState ground = SavedState.of(new byte[BYTES]);
  private final List<String> warnings = new ArrayList<>();
  @TempDir Path folder;

  /** After one more sample. */
  private Checkpoint next() {
    samples.add(
        new Snapshot(
            samples.size(),
            new SplittableRandom(samples.size()).doubles(BYTES / Double.BYTES).toArray()));
    SavedWork work =
        SavedWork.sequential(
            List.copyOf(samples), Optional.empty(), Optional.of(SavedState.of((byte) 7)));
    return new Checkpoint(
        ScenarioFiles.getDefaultInstance(), "print", "numerics", 1, work, Map.of("ground", ground));
  }

  private List<Path> parts() throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("checkpoint"))) {
      return files.filter(file -> file.toString().endsWith(".part")).toList();
    }
  }

  private Checkpoint load() {
    try (CheckpointStore store = CheckpointStore.open(folder)) {
      return store.load(warnings::add);
    }
  }

  private void assertHolds(Checkpoint checkpoint, int count) {
    assertThat(checkpoint.savedWork().totals())
        .map(Snapshot::moments)
        .containsExactlyElementsOf(samples.stream().limit(count).map(Snapshot::moments).toList());
  }

  @Test
  void aWorkerSendsEachSampleOnceInSmallChunks() {
    AtomicLong sent = new AtomicLong();
    try (CheckpointStore store = CheckpointStore.open(folder)) {
      CheckpointReceiver receiver = store.receiver("print");
      CheckpointSink sender =
          CheckpointTransfer.sender(
              chunk -> {
                assertThat(chunk.getData().size()).isLessThanOrEqualTo(Wire.CHUNK_BYTES);
                sent.addAndGet(chunk.getData().size());
                // A slow disk lets one checkpoint overtake another.
                if (receiver.add(chunk) && samples.size() % 2 == 0) {
                  receiver.install();
                }
              });
      for (int i = 0; i < 6; i++) {
        sender.save(next());
      }
      receiver.close();
    }
    assertThat(sent.get() / (double) BYTES).isBetween(7.0, 7.01);
    assertHolds(load(), 6);
  }

  @Test
  void aResumedRunKeepsItsPartsAndANewOneRemovesThem() throws IOException {
    try (CheckpointStore store = CheckpointStore.open(folder)) {
      store.save(next());
      store.save(next());
    }
    List<Path> before = parts();
    try (CheckpointStore store = CheckpointStore.open(folder)) {
      Checkpoint loaded = store.load(warnings::add);
      store.save(loaded);
      store.save(loaded);
      assertThat(parts()).hasSize(3).hasSameElementsAs(before);

      store.propose(new Checkpoint(loaded.scenario(), "other", "", 0, SavedWork.EMPTY));
      assertThat(parts()).hasSize(3);
      store.confirm();
      assertThat(parts()).isEmpty();
    }
  }

  @Test
  void aDamagedPartCostsOnlyWhatCanBeComputedAgain() throws IOException {
    List<Path> second;
    try (CheckpointStore store = CheckpointStore.open(folder)) {
      store.save(next());
      List<Path> first = parts();
      store.save(next());
      second = parts().stream().filter(part -> !first.contains(part)).toList();
      store.save(next());
    }
    Files.delete(second.get(0));

    Checkpoint salvaged = load();

    assertHolds(salvaged, 1);
    assertThat(salvaged.savedWork().state()).isEmpty();
    assertThat(salvaged.prepared().get("ground")).isEqualTo(ground);
    assertThat(warnings).singleElement().asString().contains("computed again");
  }
}
