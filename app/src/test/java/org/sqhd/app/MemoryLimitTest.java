package org.sqhd.app;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * The launcher's {@code memory.sh}, on made-up {@code /proc} and {@code /sys} of a 256 GiB node.
 */
@DisabledOnOs(OS.WINDOWS)
class MemoryLimitTest {
  private static final String UNLIMITED = "9223372036854771712";
  private static final String V1 =
      "36 32 0:33 %s /sys/fs/cgroup/memory rw shared:9 - cgroup cgroup rw,memory";
  private static final String V2 = "42 32 0:39 / /sys/fs/cgroup rw - cgroup2 cgroup2 rw,nsdelegate";

  @TempDir Path root;
  private final Map<String, String> environment = new HashMap<>();

  @BeforeEach
  void node() throws IOException {
    write("proc/meminfo", "MemTotal:       268435456 kB\nMemFree:  1 kB");
  }

  @Test
  void findsTheLowestLimitOfAnyAncestorInVersion2() throws Exception {
    write("proc/self/cgroup", "0::/slurm/job_7/step_0/task:0");
    write("proc/self/mountinfo", V2);
    write("sys/fs/cgroup/slurm/job_7/step_0/task:0/memory.max", "max");
    write("sys/fs/cgroup/slurm/job_7/step_0/memory.max", "4294967296");
    write("sys/fs/cgroup/slurm/job_7/memory.max", "2147483648");
    write("sys/fs/cgroup/slurm/job_8/memory.max", "1048576");
    environment.put("SLURM_MEM_PER_NODE", "1000");
    assertThat(sizes()).isEqualTo("262144 2048");
    write("sys/fs/cgroup/slurm/memory.high", "1073741824");
    assertThat(sizes()).isEqualTo("262144 1024");
  }

  @Test
  void findsAnAncestorsLimitInVersion1() throws Exception {
    write("proc/self/cgroup", "5:cpu:/other\n4:memory:/slurm/job_7/step_0\n0::/");
    write("proc/self/mountinfo", V1.replace("%s", "/"));
    write("sys/fs/cgroup/memory/slurm/job_7/step_0/memory.limit_in_bytes", UNLIMITED);
    assertThat(sizes()).isEqualTo("262144 0");
    write("sys/fs/cgroup/memory/slurm/job_7/memory.limit_in_bytes", "3221225472");
    assertThat(sizes()).isEqualTo("262144 3072");
  }

  @Test
  void seesThroughAContainersPartOfTheHierarchy() throws Exception {
    write("proc/self/cgroup", "4:memory:/job/container/task");
    write("proc/self/mountinfo", V1.replace("%s", "/job/container"));
    write("sys/fs/cgroup/memory/task/memory.limit_in_bytes", "3221225472");
    assertThat(sizes()).isEqualTo("262144 3072");
    write("sys/fs/cgroup/memory/memory.stat", "cache 1\nhierarchical_memory_limit 1073741824");
    assertThat(sizes()).isEqualTo("262144 1024");
  }

  @ParameterizedTest
  @CsvSource({"4000,'',4000", "'',500,3000", "0,'',0", "'','',0", "nonsense,'',0", "999999,'',0"})
  void takesSlurmsWordWhereNoCgroupHasALimit(String node, String cpu, int limit) throws Exception {
    environment.putAll(
        Map.of("SLURM_MEM_PER_NODE", node, "SLURM_MEM_PER_CPU", cpu, "SLURM_CPUS_ON_NODE", "6"));
    assertThat(sizes()).isEqualTo("262144 " + limit);
  }

  @ParameterizedTest
  @CsvSource({
    "0, '', -XX:InitialRAMPercentage=0.146",
    "10000, '', -XX:InitialRAMPercentage=0.146 -Xmx8000m",
    "1024, '', -XX:InitialRAMPercentage=0.146 -Xmx768m",
    "400, '', -XX:InitialRAMPercentage=0.146 -Xmx200m",
    "1024, -Xmx2g, -XX:InitialRAMPercentage=0.146",
    "1024, -XX:MaxRAMPercentage=50, -XX:InitialRAMPercentage=0.146 -XX:MaxRAM=1024m",
    "1024, -Xms900m, -XX:MaxRAM=960m"
  })
  void leavesJavaRoomAndGivesWayToTheUser(int limit, String chosen, String options)
      throws Exception {
    assertThat(call("heap_options", "262144", Integer.toString(limit), chosen)).isEqualTo(options);
  }

  @ParameterizedTest
  @CsvSource({
    "always [madvise] never, '', -XX:+UseTransparentHugePages",
    "always [madvise] never, -XX:-UseTransparentHugePages, ''",
    "always madvise [never], '', ''"
  })
  void asksForHugePagesWhereTheyAreGivenOnRequest(String mode, String chosen, String options)
      throws Exception {
    write("sys/kernel/mm/transparent_hugepage/enabled", mode);
    assertThat(call("page_options", root.toString(), chosen)).isEqualTo(options);
  }

  @ParameterizedTest
  @CsvSource({
    "16384, 0, '', true",
    "16384, 8192, -Xms1g, true",
    "16384, 2048, '', false",
    "2048, 0, '', false",
    "0, 0, '', false",
    "16384, 0, -Xmx700m, false",
    "16384, 0, -XX:+UseG1GC, false"
  })
  void keepsLargeArraysFromTheNurseryOnlyInAHeapKnownToBeLarge(
      String total, String limit, String chosen, boolean kept) throws Exception {
    assertThat(call("array_options", total, limit, chosen).contains("Pretenure")).isEqualTo(kept);
  }

  @Test
  void leavesOtherSystemsToJava() throws Exception {
    assertThat(call("page_options", root.toString(), "")).isEmpty();
    Files.delete(root.resolve("proc/meminfo"));
    assertThat(sizes()).isEqualTo("0 0");
    assertThat(call("heap_options", "0", "0", "")).isEmpty();
  }

  private String sizes() throws Exception {
    return call("memory_sizes", root.toString());
  }

  private String call(String... words) throws Exception {
    List<String> command =
        new ArrayList<>(List.of("sh", "-c", ". src/dist/lib/memory.sh; \"$@\"", "sh"));
    command.addAll(List.of(words));
    ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
    builder.environment().keySet().removeIf(name -> name.startsWith("SLURM_"));
    builder.environment().putAll(environment);
    return new String(builder.start().getInputStream().readAllBytes(), UTF_8).strip();
  }

  private void write(String file, String text) throws IOException {
    Files.createDirectories(root.resolve(file).getParent());
    Files.writeString(root.resolve(file), text + "\n");
  }
}
