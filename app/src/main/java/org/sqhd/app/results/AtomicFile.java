package org.sqhd.app.results;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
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
    try (FileSequence one = new FileSequence()) {
      one.replace(file, contents);
    }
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

  static Path draftOf(Path file) {
    return file.resolveSibling("." + file.getFileName() + ".sqhd-draft");
  }
}
