package org.sqhd.actors.checkpoint;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.ByteString;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.sqhd.actors.ConvergencePoint;
import org.sqhd.actors.RunException;
import org.sqhd.actors.ledger.Delivery;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.wire.MalformedException;
import org.sqhd.actors.wire.Wire;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.simulation.Batch;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.protocol.ScenarioFiles;

class CheckpointFormatTest {
  /** What {@code format-1.ckpt} holds. */
  private static final Checkpoint SAMPLE =
      new Checkpoint(
          ScenarioFiles.newBuilder()
              .setText("method = twa # ħ")
              .putFiles("table.txt", ByteString.copyFromUtf8("0 1"))
              .build(),
          "print",
          "numerics",
          12.5,
          new SavedWork(
              3,
              List.of(
                  new Snapshot(0, new double[] {24, -0.0, Double.MIN_VALUE}),
                  new Snapshot(1, new double[0]),
                  new Snapshot(2, new double[] {Math.PI})),
              Optional.of(new Breakdown(25, 0.25)),
              Optional.of(
                  new Delivery(
                      new Batch(3, 24, 5, false),
                      List.of(new Snapshot(0, new double[] {5, 1, 2})),
                      Optional.of(new Breakdown(7, 0.07)))),
              true,
              List.of(new ConvergencePoint(8, Map.of(Quantity.G2_SAME.key(), 0.5))),
              Optional.of(SavedState.of((byte) 1, (byte) 2, (byte) 3))));

  @TempDir Path folder;

  private static byte[] encode(Checkpoint checkpoint) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (Iterator<ByteString> chunks = CheckpointWriter.whole(checkpoint); chunks.hasNext(); ) {
      chunks.next().writeTo(bytes);
    }
    return bytes.toByteArray();
  }

  private Checkpoint read(byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve("file"), bytes);
    try {
      return CheckpointReader.read(file, new IncrementalWriter(), /* salvage= */ false);
    } finally {
      Files.delete(file);
    }
  }

  private static byte[] withRightChecksum(byte[] bytes) {
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, 0, bytes.length - 4);
    return ByteBuffer.wrap(bytes).putInt(bytes.length - 4, (int) checksum.getValue()).array();
  }

  private static void assertSame(Checkpoint actual, Checkpoint expected) {
    assertThat(actual)
        .usingRecursiveComparison()
        .withEqualsForType(ScenarioFiles::equals, ScenarioFiles.class)
        .withEqualsForType(Arrays::equals, double[].class)
        .withEqualsForType(SavedState::equals, SavedState.class)
        .isEqualTo(expected);
  }

  @Test
  void formatOneStaysReadable() throws IOException {
    try (InputStream fixture = getClass().getResourceAsStream("format-1.ckpt")) {
      assertSame(read(fixture.readAllBytes()), SAMPLE);
    }
    assertSame(read(encode(SAMPLE)), SAMPLE);
  }

  @Test
  void formatTwoStaysReadable() throws IOException {
    Checkpoint sample =
        prepared(Map.of("ground", SavedState.of((byte) 4, (byte) 5), "empty", SavedState.of()));
    try (InputStream fixture = getClass().getResourceAsStream("format-2.ckpt")) {
      assertSame(read(fixture.readAllBytes()), sample);
    }
  }

  /** Its first two samples are in one part, and a prepared state is in another. */
  @Test
  void formatThreeStaysReadable() throws IOException {
    for (String name : List.of("format-3.ckpt", PartFiles.name(1), PartFiles.name(2))) {
      try (InputStream fixture = getClass().getResourceAsStream(name)) {
        Files.copy(fixture, folder.resolve(name));
      }
    }
    assertSame(
        read(Files.readAllBytes(folder.resolve("format-3.ckpt"))),
        prepared(Map.of("ground", SavedState.of((byte) 4, (byte) 5), "empty", SavedState.of())));
  }

  @Test
  void bytesAroundTheChunkSizeComeBack() throws IOException {
    for (int length : new int[] {Wire.CHUNK_BYTES, 2 * Wire.CHUNK_BYTES + 1, (1 << 20) + 1}) {
      byte[] random = new byte[length];
      new SplittableRandom(length).nextBytes(random);
      SavedState bytes = SavedState.of(random);
      Checkpoint large =
          prepared(Map.of("modes", bytes))
              .with(1, SavedWork.sequential(List.of(), Optional.empty(), Optional.of(bytes)));
      Checkpoint back = read(encode(large));
      assertThat(back.savedWork().state().orElseThrow()).isEqualTo(bytes);
      assertThat(back.prepared().get("modes")).isEqualTo(bytes);
    }
  }

  private static Checkpoint prepared(Map<String, SavedState> kept) {
    return new Checkpoint(SAMPLE.scenario(), "print", "numerics", 12.5, SAMPLE.savedWork(), kept);
  }

  @Test
  void snapshotsAroundThePieceSizeComeBack() throws IOException {
    for (int length : new int[] {16_383, 16_384, 16_385, 49_152}) {
      Snapshot snapshot = new Snapshot(0, new SplittableRandom(length).doubles(length).toArray());
      Checkpoint large =
          SAMPLE.with(
              1, SavedWork.sequential(List.of(snapshot), Optional.empty(), Optional.empty()));
      assertSame(read(encode(large)), large);
    }
  }

  @Test
  void everyTruncationAndEveryFlippedBitIsNoticed() throws IOException {
    byte[] sound = encode(SAMPLE);
    for (int i = 0; i < sound.length; i++) {
      byte[] cut = Arrays.copyOf(sound, i);
      assertThatThrownBy(() -> read(cut)).isInstanceOf(MalformedException.class);
      for (int bit = 0; bit < Byte.SIZE; bit++) {
        byte[] flipped = sound.clone();
        flipped[i] ^= (byte) (1 << bit);
        assertThatThrownBy(() -> read(flipped)).isInstanceOf(MalformedException.class);
      }
    }
  }

  @Test
  void aLaterFormatIsNotMistakenForDamage() throws IOException {
    byte[] later = withRightChecksum(ByteBuffer.wrap(encode(SAMPLE)).putInt(8, 4).array());

    assertThatThrownBy(() -> read(later))
        .isInstanceOf(RunException.BadInput.class)
        .hasMessageContaining("format 4");
  }

  /** The checksum is made right again, so that the damage reaches the parser. */
  @Test
  @Timeout(120)
  void fuzzedContentsAreReadOrRefusedButNeverCrash() throws IOException {
    SplittableRandom random = new SplittableRandom(8);
    byte[] sound = encode(SAMPLE);
    int refused = 0;
    for (int trial = 0; trial < 5000; trial++) {
      byte[] bytes = Arrays.copyOf(sound, trial % 4 == 0 ? random.nextInt(24, 400) : sound.length);
      for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
        int at = random.nextInt(12, bytes.length - 8);
        switch (random.nextInt(3)) {
          case 0 -> bytes[at] = (byte) random.nextInt(256);
          // The largest length that a varint can announce.
          case 1 -> ByteBuffer.wrap(bytes).putInt(at, -1).put(at + 4, (byte) 7);
          default -> System.arraycopy(sound, random.nextInt(sound.length - 8), bytes, at, 8);
        }
      }
      try {
        assertThat(read(withRightChecksum(bytes)).savedWork().totals())
            .allMatch(snapshot -> Arrays.stream(snapshot.moments()).allMatch(Double::isFinite));
      } catch (MalformedException clear) {
        refused++;
      }
    }
    assertThat(refused).isBetween(2500, 4999);
  }
}
