package org.sqhd.app.results;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/**
 * Replaces files in order, each by renaming a synced draft, and none after one that fails. The disk
 * syncs some while the next are written. All are in place once it is closed.
 */
final class FileSequence implements Closeable {
  private static final int MOST_DRAFTS = 8;

  private static final Executor SYNCERS =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "sqhd-sync");
            thread.setDaemon(true);
            return thread;
          });

  private record Draft(Path file, CompletableFuture<Void> synced) {}

  private final Queue<Draft> drafts = new ArrayDeque<>();

  void replace(Path file, AtomicFile.Contents contents) throws IOException {
    while (drafts.size() >= MOST_DRAFTS || (!drafts.isEmpty() && drafts.peek().synced.isDone())) {
      installNext();
    }
    draft(file, contents);
    drafts.add(new Draft(file, CompletableFuture.runAsync(() -> sync(file), SYNCERS)));
  }

  private static void sync(Path file) {
    try (FileChannel channel =
        FileChannel.open(AtomicFile.draftOf(file), StandardOpenOption.WRITE)) {
      channel.force(true);
    } catch (IOException e) {
      throw new UncheckedIOException(FileFault.of("write", file, e));
    }
  }

  private static void draft(Path file, AtomicFile.Contents contents) throws IOException {
    boolean written = false;
    try {
      Files.deleteIfExists(AtomicFile.draftOf(file));
      contents.writeTo(AtomicFile.draftOf(file));
      written = true;
    } catch (IOException e) {
      throw FileFault.of("write", file, e);
    } finally {
      if (!written) {
        discard(file);
      }
    }
  }

  private static void install(Path file) throws IOException {
    try {
      Files.move(AtomicFile.draftOf(file), file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw FileFault.of("write", file, e);
    }
  }

  private static void discard(Path file) {
    AtomicFile.draftOf(file).toFile().delete();
  }

  private void installNext() throws IOException {
    boolean installed = false;
    try {
      drafts.element().synced.join();
      install(drafts.element().file);
      drafts.remove();
      installed = true;
    } catch (CompletionException e) {
      if (e.getCause() instanceof UncheckedIOException fault) {
        throw fault.getCause();
      }
      throw e;
    } finally {
      if (!installed) {
        drafts.forEach(draft -> discard(draft.file));
        drafts.clear();
      }
    }
  }

  @Override
  public void close() throws IOException {
    while (!drafts.isEmpty()) {
      installNext();
    }
  }
}
