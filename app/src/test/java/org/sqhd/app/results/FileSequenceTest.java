package org.sqhd.app.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqhd.app.results.AtomicFile.Contents;

class FileSequenceTest {
  @TempDir Path folder;

  @Test
  void replacesMoreFilesThanItHoldsDrafts() throws IOException {
    try (FileSequence files = new FileSequence()) {
      for (int i = 0; i < 20; i++) {
        files.replace(folder.resolve(i + ".csv"), Contents.of("row " + i));
      }
    }
    assertThat(folder.toFile().list()).hasSize(20);
    assertThat(folder.resolve("19.csv")).hasContent("row 19");
  }

  @Test
  void replacesNoFileAfterOneThatFailsAndLeavesNoDraft() throws IOException {
    Files.createDirectories(folder.resolve("b/occupied"));
    Files.writeString(folder.resolve("c"), "old");
    assertThatIOException()
        .isThrownBy(
            () -> {
              try (FileSequence files = new FileSequence()) {
                for (String name : List.of("a", "b", "c")) {
                  files.replace(folder.resolve(name), Contents.of("new"));
                }
              }
            })
        .withMessageContaining(folder.resolve("b").toString());
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("a", "b", "c");
    assertThat(folder.resolve("a")).hasContent("new");
    assertThat(folder.resolve("c")).hasContent("old");
  }
}
