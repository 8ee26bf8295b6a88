package org.sqhd.engine.state.bogoliubov;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.problem.Output;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.state.Excitations;
import org.sqhd.engine.state.Excitations.Limits;
import org.sqhd.engine.testing.Case;

class ModeSearchTest {
  private static final Limits ITERATE = new Limits(0, ModeSearch.MOST_ITERATIONS);

  private final Problem trap = trap();

  private static Problem trap() {
    Problem problem =
        Case.ring(96, 16)
            .units(1, 1)
            .coupling(0.02)
            .groundState(x -> x * x / 2 + 0.1 * x * x * x * x + Math.sin(3 * x), 500)
            .problem();
    Output output = problem.output();
    return problem.withOutput(new Output(output.observables(), output.matrixSamples(), 4));
  }

  @Test
  void iterationAgreesWithTheWholeMatrices() {
    Excitations whole = Excitations.of(trap, Preparation.UNWATCHED, new Limits(96, 0));
    Excitations block = Excitations.of(trap, Preparation.UNWATCHED, ITERATE);
    assertThat(whole.warnings()).isEmpty();
    assertThat(block.frequencies()).containsExactly(whole.frequencies(), within(1e-9));
    assertThat(block.functions().get(3).second()[0].re())
        .containsExactly(whole.functions().get(3).second()[0].re(), within(1e-4));
  }

  @Test
  void anUnconvergedModeSaysSo() {
    assertThat(Excitations.of(trap, Preparation.UNWATCHED, new Limits(0, 2)).warnings())
        .map(Warning::topic)
        .containsExactly("excitations-unconverged");
  }

  @Test
  void aStoppedSearchGoesOnToTheSameBits() {
    Map<String, SavedState> kept = new HashMap<>();
    assertThatThrownBy(() -> Excitations.of(trap, stoppingAt(0.5, kept), ITERATE))
        .isInstanceOf(CancellationException.class);
    assertThat(kept).containsKey("excitations-96");
    double[] undisturbed = Excitations.of(trap, Preparation.UNWATCHED, ITERATE).frequencies();
    assertThat(Excitations.of(trap, stoppingAt(2, kept), ITERATE).frequencies())
        .containsExactly(undisturbed);
    // A finished search is not begun again.
    assertThat(Excitations.of(trap, stoppingAt(0.01, kept), ITERATE).frequencies())
        .containsExactly(undisturbed);
  }

  private static Preparation stoppingAt(double last, Map<String, SavedState> kept) {
    return new Preparation() {
      @Override
      public void progress(String activity, double share) {
        if (activity.equals(ModeSearch.ACTIVITY) && share > last) {
          throw new CancellationException();
        }
      }

      @Override
      public boolean due() {
        return true;
      }

      @Override
      public Optional<SavedState> recall(String name) {
        return Optional.ofNullable(kept.get(name));
      }

      @Override
      public void keep(String name, SavedState state) {
        kept.put(name, state);
      }
    };
  }
}
