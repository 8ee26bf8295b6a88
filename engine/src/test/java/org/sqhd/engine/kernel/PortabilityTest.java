package org.sqhd.engine.kernel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.sqhd.engine.problem.Quantity.G2_SAME;
import static org.sqhd.engine.testing.Agreement.distance;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.testing.Case;

/** The kernels against each other, through whole simulations. */
class PortabilityTest {
  static Stream<Method> batchedMethods() {
    return Arrays.stream(Method.values()).filter(m -> m.sampled() || m == Method.BDG);
  }

  private static Case problem(Method method) {
    return Case.ring(14, 7)
        .method(method)
        .coupling(0.05)
        .potential(x -> method == Method.LUTTINGER ? 0 : 0.2 * Math.sin(2 * Math.PI * x / 7))
        .state(
            x -> 20 + 2 * Math.cos(2 * Math.PI * x / 7), x -> 0.1 * Math.sin(2 * Math.PI * x / 7))
        .time(0.2, 20, 2)
        .checkStep()
        .trajectories(21)
        .observeAll();
  }

  @ParameterizedTest
  @MethodSource("batchedMethods")
  void vectorAndScalarKernelsAgree(Method method) {
    double[] vector = problem(method).run().numbers();
    assertThat(distance(vector, problem(method).run(ScalarKernel.INSTANCE).numbers()))
        .isLessThan(1e-9);
  }

  /** The small heap cannot keep the long run's mean field, and recomputes it. */
  @Test
  void anotherSimdWidthAndHeapGiveTheSameBits() throws Exception {
    assertThat(
            inChild(
                Runs.ALL, "--add-modules=jdk.incubator.vector", "-XX:MaxVectorSize=16", "-Xmx128m"))
        .endsWith("2 lanes " + hash(Runs.ALL));
  }

  @Test
  void withoutTheVectorModuleTheFallBackSaysWhy() throws Exception {
    assertThat(inChild(Runs.ONE))
        .contains("--add-modules jdk.incubator.vector")
        .contains("1 lanes");
  }

  @Test
  void theLaunchersExportLoadsTheModuleWithoutAWarning() throws Exception {
    assertThat(inChild(Runs.ONE, "--add-exports=java.base/jdk.internal.module=ALL-UNNAMED"))
        .isEqualTo(KernelChoice.get().kernel().lanes().count() + " lanes " + hash(Runs.ONE));
  }

  private enum Runs {
    ONE,
    ALL
  }

  private static int hash(Runs runs) {
    Case longRun = problem(Method.LSQHD).time(0.2, 16_000, 2).trajectories(9).observe(G2_SAME);
    Case single = problem(Method.POSITIVE_P).singlePrecision();
    Stream<Case> problems =
        runs == Runs.ONE
            ? Stream.of(problem(Method.TWA))
            : Stream.concat(
                batchedMethods().map(PortabilityTest::problem), Stream.of(longRun, single));
    return Arrays.hashCode(
        problems.flatMapToDouble(problem -> Arrays.stream(problem.run().numbers())).toArray());
  }

  private static String inChild(Runs runs, String... options)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(options));
    command.add(0, Path.of(System.getProperty("java.home"), "bin", "java").toString());
    ManagementFactory.getRuntimeMXBean().getInputArguments().stream()
        .filter(option -> option.matches("-XX:.*(Compile|Inline|Loop|SuperWord|Tier|Trap).*"))
        .forEach(command::add);
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            PortabilityTest.class.getName(),
            runs.name()));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    Process child = builder.start();
    String output =
        new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
    assertThat(child.waitFor()).as(output).isZero();
    return output;
  }

  public static void main(String[] arguments) {
    KernelChoice.get().fallbackReason().ifPresent(System.out::println);
    System.out.println(
        KernelChoice.get().kernel().lanes().count() + " lanes " + hash(Runs.valueOf(arguments[0])));
  }
}
