package org.sqhd.engine.numerics.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class StateFormatTest {
  private static final StateFormat FORMAT = new StateFormat("trial", 1);
  private static final String CONTENT =
      "00000007" + "00000001" + "3ff8000000000000" + "01" + "00000002" + "0304";

  private static final SavedState SAVED =
      FORMAT.write(
          out -> {
            out.integer(7);
            out.doubles(1.5);
            out.data().writeBoolean(true);
            out.state(SavedState.of(new byte[] {3, 4}));
          });

  private static byte[] bytes(SavedState state) {
    ByteBuffer all = ByteBuffer.allocate((int) state.length());
    state.pieces().forEach(all::put);
    return all.array();
  }

  private static List<Object> read(StateInput in) throws IOException {
    in.expect(7);
    return List.of(in.doubles()[0], in.data().readBoolean(), Arrays.toString(bytes(in.state())));
  }

  @Test
  void theContentIsReadWithItsFrameOrAsReleasesWroteIt() {
    assertThat(HexFormat.of().formatHex(bytes(SAVED)))
        .matches("534d505300000001" + CONTENT + ".{8}");
    for (SavedState saved :
        List.of(SAVED, SavedState.of(HexFormat.of().parseHex("00000001" + CONTENT)))) {
      assertThat(FORMAT.read(saved, StateFormatTest::read)).containsExactly(1.5, true, "[3, 4]");
    }
  }

  @Test
  void everyFlippedBitAndEveryCutIsDamage() {
    for (int bit = 0; bit < Byte.SIZE * SAVED.length(); bit++) {
      byte[] flipped = bytes(SAVED);
      flipped[bit / Byte.SIZE] ^= (byte) (1 << (bit % Byte.SIZE));
      for (SavedState damaged : List.of(SavedState.of(flipped), SAVED.slice(0, bit / Byte.SIZE))) {
        assertThatIllegalArgumentException()
            .isThrownBy(() -> FORMAT.read(damaged, StateFormatTest::read))
            .withMessage("the saved trial is damaged");
      }
    }
  }

  @Test
  void anotherVersionProblemOrLengthIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new StateFormat("trial", 2).read(SAVED, StateFormatTest::read))
        .withMessageContaining("another version");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () ->
                FORMAT.read(
                    SAVED,
                    in -> {
                      in.expect(8);
                      return in;
                    }))
        .withMessageContaining("another problem");
    assertThat(FORMAT.readIfSound(SAVED, StateInput::integer)).isEmpty();
  }

  @Test
  void numbersThatLieAcrossPiecesAreReadWhole() throws IOException {
    SplittableRandom random = new SplittableRandom(1);
    for (int offset = 0; offset < Double.BYTES; offset++) {
      double[] values = random.doubles(300_000).toArray();
      byte[] before = new byte[offset];
      SavedState saved =
          FORMAT.write(
              out -> {
                out.data().write(before);
                out.doubles(values);
              });
      SavedState stored =
          SavedState.read(
              new DataInputStream(new ByteArrayInputStream(bytes(saved))), saved.length());
      assertThat(stored).isEqualTo(saved).hasSameHashCodeAs(saved);
      assertThat(stored.slice(1, 9)).isNotEqualTo(saved.slice(0, 8));
      double[] back =
          FORMAT.read(
              stored,
              in -> {
                in.data().readFully(before);
                return in.doubles();
              });
      assertThat(Arrays.equals(back, values)).isTrue();
    }
  }

  /** Its parts share one megabyte of memory. */
  @Test
  void aStateMayBeLongerThanAnyArray() {
    SavedState megabyte = FORMAT.write(out -> out.doubles(new double[1 << 17]));
    SavedState inner = FORMAT.write(out -> Collections.nCopies(2049, megabyte).forEach(out::state));
    SavedState outer =
        FORMAT.write(
            out -> {
              out.state(inner);
              out.integer(7);
            });
    List<Number> back = FORMAT.read(outer, in -> List.of(in.state().length(), in.integer()));
    assertThat(inner.length()).isGreaterThan(Integer.MAX_VALUE);
    assertThat(back).containsExactly(inner.length(), 7);
  }
}
