package org.sqhd.actors.pipeline;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.ByteString;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.sqhd.actors.Script;
import org.sqhd.actors.Trials;
import org.sqhd.actors.wire.Wire;
import org.sqhd.engine.simulation.BatchedSimulation;
import org.sqhd.engine.simulation.Breakdown;
import org.sqhd.engine.simulation.Snapshot;
import org.sqhd.protocol.Moments;
import org.sqhd.protocol.Piece;
import org.sqhd.protocol.Ready;
import org.sqhd.protocol.Report;
import org.sqhd.protocol.Spike;

class InboxTest {
  private final BatchedSimulation simulation =
      new Script().simulation(Trials.scenario("positive-p", 100).problem());
  private final Inbox inbox = new Inbox(simulation, "print");

  /** The events of a sound report of batch 0, after a change to it. */
  private List<Inbox.Event> read(Consumer<Moments.Builder> change) {
    Moments.Builder moments = Moments.newBuilder().setLast(true);
    simulation
        .newIntegrator()
        .integrate(
            simulation.plan().batch(0),
            () -> Breakdown.NO_HORIZON,
            snapshot -> moments.addAllPieces(Wire.pieces(snapshot)));
    change.accept(moments);
    inbox.expect(simulation.plan().batch(0));
    return inbox.read(Report.newBuilder().setMoments(moments).build());
  }

  private static Piece piece(int sample, double... values) {
    return Wire.pieces(new Snapshot(sample, values)).iterator().next();
  }

  static Stream<Named<Consumer<Moments.Builder>>> faults() {
    return Stream.of(
        Named.of("NaN", m -> m.setPieces(2, piece(2, 1, 2, Double.NaN, 4, 5))),
        Named.of("infinity", m -> m.setPieces(4, piece(4, 1, 2, 3, 4, Double.NEGATIVE_INFINITY))),
        Named.of("too long", m -> m.setPieces(0, piece(0, 1, 2, 3, 4, 5, 6))),
        Named.of("too short", m -> m.setPieces(4, piece(4, 1, 2, 3, 4))),
        Named.of(
            "half a double",
            m -> m.setPieces(1, piece(1).toBuilder().setValues(ByteString.copyFromUtf8("abcd")))),
        Named.of("a sample skipped", m -> m.removePieces(2)),
        Named.of("the last sample missing", m -> m.removePieces(4)),
        Named.of("a sample too many", m -> m.addPieces(piece(5, 1, 2, 3, 4, 5))),
        Named.of("a spike before the start", m -> m.setSpike(Spike.newBuilder().setStep(0))),
        Named.of("a spike after the end", m -> m.setSpike(Spike.newBuilder().setStep(41))));
  }

  @ParameterizedTest
  @MethodSource("faults")
  void aFaultyBatchNeverCounts(Consumer<Moments.Builder> fault) {
    assertThat(read(fault)).singleElement().isInstanceOf(Inbox.Unfit.class);
  }

  @Test
  void samplesMayBeMissingOnlyPastASpikeOrTheHorizon() {
    assertThat(read(m -> m.removePieces(4).setSpike(Spike.newBuilder().setStep(40))))
        .singleElement()
        .isInstanceOf(Inbox.Delivered.class);
    inbox.allow(31);
    assertThat(read(m -> m.removePieces(4))).singleElement().isInstanceOf(Inbox.Delivered.class);
    assertThat(read(m -> m.removePieces(4).removePieces(3)))
        .singleElement()
        .isInstanceOf(Inbox.Unfit.class);
  }

  @Test
  void aBatchThatIsNotLeasedIsDropped() {
    assertThat(read(m -> m.setBatch(3))).containsExactly(new Inbox.Dropped(3));
  }

  @ParameterizedTest
  @CsvSource({
    "'numerics 1, scalar kernel, rounding 2', the scalar kernel and the run with the vector one",
    "'numerics 1, scalar kernel, rounding 3', same version",
    "'numerics 2, vector kernel, rounding 2', same version"
  })
  void aWorkerThatRoundsOtherwiseIsToldWhy(String numerics, String cause) {
    Script script = new Script();
    script.numerics = "numerics 1, vector kernel, rounding 2";
    Inbox strict = new Inbox(script.simulation(simulation.problem()), "print");
    Ready.Builder ready = Ready.newBuilder().setThreads(1).setFingerprint("print");

    assertThat(strict.read(Report.newBuilder().setReady(ready.setNumerics(numerics)).build()))
        .singleElement()
        .isInstanceOfSatisfying(
            Inbox.Unfit.class, unfit -> assertThat(unfit.reason()).contains(cause));
  }

  @Test
  void aWorkerThatReadsTheScenarioOtherwiseIsUnfit() {
    Ready.Builder ready = Ready.newBuilder().setThreads(3).setNumerics(simulation.numerics());

    assertThat(inbox.read(Report.newBuilder().setReady(ready.setFingerprint("print")).build()))
        .containsExactly(new Inbox.Joined(3));
    assertThat(inbox.read(Report.newBuilder().setReady(ready.setFingerprint("other")).build()))
        .singleElement()
        .isInstanceOf(Inbox.Unfit.class);
  }
}
