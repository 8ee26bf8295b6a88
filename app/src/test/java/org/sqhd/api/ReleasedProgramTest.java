package org.sqhd.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** A program that uses the whole API of a release still compiles, and prints what it did. */
@Timeout(120)
class ReleasedProgramTest {
  private static final Path RELEASE = Path.of("src/test/resources/released/0.1.0");

  @TempDir Path folder;

  @Test
  void compilesAndPrintsTheSame() throws Exception {
    Path source = Files.copy(RELEASE.resolve("Program.java.txt"), folder.resolve("Program.java"));
    var errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(null, errors, errors, "-proc:none", source.toString());
    assertThat(status).as(errors.toString(UTF_8)).isZero();

    var printed = new ByteArrayOutputStream();
    PrintStream terminal = System.out;
    try (var loader =
        new URLClassLoader(new URL[] {folder.toUri().toURL()}, getClass().getClassLoader())) {
      System.setOut(new PrintStream(printed, true, UTF_8));
      loader
          .loadClass("Program")
          .getMethod("main", String[].class)
          .invoke(null, (Object) new String[0]);
    } finally {
      System.setOut(terminal);
    }
    assertThat(printed.toString(UTF_8))
        .isEqualToNormalizingNewlines(Files.readString(RELEASE.resolve("Program.out.txt")));
  }
}
