package org.sqhd.app.results;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.zip.CRC32C;

/** The CRC-32C of each result file in a folder, kept in that folder. */
public final class Checksums {
  static final String FILE = ".sqhd-files.crc";

  private Checksums() {}

  public static void write(ResultsFolder folder) throws IOException {
    try (FileSequence files = new FileSequence()) {
      new Inventory(folder.path()).add(List.of(FILE), files);
      files.replace(folder.path().resolve(FILE), AtomicFile.Contents.of(listing(folder.path())));
    }
  }

  /** The folders of a release without checksums have none. */
  public static boolean exist(ResultsFolder folder) {
    return Files.exists(folder.path().resolve(FILE));
  }

  /** Whether the files are those that were there at the last {@link #write}. */
  public static boolean match(ResultsFolder folder) {
    try {
      return Files.readString(folder.path().resolve(FILE)).equals(listing(folder.path()));
    } catch (IOException unreadable) {
      return false;
    }
  }

  private static String listing(Path folder) throws IOException {
    StringBuilder listing = new StringBuilder("format 1\n");
    for (String name : new Inventory(folder).names()) {
      Path file = folder.resolve(name);
      if (!name.equals(FILE) && !name.equals(ResultsFolder.LOG) && Files.exists(file)) {
        listing.append(checksum(file)).append(' ').append(name).append('\n');
      }
    }
    return listing.toString();
  }

  private static String checksum(Path file) throws IOException {
    CRC32C checksum = new CRC32C();
    byte[] buffer = new byte[1 << 16];
    try (InputStream in = Files.newInputStream(file)) {
      for (int length = in.read(buffer); length >= 0; length = in.read(buffer)) {
        checksum.update(buffer, 0, length);
      }
    } catch (IOException e) {
      throw FileFault.of("read", file, e);
    }
    return HexFormat.of().toHexDigits((int) checksum.getValue());
  }
}
