package org.sqhd.app.results;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.jhdf.HdfFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.result.Coordinate;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Series;

class ResultFilesTest {
  @TempDir Path path;

  @Test
  void tablesHaveTheDocumentedColumnsAndOrder() throws IOException {
    new ResultsFolder(path).write(Records.everyKind(), "page");
    assertThat(path.resolve("number.csv"))
        .hasContent("t,value,error\n0.0,50.0,0.0\n0.5,51.0,0.0\n");
    assertThat(Files.readAllLines(path.resolve("current-y.csv")))
        .startsWith("t,x,y,value,error", "0.0,-0.5,-1.0,1.0,0.0", "0.0,-0.5,0.0,2.0,0.0")
        .endsWith("0.0,0.0,1.0,6.0,0.0");
    assertThat(Files.readAllLines(path.resolve("g1-origin.csv")))
        .containsExactly(
            "t,x,value,error,imag,imag_error,step_error",
            "0.5,-0.5,1.0,0.02,0.30000000000000004,3.0,5.0",
            "0.5,0.0,NaN,NaN,-1.0E-300,4.0,Inf");
    assertThat(path.resolve("g2.csv")).doesNotExist();
  }

  @Test
  void datasetsHaveTimeFirstAndThenTheirAxes() throws IOException {
    new ResultsFolder(path).write(Records.everyKind(), "page");
    try (HdfFile file = new HdfFile(path.resolve("results.h5"))) {
      assertThat(file.getDatasetByPath("current-y/value").getData())
          .isEqualTo(new double[][][] {{{1, 2, 3}, {4, 5, 6}}});
      assertThat(file.getDatasetByPath("number/value").getData()).isEqualTo(new double[] {50, 51});
    }
  }

  @Test
  void aRunReadsBackAsItWasWritten() throws IOException {
    ResultsFolder folder = new ResultsFolder(path);
    folder.write(Records.everyKind(), "page");
    assertIsEveryKind(folder.record());
  }

  @Test
  void format1StaysReadable() throws IOException {
    assertIsEveryKind(new ResultsFolder(Path.of("src/test/resources/format-1")).record());
  }

  @Property(tries = 30, seed = "1")
  void anyShapeAndAnyDoublesSurviveBothFormats(
      @ForAll @Size(min = 1, max = 3) List<@IntRange(min = 1, max = 5) Integer> shape,
      @ForAll long seed)
      throws IOException {
    List<Coordinate> axes =
        IntStream.range(0, shape.size())
            .mapToObj(a -> new Coordinate("xyz".substring(a, a + 1), new double[shape.get(a)]))
            .toList();
    double[] values =
        new Random(seed)
            .longs()
            .mapToDouble(Double::longBitsToDouble)
            .filter(Double::isFinite)
            .limit(shape.stream().reduce(1, Math::multiplyExact))
            .toArray();
    Series series =
        new Series("density", Quantity.DENSITY.key(), axes, List.of(Records.frame(0, values)));
    Path file = Files.createTempFile("sqhd", null);
    try {
      ResultsH5.write(Records.of(series), file);
      Series read = ResultsH5.read(file, Records.summary()).results().series().get(0);
      assertThat(read.frames().get(0).real().value()).isEqualTo(values);
      SeriesCsv.write(series, file);
      assertThat(Files.readAllLines(file).stream().skip(1))
          .map(row -> Double.valueOf(row.split(",", -1)[1 + axes.size()]))
          .isEqualTo(Arrays.stream(values).boxed().toList());
    } finally {
      Files.delete(file);
    }
  }

  @Test
  void aSeriesThatLosesItsFramesLeavesNoStaleNumbers() throws IOException {
    ResultsFolder folder = new ResultsFolder(path);
    folder.write(Records.everyKind(), "page");
    folder.write(
        Records.of(new Series("number", Quantity.NUMBER.key(), List.of(), List.of())), "page");
    assertThat(path.resolve("number.csv")).doesNotExist();
    assertThat(folder.record().results().series()).isEmpty();
  }

  @Test
  void aVeryLargeGridGetsNoTable() {
    double[] x = new double[100_000];
    Series series =
        new Series(
            "density",
            Quantity.DENSITY.key(),
            List.of(new Coordinate("x", x)),
            List.of(Records.frame(0, x)));
    assertThat(SeriesCsv.suits(series, 10)).isTrue();
    assertThat(SeriesCsv.suits(series, 11)).isFalse();
  }

  @Test
  void aNewerOrDamagedFileIsRefusedInWords() throws IOException {
    ResultsFolder folder = new ResultsFolder(path);
    folder.write(Records.everyKind(), "page");
    Path results = path.resolve("results.h5");
    Files.write(results, Arrays.copyOf(Files.readAllBytes(results), 700));
    assertThatThrownBy(folder::record).hasMessageContainingAll("results.h5", "damaged");
    Path summary = path.resolve("summary.json");
    Files.writeString(summary, Files.readString(summary).replace("_version\": 1", "_version\": 2"));
    assertThatThrownBy(folder::summary).hasMessageContaining("newer sqhd");
    Files.writeString(summary, "{\"status\": ");
    assertThatThrownBy(folder::summary).hasMessageContainingAll("summary.json", "damaged");
  }

  @Test
  void aFailedWriteLeavesTheOldFileAndNoDraft() throws IOException {
    Path file = Files.writeString(path.resolve("number.csv"), "old");
    AtomicFile.Contents failing =
        draft -> {
          Files.writeString(draft, "half");
          throw new IOException("No space left on device");
        };
    assertThatThrownBy(() -> AtomicFile.replace(file, failing))
        .hasMessage("Cannot write " + file + ": No space left on device.");
    assertThat(file).hasContent("old");
    assertThat(path.toFile().list()).containsExactly("number.csv");
  }

  @Test
  void withoutItsInventoryARunOwnsOnlyTheTablesOfItsResults() throws IOException {
    ResultsFolder copied = new ResultsFolder(path);
    List<Frame> frames = List.of(Records.frame(0, 1));
    copied.write(Records.of(new Series("squeezing", "squeezing", List.of(), frames)), "page");
    Files.delete(path.resolve(Inventory.FILE));
    Path own = Files.writeString(path.resolve("field.csv"), "");
    new ResultsFolder(path).clear();
    assertThat(path.resolve("squeezing.csv")).doesNotExist();
    assertThat(own).exists();
  }

  @Test
  void clearingStaysInsideTheFolderWhateverTheInventorySays() throws IOException {
    Path outside = Files.writeString(path.resolve("thesis.tex"), "");
    Path run = Files.createDirectory(path.resolve("run"));
    Files.writeString(run.resolve(Inventory.FILE), "../thesis.tex\n" + outside + "\n..\n");
    new ResultsFolder(run).clear();
    assertThat(outside).exists();
  }

  private static void assertIsEveryKind(RunRecord read) {
    assertThat(read)
        .usingRecursiveComparison()
        .withComparatorForType(Comparator.<Double>naturalOrder(), Double.class)
        .isEqualTo(Records.everyKind());
  }
}
