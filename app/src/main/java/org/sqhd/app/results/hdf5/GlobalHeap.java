package org.sqhd.app.results.hdf5;

/** The collections that hold a file's values of variable length, one after another. */
final class GlobalHeap {
  static final int ID_BYTES = 16;
  private static final int HEADER_BYTES = 16;
  private static final int SMALLEST_COLLECTION = 4096;

  /** An object's index has two bytes. */
  private static final int MOST_OBJECTS = 30_000;

  private final long address;
  private final Bytes closed = new Bytes();
  private Bytes objects = new Bytes();
  private int count;

  GlobalHeap(long address) {
    this.address = address;
  }

  /** Keeps a value of so many elements, and returns what stands for it in a dataset. */
  Bytes put(int elements, Bytes value) {
    if (count == MOST_OBJECTS) {
      closeCollection();
    }
    objects.u16(++count).zeros(6).u64(value.size()).add(value).zeros(-value.size() & 7);
    return new Bytes().u32(elements).u64(address + closed.size()).u32(count);
  }

  Bytes finish() {
    closeCollection();
    return closed;
  }

  /** The free space at the end of a collection is its object 0. */
  private void closeCollection() {
    int free = Math.max(2 * HEADER_BYTES, SMALLEST_COLLECTION - HEADER_BYTES - objects.size());
    closed.u8('G', 'C', 'O', 'L', 1, 0, 0, 0).u64((long) HEADER_BYTES + objects.size() + free);
    closed.add(objects).zeros(8).u64(free).zeros(free - HEADER_BYTES);
    objects = new Bytes();
    count = 0;
  }
}
