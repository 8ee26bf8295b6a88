package org.sqhd.actors.ledger;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.sqhd.actors.ledger.Ledger.Lease;
import org.sqhd.engine.simulation.BatchPlan;

class LedgerTest {
  private static final long SECOND = 1_000_000_000L;
  private static final BatchPlan PLAN = new BatchPlan(797, 8, 8);

  private static Delivery result(Lease<?> lease) {
    return new Delivery(lease.batch(), List.of(), Optional.empty());
  }

  private static List<Long> indices(List<? extends Lease<?>> leases) {
    return leases.stream().map(lease -> lease.batch().index()).toList();
  }

  /** Workers join, leave, hang for good and answer late or twice; one of them stays sound. */
  @Property(tries = 200, seed = "3")
  void everyBatchCountsOnceAndInOrder(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 20) int room) {
    SplittableRandom random = new SplittableRandom(seed);
    Ledger<Integer> ledger = new Ledger<>(PLAN, 7, room);
    List<Lease<Integer>> out = new ArrayList<>();
    List<Long> committed = new ArrayList<>();
    Set<Integer> hung = new HashSet<>();
    ledger.join(0, 1);
    for (int turn = 1; turn < 100_000 && committed.size() < 93; turn++) {
      long now = turn * SECOND / 4;
      int chance = random.nextInt(20);
      if (chance == 0 && turn < 500) {
        ledger.join(turn, 1 + random.nextInt(3));
      } else if (!out.isEmpty()) {
        Lease<Integer> lease = out.get(random.nextInt(out.size()));
        int worker = lease.worker();
        if (chance == 1 && worker != 0) {
          ledger.leave(worker);
          out.removeIf(other -> other.worker() == worker);
        } else if (chance == 2 && worker != 0) {
          hung.add(worker);
        } else if (!hung.contains(worker)) {
          ledger.deliver(worker, result(lease), now);
          ledger.deliver(worker, result(lease), now);
          out.remove(lease);
        }
      }
      ledger.nextInOrder().ifPresent(next -> committed.add(next.batch().index()));
      ledger.committed(7 + committed.size());
      out.addAll(ledger.grant(now));
      out.addAll(ledger.duplicate(now));
      out.removeIf(lease -> hung.contains(lease.worker()));
      long limit = 7L + committed.size() + room;
      assertThat(out.stream().allMatch(lease -> lease.batch().index() < limit)).isTrue();
    }
    assertThat(committed).isEqualTo(LongStream.range(7, 100).boxed().toList());
  }

  @Test
  void idleThreadsComeBeforePrefetching() {
    Ledger<String> ledger = new Ledger<>(PLAN, 0, 4);
    ledger.join("a", 2);
    ledger.join("b", 1);

    assertThat(ledger.grant(0)).map(Lease::worker).containsExactly("a", "a", "b", "a");
  }

  @Test
  void aHungWorkerIsRacedAndGetsNothingMoreUntilItAnswers() {
    Ledger<String> ledger = new Ledger<>(PLAN, 0, 2);
    ledger.join("hung", 1);
    assertThat(indices(ledger.grant(0))).containsExactly(0L, 1L);
    ledger.join("sound", 1);
    assertThat(ledger.duplicate(SECOND / 2)).isEmpty();

    Lease<String> copy = ledger.duplicate(2 * SECOND).get(0);

    assertThat(ledger.deliver("sound", result(copy), 3 * SECOND)).containsExactly("hung");
    assertThat(ledger.nextInOrder()).hasValue(result(copy));
    ledger.committed(1);
    ledger.leave("sound");
    assertThat(ledger.grant(3 * SECOND)).isEmpty();
    ledger.end("hung", 0);
    assertThat(indices(ledger.grant(3 * SECOND))).containsExactly(2L);
  }

  @Test
  void aBrokenMachineIsBlamedAndNotItsBatches() {
    Ledger<String> ledger = new Ledger<>(PLAN, 0, 1);
    ledger.join("broken", 1);
    ledger.join("sound", 1);
    for (int index = 0; index < Ledger.ATTEMPTS; index++) {
      assertThat(ledger.faulty("broken")).isFalse();
      assertThat(ledger.grant(0)).map(Lease::worker).containsExactly("broken");
      ledger.fail("broken", index, "no memory");
      Lease<String> retry = ledger.grant(0).get(0);
      assertThat(retry.worker()).isEqualTo("sound");
      assertThat(ledger.deadEnd()).isEmpty();
      ledger.deliver("sound", result(retry), 0);
      assertThat(ledger.nextInOrder()).isPresent();
      ledger.committed(index + 1);
    }
    assertThat(ledger.faulty("broken")).isTrue();
  }

  @Test
  void aBatchThatFailsEverywhereIsADeadEnd() {
    Ledger<String> ledger = new Ledger<>(PLAN, 0, 1);
    ledger.join("a", 1);
    ledger.join("b", 1);
    for (int attempt = 0; attempt < Ledger.ATTEMPTS; attempt++) {
      assertThat(ledger.deadEnd()).isEmpty();
      ledger.fail(ledger.grant(0).get(0).worker(), 0, "overflow");
    }
    assertThat(ledger.grant(0)).isEmpty();
    assertThat(ledger.deadEnd()).hasValue("Batch 0 failed 3 times: overflow");
  }
}
