package org.sqhd.actors.checkpoint;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;

/** An operating-system lock on a file, which ends with its process however that ends. */
final class FolderLock implements AutoCloseable {
  static final String NAME = "lock";
  private static final int TRIES = 10;
  private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(30);

  /** On POSIX, closing any channel to a file drops the process's lock, so these stay unopened. */
  private static final Set<Path> HELD_HERE = new HashSet<>();

  private final Path file;
  private final FileChannel channel;

  private FolderLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Locks a directory that exists, unless it is locked already. */
  static Optional<FolderLock> acquire(Path directory) throws IOException {
    Path file = directory.toRealPath().resolve(NAME);
    synchronized (HELD_HERE) {
      if (HELD_HERE.contains(file)) {
        return Optional.empty();
      }
      FileChannel channel = FileChannel.open(file, CREATE, WRITE);
      try {
        // Another process that only looks at the lock holds it for an instant.
        for (int i = 0; i < TRIES; i++) {
          if (channel.tryLock() != null) {
            HELD_HERE.add(file);
            return Optional.of(new FolderLock(file, channel));
          }
          LockSupport.parkNanos(PAUSE);
        }
        return Optional.empty();
      } finally {
        if (!HELD_HERE.contains(file)) {
          channel.close();
        }
      }
    }
  }

  static boolean isHeld(Path directory) {
    synchronized (HELD_HERE) {
      try {
        Path file = directory.toRealPath().resolve(NAME);
        if (HELD_HERE.contains(file)) {
          return true;
        }
        try (FileChannel channel = FileChannel.open(file, READ)) {
          return channel.tryLock(0, Long.MAX_VALUE, true) == null;
        }
      } catch (IOException absent) {
        return false;
      }
    }
  }

  /** Removes the file and unlocks it, in that order, so that nobody else takes it in between. */
  void delete() throws IOException {
    Files.delete(file);
    close();
  }

  @Override
  public void close() throws IOException {
    synchronized (HELD_HERE) {
      if (channel.isOpen()) {
        HELD_HERE.remove(file);
        channel.close();
      }
    }
  }
}
