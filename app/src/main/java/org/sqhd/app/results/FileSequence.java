package org.sqhd.app.results;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;

/**
 * Replaces files in order, each as an {@link AtomicFile}, and none after one that fails. The disk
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
    AtomicFile.draft(file, contents);
    drafts.add(new Draft(file, CompletableFuture.runAsync(() -> sync(file), SYNCERS)));
  }

  private static void sync(Path file) {
    try {
      AtomicFile.sync(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void installNext() throws IOException {
    boolean installed = false;
    try {
      drafts.element().synced.join();
      AtomicFile.install(drafts.element().file);
      drafts.remove();
      installed = true;
    } catch (CompletionException e) {
      if (e.getCause() instanceof UncheckedIOException fault) {
        throw fault.getCause();
      }
      throw e;
    } finally {
      if (!installed) {
        drafts.forEach(draft -> AtomicFile.discard(draft.file));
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
