package org.sqhd.actors.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Isolated;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.wire.Wire;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.numerics.storage.StateFormat;
import org.sqhd.protocol.ScenarioFiles;

@Tag("slow")
@Isolated("it takes most of the heap")
class LongStateTest {
  private static final StateFormat FORMAT = new StateFormat("trial", 1);

  @Test
  void aPreparedStateOfOver2GiBIsSentStoredAndLoaded(@TempDir Path folder) {
    SavedState megabyte =
        FORMAT.write(out -> out.doubles(new SplittableRandom(1).doubles(1 << 17).toArray()));
    SavedState state = FORMAT.write(out -> Collections.nCopies(2049, megabyte).forEach(out::state));
    List<String> warnings = new ArrayList<>();
    try (CheckpointStore store = CheckpointStore.open(folder)) {
      CheckpointReceiver receiver = store.receiver("print");
      CheckpointTransfer.sender(
              chunk -> {
                assertThat(chunk.getData().size()).isLessThanOrEqualTo(Wire.CHUNK_BYTES);
                if (receiver.add(chunk)) {
                  receiver.install();
                }
              })
          .save(
              new Checkpoint(
                  ScenarioFiles.getDefaultInstance(),
                  "print",
                  "numerics",
                  1,
                  SavedWork.EMPTY,
                  Map.of("ground", state)));
      receiver.close();
      assertThat(state.length()).isGreaterThan(Integer.MAX_VALUE);
      assertThat(store.load(warnings::add).prepared().get("ground")).isEqualTo(state);
    }
    assertThat(warnings).isEmpty();
  }
}
