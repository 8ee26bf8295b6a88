package org.sqhd.app.slurm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sqhd.actors.RunException;

class SbatchOptionsTest {
  @Test
  void onlySpacesAndQuotesAreSpecial() {
    assertThat(
            SbatchOptions.parse(" -p long\t--comment='a \"b\"; $(c)' -C \"x|y\" -A '' -w n[1-4] ")
                .words())
        .containsExactly(
            "-p", "long", "--comment=a \"b\"; $(c)", "-C", "x|y", "-A", "", "-w", "n[1-4]");
    assertThat(SbatchOptions.parse("").words()).isEmpty();
    assertThat(SbatchOptions.parse("--nodelist=a --wait-all-nodes=1").words()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--array=1-9 | Leave --array out",
        "-p long -N4 | Leave -N out",
        "--nodes 4 | own --nodes",
        "--wrap=true | Leave --wrap out",
        "job.sh | 'job.sh' is none",
        "--comment=\"open | never closed"
      },
      quoteCharacter = '`')
  void whatWouldNotGiveOneWorkerIsRefused(String text, String message) {
    assertThatThrownBy(() -> SbatchOptions.parse(text))
        .isInstanceOf(RunException.BadInput.class)
        .hasMessageContaining(message);
  }
}
