package org.sqhd.app.results.hdf5;

import io.jhdf.checksum.ChecksumUtils;
import java.io.ByteArrayOutputStream;

/** A growing string of little-endian fields. */
final class Bytes {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  Bytes u8(int... values) {
    for (int value : values) {
      out.write(value);
    }
    return this;
  }

  Bytes u16(int value) {
    if (value > 0xffff) {
      throw new IllegalArgumentException(value + " is too large for a two-byte field of HDF5");
    }
    return u8(value, value >> 8);
  }

  Bytes u32(int value) {
    return u8(value, value >> 8, value >> 16, value >> 24);
  }

  Bytes u64(long value) {
    return u32((int) value).u32((int) (value >> 32));
  }

  Bytes add(byte[] bytes) {
    out.writeBytes(bytes);
    return this;
  }

  Bytes add(Bytes bytes) {
    return add(bytes.toArray());
  }

  Bytes zeros(int count) {
    return add(new byte[count]);
  }

  /** Appends the Jenkins checksum of all that came before. */
  Bytes sealed() {
    return u32(ChecksumUtils.checksum(toArray()));
  }

  int size() {
    return out.size();
  }

  byte[] toArray() {
    return out.toByteArray();
  }
}
