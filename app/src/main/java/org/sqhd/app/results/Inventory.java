package org.sqhd.app.results;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;

/**
 * The names of the files that sqhd wrote in a folder, kept in that folder. A name is entered before
 * its file is in place, so no crash leaves a file unlisted.
 */
final class Inventory {
  static final String FILE = ".sqhd-files";

  private final Path file;

  Inventory(Path folder) {
    file = folder.resolve(FILE);
  }

  boolean exists() {
    return Files.exists(file);
  }

  /** Only plain names count: whatever the list says, nothing outside the folder is sqhd's. */
  Set<String> names() throws IOException {
    Set<String> names = new TreeSet<>();
    if (exists()) {
      try {
        new String(Files.readAllBytes(file), StandardCharsets.UTF_8)
            .lines()
            .filter(name -> name.matches("\\.?[\\w-]+(\\.[\\w-]+)+"))
            .forEach(names::add);
      } catch (IOException e) {
        throw FileFault.of("read", file, e);
      }
    }
    return names;
  }

  /** Before the files that follow in that sequence. */
  void add(Collection<String> more, FileSequence files) throws IOException {
    Set<String> names = names();
    if (names.addAll(more)) {
      files.replace(file, listing(names));
    }
  }

  void set(Collection<String> names) throws IOException {
    AtomicFile.replace(file, listing(names));
  }

  private static AtomicFile.Contents listing(Collection<String> names) {
    return AtomicFile.Contents.of(String.join("\n", new TreeSet<>(names)) + "\n");
  }
}
