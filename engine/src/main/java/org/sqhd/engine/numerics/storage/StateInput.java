package org.sqhd.engine.numerics.storage;

import java.io.DataInput;
import java.io.DataInputStream;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Gives back what a {@link StateOutput} took, or throws an {@link IllegalArgumentException}. */
public final class StateInput {
  private final String name;
  private final SavedState saved;
  private final Iterator<ByteBuffer> pieces;
  private ByteBuffer open = ByteBuffer.allocate(0);
  private long afterOpen;

  /** For the bytes as they are. {@link StateFormat#read} checks them first. */
  public StateInput(String name, SavedState saved) {
    this.name = name;
    this.saved = saved;
    pieces = saved.pieces().iterator();
    afterOpen = saved.length();
  }

  /** The bytes that are yet to be read. */
  public long remaining() {
    return open.remaining() + afterOpen;
  }

  public int integer() {
    return (int) bigEndian(Integer.BYTES);
  }

  /** An integer that the problem fixes, such as a size or a fingerprint. */
  public void expect(int value) {
    if (integer() != value) {
      throw foreign(null);
    }
  }

  /** A number of items that each take at least that many bytes. */
  public int count(int bytes) {
    int count = integer();
    require(count >= 0 && count <= remaining() / bytes);
    return count;
  }

  public double[] doubles() {
    double[] values = new double[count(Double.BYTES)];
    for (int from = 0; from < values.length; ) {
      int count = Math.min(values.length - from, unread().remaining() / Double.BYTES);
      if (count == 0) {
        values[from++] = Double.longBitsToDouble(bigEndian(Double.BYTES));
      } else {
        open.asDoubleBuffer().get(values, from, count);
        open.position(open.position() + Double.BYTES * count);
        from += count;
      }
    }
    return values;
  }

  public SavedState state() {
    int brief = integer();
    long length = brief == StateOutput.LONG_LENGTH ? bigEndian(Long.BYTES) : brief;
    require(length >= 0 && length <= remaining());
    long from = saved.length() - remaining();
    for (long left = length; left > 0; ) {
      int count = (int) Math.min(left, unread().remaining());
      open.position(open.position() + count);
      left -= count;
    }
    return saved.slice(from, from + length);
  }

  /** See {@link StateOutput#data}. */
  public DataInput data() {
    return new DataInputStream(
        new InputStream() {
          @Override
          public int read() {
            return remaining() > 0 ? Byte.toUnsignedInt(unread().get()) : -1;
          }

          @Override
          public int read(byte[] values, int from, int length) {
            if (remaining() == 0) {
              return length > 0 ? -1 : 0;
            }
            int taken = Math.min(length, unread().remaining());
            open.get(values, from, taken);
            return taken;
          }
        });
  }

  /** What holds of any state that is not damaged. */
  public void require(boolean holds) {
    if (!holds) {
      throw fault("is damaged");
    }
  }

  IllegalArgumentException fault(String text) {
    return new IllegalArgumentException("the saved " + name + " " + text);
  }

  IllegalArgumentException foreign(@Nullable Exception cause) {
    return new IllegalArgumentException("the saved " + name + " belongs to another problem", cause);
  }

  /** It may lie across two pieces. */
  private long bigEndian(int bytes) {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      value = value << Byte.SIZE | Byte.toUnsignedInt(unread().get());
    }
    return value;
  }

  /** The piece that holds the next byte. */
  private ByteBuffer unread() {
    require(remaining() > 0);
    while (!open.hasRemaining()) {
      open = pieces.next();
      afterOpen -= open.remaining();
    }
    return open;
  }
}
