package org.sqhd.actors.checkpoint;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.CopyOption;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.nio.file.attribute.FileAttribute;
import java.util.Arrays;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeSet;
import java.util.function.UnaryOperator;

/**
 * A disk that fills up or loses power at any write, sync, rename or deletion. After a power cut,
 * what was not synced ends early or in zeros, whatever name it has by then.
 */
public final class FaultyDisk extends ForwardingProvider {
  public static final String FULL = "No space left on device";

  /** About as many operations as one save takes. */
  private static final int SOON = 7;

  /** The end of the process, which no clean-up follows. */
  public static final class PowerCut extends RuntimeException {}

  private final Path folder;
  private final SplittableRandom random;
  private final Set<Path> unsynced = new TreeSet<>();
  private long untilCut = Long.MAX_VALUE;
  private boolean full;

  public FaultyDisk(Path folder, SplittableRandom random) {
    this.folder = folder;
    this.random = random;
  }

  public Path root() {
    return wrap(folder);
  }

  public void cutPowerSoon() {
    untilCut = random.nextInt(SOON);
  }

  /** The next write fails part of the way. */
  public void fillSoon() {
    full = true;
  }

  /** Brings the disk back, with room, as after a power cut now. */
  public void restart() {
    for (Path file : unsynced) {
      rewrite(
          file,
          bytes -> {
            byte[] kept = Arrays.copyOf(bytes, random.nextInt(bytes.length + 1));
            return random.nextBoolean() ? kept : Arrays.copyOf(kept, bytes.length);
          });
    }
    unsynced.clear();
    untilCut = Long.MAX_VALUE;
    full = false;
  }

  /** Changes one byte of the current checkpoint, if there is a previous one too. */
  public boolean damageLatestOfTwo() {
    Path current = folder.resolve("checkpoint/current.ckpt");
    if (!Files.exists(current) || !Files.exists(current.resolveSibling("previous.ckpt"))) {
      return false;
    }
    rewrite(
        current,
        bytes -> {
          bytes[random.nextInt(bytes.length)] ^= (byte) random.nextInt(1, 256);
          return bytes;
        });
    return true;
  }

  private static void rewrite(Path file, UnaryOperator<byte[]> change) {
    try {
      Files.write(file, change.apply(Files.readAllBytes(file)));
    } catch (IOException failure) {
      throw new UncheckedIOException(failure);
    }
  }

  private void operate() {
    if (untilCut-- <= 0) {
      throw new PowerCut();
    }
  }

  @Override
  public FileChannel newFileChannel(
      Path path, Set<? extends OpenOption> options, FileAttribute<?>... attributes)
      throws IOException {
    Path file = real(path);
    return new SequentialChannel(FileChannel.open(file, options, attributes)) {
      @Override
      public int write(ByteBuffer from) throws IOException {
        operate();
        unsynced.add(file);
        if (full) {
          real.write(from.slice().limit(random.nextInt(from.remaining())));
          throw new IOException(FULL);
        }
        return real.write(from);
      }

      @Override
      public void force(boolean metadata) {
        operate();
        unsynced.remove(file);
      }
    };
  }

  @Override
  public void move(Path from, Path to, CopyOption... options) throws IOException {
    operate();
    Files.move(real(from), real(to), options);
    unsynced.remove(real(to));
    if (unsynced.remove(real(from))) {
      unsynced.add(real(to));
    }
  }

  @Override
  public void delete(Path path) throws IOException {
    operate();
    Files.delete(real(path));
    unsynced.remove(real(path));
  }
}
