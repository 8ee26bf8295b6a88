package org.sqhd.actors.checkpoint;

import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqhd.actors.Messages;
import org.sqhd.actors.RunException;

/**
 * A results folder's {@code checkpoint/}, locked. At every instant of a save, and after one that
 * fails, the last sound checkpoint is there under one of two names.
 */
public final class CheckpointStore implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CheckpointStore.class);
  private static final String DIRECTORY = "checkpoint";
  private static final String CURRENT = "current.ckpt";
  private static final String PREVIOUS = "previous.ckpt";
  private static final String UNFINISHED = "unfinished.tmp";

  private final Path directory;
  private final FolderLock lock;

  /** The directories that were made for it, innermost first. */
  private final List<Path> created;

  /** Whether the current file is known to be worth keeping as the previous one. */
  private boolean currentIsSound;

  private CheckpointStore(Path directory, FolderLock lock, List<Path> created) {
    this.directory = directory;
    this.created = created;
    this.lock = lock;
  }

  /** Creates the folder if need be, and locks it. */
  public static CheckpointStore open(Path folder) {
    Path directory = folder.resolve(DIRECTORY);
    try {
      List<Path> created =
          Stream.iterate(directory, path -> path != null && Files.notExists(path), Path::getParent)
              .toList();
      if (!Files.isDirectory(directory)) {
        Files.createDirectories(directory);
      }
      FolderLock lock =
          FolderLock.acquire(directory)
              .orElseThrow(
                  () ->
                      new RunException.BadInput(
                          folder
                              + " is in use by another sqhd process. Wait for that run, or stop"
                              + " it first."));
      return new CheckpointStore(directory, lock, created);
    } catch (IOException failure) {
      throw new RunException.Failure(
          "Cannot create and lock " + directory + ": " + Messages.cause(failure) + ".", failure);
    }
  }

  public static boolean exists(Path folder) {
    Path directory = folder.resolve(DIRECTORY);
    return Files.exists(directory.resolve(CURRENT)) || Files.exists(directory.resolve(PREVIOUS));
  }

  public static boolean isLocked(Path folder) {
    return FolderLock.isHeld(folder.resolve(DIRECTORY));
  }

  /** The latest sound checkpoint; {@code warn} hears if that is not the current one. */
  public Checkpoint load(Consumer<String> warn) {
    String fault;
    try {
      Checkpoint current = CheckpointReader.read(directory.resolve(CURRENT));
      currentIsSound = true;
      return current;
    } catch (IOException damaged) {
      fault = Messages.cause(damaged);
    }
    try {
      Checkpoint previous = CheckpointReader.read(directory.resolve(PREVIOUS));
      warn.accept(
          "The latest checkpoint is damaged ("
              + fault
              + "), so the run falls back to the previous one. The work between them is redone.");
      return previous;
    } catch (IOException damaged) {
      throw new RunException.Failure(
          "Both checkpoints in "
              + directory
              + " are damaged (the latest: "
              + fault
              + "; the previous: "
              + Messages.cause(damaged)
              + "). Restore one from a backup, or run the folder's scenario.conf again.",
          damaged);
    }
  }

  /** Saves the first checkpoint of a new run, and leaves none of an earlier run behind. */
  public void replace(Checkpoint checkpoint) {
    save(checkpoint, true);
  }

  /** Saves a checkpoint, and keeps the one before it. */
  public void save(Checkpoint checkpoint) {
    save(checkpoint, false);
  }

  private void save(Checkpoint checkpoint, boolean fresh) {
    Path unfinished = directory.resolve(UNFINISHED);
    try {
      try (FileChannel channel = FileChannel.open(unfinished, CREATE, WRITE, TRUNCATE_EXISTING)) {
        CheckpointWriter.write(checkpoint, Channels.newOutputStream(channel));
        channel.force(true);
      }
      if (fresh) {
        Files.deleteIfExists(directory.resolve(PREVIOUS));
      } else if (currentIsSound && Files.exists(directory.resolve(CURRENT))) {
        Files.move(directory.resolve(CURRENT), directory.resolve(PREVIOUS), ATOMIC_MOVE);
      }
      Files.move(unfinished, directory.resolve(CURRENT), ATOMIC_MOVE);
      currentIsSound = true;
      syncDirectory();
    } catch (IOException failure) {
      try {
        Files.deleteIfExists(unfinished);
      } catch (IOException alsoFailed) {
        failure.addSuppressed(alsoFailed);
      }
      throw new RunException.Failure(
          "Cannot write a checkpoint in "
              + directory
              + ": "
              + Messages.cause(failure)
              + (fresh
                  ? "."
                  : ". The last checkpoint is whole: make room or mend that, then resume."),
          failure);
    }
  }

  /** Makes the renames survive a power cut. */
  private void syncDirectory() {
    try (FileChannel channel = FileChannel.open(directory, READ)) {
      channel.force(true);
    } catch (IOException unsupported) {
      LOG.debug("This file system cannot sync a directory", unsupported);
    }
  }

  /** Closes the store of a run that never began, and removes the directories made for it. */
  public void abandon() {
    try (lock) {
      if (!created.isEmpty()) {
        Files.deleteIfExists(directory.resolve(CURRENT));
        lock.delete();
        for (Path path : created) {
          Files.delete(path);
        }
      }
    } catch (IOException notEmpty) {
      LOG.debug("A directory stays", notEmpty);
    }
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException failure) {
      LOG.warn("The lock ends only with this process", failure);
    }
  }
}
