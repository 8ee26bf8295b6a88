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
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.sqhd.actors.Messages;
import org.sqhd.actors.RunException;

/**
 * A results folder's {@code checkpoint/}, locked. At every instant of a save, and after one that
 * fails, the last sound checkpoint is there under one of two names. A new run's checkpoints are
 * pending until it is confirmed, and those of the run before it stay until then.
 */
public final class CheckpointStore implements CheckpointSink, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(CheckpointStore.class);
  private static final String DIRECTORY = "checkpoint";
  private static final String CURRENT = "current.ckpt";
  private static final String PREVIOUS = "previous.ckpt";
  private static final String PENDING = "pending.ckpt";
  private static final String UNFINISHED = "unfinished.tmp";

  private final Path directory;
  private final FolderLock lock;

  /** The directories that were made for it, innermost first. */
  private final List<Path> created;

  /** Whether the current file is known to be worth keeping as the previous one. */
  private boolean currentIsSound;

  private boolean pending;

  /** Whether the pending run began in this process. */
  private boolean proposed;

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
    return Stream.of(CURRENT, PREVIOUS, PENDING).map(directory::resolve).anyMatch(Files::exists);
  }

  public boolean holdsAny() {
    return exists(Objects.requireNonNull(directory.getParent()));
  }

  /** Whether the latest checkpoint that can be read is a scan's. */
  public static boolean holdsScan(Path folder) {
    for (String name : List.of(PENDING, CURRENT, PREVIOUS)) {
      try {
        return CheckpointReader.numerics(folder.resolve(DIRECTORY).resolve(name))
            .equals(Checkpoint.SCAN);
      } catch (IOException unreadable) {
        LOG.debug("{} says nothing", name, unreadable);
      }
    }
    return false;
  }

  /** Removes the checkpoints of a folder that no process works in. */
  public static void delete(Path folder) throws IOException {
    Path directory = folder.resolve(DIRECTORY);
    for (String name : List.of(PENDING, PREVIOUS, CURRENT, UNFINISHED, FolderLock.NAME)) {
      Files.deleteIfExists(directory.resolve(name));
    }
    // It stays if it holds anything else.
    directory.toFile().delete();
  }

  public static boolean isPending(Path folder) {
    return Files.exists(folder.resolve(DIRECTORY).resolve(PENDING));
  }

  public static boolean isLocked(Path folder) {
    return FolderLock.isHeld(folder.resolve(DIRECTORY));
  }

  /** The latest sound checkpoint; {@code warn} hears if that is not the current one. */
  public Checkpoint load(Consumer<String> warn) {
    if (Files.exists(directory.resolve(PENDING))) {
      return loadPending();
    }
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

  private Checkpoint loadPending() {
    Path file = directory.resolve(PENDING);
    try {
      Checkpoint checkpoint = CheckpointReader.read(file);
      pending = true;
      return checkpoint;
    } catch (IOException damaged) {
      throw new RunException.Failure(
          file
              + " is damaged ("
              + Messages.cause(damaged)
              + "). It is of a run that was still being prepared: delete it, and run that again.",
          damaged);
    }
  }

  /** Saves the first checkpoint of a new run, beside those of an earlier one. */
  public void propose(Checkpoint checkpoint) {
    pending = true;
    proposed = true;
    save(checkpoint);
  }

  /** Saves the first checkpoint of a new run, and leaves none of an earlier run behind. */
  public void replace(Checkpoint checkpoint) {
    propose(checkpoint);
    confirm();
  }

  /** Saves a checkpoint, and keeps the one before it. */
  @Override
  public void save(Checkpoint checkpoint) {
    Path unfinished = directory.resolve(UNFINISHED);
    try {
      try (FileChannel channel = FileChannel.open(unfinished, CREATE, WRITE, TRUNCATE_EXISTING)) {
        CheckpointWriter.write(checkpoint, Channels.newOutputStream(channel));
        channel.force(true);
      }
      if (!pending && currentIsSound && Files.exists(directory.resolve(CURRENT))) {
        Files.move(directory.resolve(CURRENT), directory.resolve(PREVIOUS), ATOMIC_MOVE);
      }
      Files.move(unfinished, directory.resolve(pending ? PENDING : CURRENT), ATOMIC_MOVE);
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
              + (pending
                  ? "."
                  : ". The last checkpoint is whole: make room or mend that, then resume."),
          failure);
    }
  }

  @Override
  public void confirm() {
    if (!pending) {
      return;
    }
    try {
      Files.deleteIfExists(directory.resolve(PREVIOUS));
      Files.move(directory.resolve(PENDING), directory.resolve(CURRENT), ATOMIC_MOVE);
    } catch (IOException failure) {
      throw new RunException.Failure(
          "Cannot write a checkpoint in " + directory + ": " + Messages.cause(failure) + ".",
          failure);
    }
    pending = false;
    currentIsSound = true;
    syncDirectory();
  }

  /** Makes the renames survive a power cut. */
  private void syncDirectory() {
    try (FileChannel channel = FileChannel.open(directory, READ)) {
      channel.force(true);
    } catch (IOException unsupported) {
      LOG.debug("This file system cannot sync a directory", unsupported);
    }
  }

  /** Closes the store of a run that never began, and removes what was made for it. */
  @Override
  public void abandon() {
    try (lock) {
      if (pending && (proposed || Files.exists(directory.resolve(CURRENT)))) {
        Files.deleteIfExists(directory.resolve(PENDING));
      }
      if (!created.isEmpty()) {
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
