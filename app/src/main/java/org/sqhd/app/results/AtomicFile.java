package org.sqhd.app.results;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;

/** Replaces a file so that a reader, or a crash, finds either all the old or all the new. */
public final class AtomicFile {
  private AtomicFile() {}

  /** Writes a file's contents to a path that does not exist yet. */
  @FunctionalInterface
  interface Contents {
    void writeTo(Path file) throws IOException;

    static Contents of(byte[] bytes) {
      return file -> Files.write(file, bytes, StandardOpenOption.CREATE_NEW);
    }

    static Contents of(String text) {
      return of(text.getBytes(StandardCharsets.UTF_8));
    }
  }

  public static void replace(Path file, String text) throws IOException {
    replace(file, Contents.of(text));
  }

  public static void replace(Path file, byte[] bytes) throws IOException {
    replace(file, Contents.of(bytes));
  }

  static void replace(Path file, Contents contents) throws IOException {
    draft(file, contents);
    try {
      sync(file);
      install(file);
    } finally {
      discard(file);
    }
  }

  static void draft(Path file, Contents contents) throws IOException {
    boolean written = false;
    try {
      Files.deleteIfExists(draftOf(file));
      contents.writeTo(draftOf(file));
      written = true;
    } catch (IOException e) {
      throw FileFault.of("write", file, e);
    } finally {
      if (!written) {
        discard(file);
      }
    }
  }

  static void sync(Path file) throws IOException {
    try (FileChannel channel = FileChannel.open(draftOf(file), StandardOpenOption.WRITE)) {
      channel.force(true);
    } catch (IOException e) {
      throw FileFault.of("write", file, e);
    }
  }

  static void install(Path file) throws IOException {
    try {
      Files.move(draftOf(file), file, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw FileFault.of("write", file, e);
    }
  }

  static void discard(Path file) {
    draftOf(file).toFile().delete();
  }

  /** Removes a file, and the draft that a crash may have left of it. */
  static void delete(Path file) throws IOException {
    try {
      Files.deleteIfExists(draftOf(file));
      Files.deleteIfExists(file);
    } catch (IOException e) {
      throw FileFault.of("remove", file, e);
    }
  }

  private static Path draftOf(Path file) {
    return file.resolveSibling("." + file.getFileName() + ".sqhd-draft");
  }
}
