package org.sqhd.engine.numerics.storage;

import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** Takes the content of a saved state, which {@link StateInput} reads in the same order. */
public final class StateOutput {
  /** Stands for a length that follows as a long. */
  static final int LONG_LENGTH = -1;

  private static final int FIRST_BYTES = 256;

  private final List<ByteBuffer> pieces = new ArrayList<>();
  private ByteBuffer open = ByteBuffer.allocate(FIRST_BYTES);
  private int nextBytes = 2 * FIRST_BYTES;

  StateOutput() {}

  public void integer(int value) {
    room(Integer.BYTES).putInt(value);
  }

  /** With their number. */
  public void doubles(double... values) {
    integer(values.length);
    for (int from = 0; from < values.length; ) {
      int count = Math.min(values.length - from, room(Double.BYTES).remaining() / Double.BYTES);
      open.asDoubleBuffer().put(values, from, count);
      open.position(open.position() + Double.BYTES * count);
      from += count;
    }
  }

  /** With its length. Its bytes are shared, not copied. */
  public void state(SavedState inner) {
    if (inner.length() <= Integer.MAX_VALUE) {
      integer((int) inner.length());
    } else {
      integer(LONG_LENGTH);
      room(Long.BYTES).putLong(inner.length());
    }
    closePiece();
    pieces.addAll(inner.pieces());
  }

  /** For all else. It has no buffer of its own, so the calls may be mixed. */
  public DataOutput data() {
    return new DataOutputStream(
        new OutputStream() {
          @Override
          public void write(int value) {
            room(1).put((byte) value);
          }

          @Override
          public void write(byte[] values, int from, int length) {
            for (int done = 0; done < length; ) {
              int count = Math.min(length - done, room(1).remaining());
              open.put(values, from + done, count);
              done += count;
            }
          }
        });
  }

  /** All that was written so far. */
  SavedState written() {
    closePiece();
    return new SavedState(pieces);
  }

  private ByteBuffer room(int bytes) {
    if (open.remaining() < bytes) {
      closePiece();
      open = ByteBuffer.allocate(nextBytes);
      nextBytes = Math.min(2 * nextBytes, SavedState.PIECE_BYTES);
    }
    return open;
  }

  private void closePiece() {
    pieces.add(open.slice(0, open.position()));
    open = open.slice();
  }
}
