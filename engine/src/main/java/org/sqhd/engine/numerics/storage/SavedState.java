package org.sqhd.engine.numerics.storage;

import java.io.DataInput;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** The immutable bytes that a {@link StateFormat} wrote. They are in pieces, so of any length. */
public final class SavedState {
  static final int PIECE_BYTES = 1 << 20;

  private final List<ByteBuffer> pieces;
  private final long length;

  /** The pieces are from position to limit, and nobody changes them. */
  SavedState(List<ByteBuffer> pieces) {
    this.pieces = List.copyOf(pieces);
    length = pieces.stream().mapToLong(ByteBuffer::remaining).sum();
  }

  public static SavedState of(byte... bytes) {
    return new SavedState(List.of(ByteBuffer.wrap(bytes.clone())));
  }

  /** Takes memory only as the bytes arrive, so a false length ends with the input. */
  public static SavedState read(DataInput in, long length) throws IOException {
    List<ByteBuffer> pieces = new ArrayList<>();
    for (long left = length; left > 0; left -= PIECE_BYTES) {
      byte[] piece = new byte[(int) Math.min(left, PIECE_BYTES)];
      in.readFully(piece);
      pieces.add(ByteBuffer.wrap(piece));
    }
    return new SavedState(pieces);
  }

  public long length() {
    return length;
  }

  /** Views, each with a position of its own. Do not write to them. */
  public List<ByteBuffer> pieces() {
    return pieces.stream().map(ByteBuffer::slice).toList();
  }

  /** The CRC-32C. */
  int checksum() {
    CRC32C crc = new CRC32C();
    pieces().forEach(crc::update);
    return (int) crc.getValue();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    if (!(other instanceof SavedState that) || length != that.length) {
      return false;
    }
    long from = 0;
    for (ByteBuffer own : pieces()) {
      for (ByteBuffer theirs : that.slice(from, from + own.remaining()).pieces) {
        int count = theirs.remaining();
        if (!theirs.equals(own.slice(own.position(), count))) {
          return false;
        }
        own.position(own.position() + count);
        from += count;
      }
    }
    return true;
  }

  @Override
  public int hashCode() {
    return checksum();
  }

  /** Shares the bytes. */
  public SavedState slice(long from, long to) {
    List<ByteBuffer> within = new ArrayList<>();
    long start = 0;
    for (ByteBuffer piece : pieces) {
      long first = Math.max(from, start);
      long end = Math.min(to, start + piece.remaining());
      if (first < end) {
        within.add(piece.slice(piece.position() + (int) (first - start), (int) (end - first)));
      }
      start += piece.remaining();
    }
    return new SavedState(within);
  }
}
