package org.sqhd.engine.numerics.storage;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;

/**
 * The bytes of a saved state: a mark, a version, the content and a CRC-32C, all big-endian.
 * Releases saved most states of version 1 with no mark and no CRC, and those are read too.
 *
 * @param name for messages: "mps state"
 * @param version raise it with any change to the content
 */
public record StateFormat(String name, int version) {
  private static final int MARK = 0x534d5053;
  private static final int UNMARKED_VERSION = 1;

  /** Gives the content. */
  @FunctionalInterface
  public interface Writing {
    void to(StateOutput out) throws IOException;
  }

  /** It must read all of the content. */
  @FunctionalInterface
  public interface Reading<T> {
    T from(StateInput in) throws IOException;
  }

  public SavedState write(Writing content) {
    try {
      StateOutput out = new StateOutput();
      out.integer(MARK);
      out.integer(version);
      content.to(out);
      out.integer(out.written().checksum());
      return out.written();
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /**
   * Reads what {@link #write} gave.
   *
   * @throws IllegalArgumentException if it is damaged, or of another version or problem
   */
  public <T> T read(SavedState saved, Reading<T> content) {
    StateInput in = new StateInput(name, saved);
    int first = in.integer();
    int written = UNMARKED_VERSION;
    if (first != UNMARKED_VERSION) {
      long end = saved.length() - Integer.BYTES;
      SavedState summed = saved.slice(0, end);
      int sum = new StateInput(name, saved.slice(end, saved.length())).integer();
      in.require(first == MARK && sum == summed.checksum());
      in = new StateInput(name, summed.slice(Integer.BYTES, end));
      written = in.integer();
    }
    if (written != version) {
      throw in.fault("was written by another version of sqhd");
    }
    try {
      T state = content.from(in);
      in.require(in.remaining() == 0);
      return state;
    } catch (IOException e) {
      throw in.foreign(e);
    }
  }

  /** For work that can be done again: empty where {@link #read} would refuse. */
  public <T> Optional<T> readIfSound(SavedState saved, Reading<T> content) {
    try {
      return Optional.of(read(saved, content));
    } catch (IllegalArgumentException refused) {
      return Optional.empty();
    }
  }
}
