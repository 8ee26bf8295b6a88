package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.LANES;
import static org.sqhd.engine.kernel.vector.Simd.SITE;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.RowProgram;
import org.sqhd.engine.kernel.row.RowProgram.Instruction;
import org.sqhd.engine.kernel.row.RowProgram.Operation;
import org.sqhd.engine.kernel.row.Slot;

/**
 * A program that runs between two filters along one axis, while their lines are in the rings. The
 * three then share one copy into the lanes and out of them, and one pass over memory.
 */
final class RingProgram {
  /** Two numbers at each site, which lie as a field's parts do. Each pair has a tile. */
  private record Pair(int array, int base) {
    static Pair of(Slot slot) {
      return new Pair(slot.array(), slot.base() & -2);
    }
  }

  private final List<Pair> pairs;
  private final boolean[] written;

  /** For each pair that never changes. */
  private final @Nullable RingTable[] tables;

  private final RowProgram tiled;
  private final Queue<Worker> idle = new ConcurrentLinkedQueue<>();

  private RingProgram(RowProgram program) {
    pairs = program.slots().stream().map(Pair::of).distinct().toList();
    written = new boolean[pairs.size()];
    for (Instruction i : program.code()) {
      if (i.operation() == Operation.STORE) {
        written[pairs.indexOf(Pair.of(program.slots().get(i.b())))] = true;
      }
    }
    tables =
        pairs.stream()
            .map(pair -> program.steady().contains(pair.array) ? new RingTable(pair.base) : null)
            .toArray(RingTable[]::new);
    tiled =
        new RowProgram(
            program.code().stream()
                .map(
                    i ->
                        i.operation() == Operation.BROADCAST
                            ? new Instruction(Operation.LOAD, i.out(), i.a(), i.b(), i.c())
                            : i)
                .toList(),
            program.registers(),
            program.slots().stream().map(this::inTile).toList(),
            program.functions());
  }

  private Slot inTile(Slot slot) {
    int pair = pairs.indexOf(Pair.of(slot));
    int pad = tables[pair] == null ? Lanes.PAD : RingTable.PAD;
    return new Slot(pair, pad + slot.base() % 2 * LANES, SITE);
  }

  /**
   * Empty if some of its numbers do not lie in pairs, and for floats, whose tables it does not
   * pack. Bounds are not reported.
   */
  static Optional<RingProgram> of(RowProgram program) {
    return !Simd.SINGLE && program.slots().stream().allMatch(slot -> slot.stride() == 2)
        ? Optional.of(new RingProgram(program))
        : Optional.empty();
  }

  /**
   * With the filters of some fields before it, and of some after it.
   *
   * @return empty if it does not take one of those fields
   */
  Optional<Sweep> between(
      Map<double[], LineSweep> before,
      Map<double[], LineSweep> after,
      double[][] arrays,
      double[] uniforms) {
    @Nullable LineSweep[] first = new LineSweep[pairs.size()];
    @Nullable LineSweep[] second = new LineSweep[pairs.size()];
    int left = before.size() + after.size();
    for (int p = 0; p < first.length; p++) {
      first[p] = before.get(arrays[pairs.get(p).array]);
      second[p] = after.get(arrays[pairs.get(p).array]);
      left -= (first[p] == null ? 0 : 1) + (second[p] == null ? 0 : 1);
    }
    return left == 0
        ? Optional.of(
            new Enclosed(before.values().iterator().next(), first, second, arrays, uniforms))
        : Optional.empty();
  }

  private final class Enclosed implements Sweep {
    /** Any of the filters, which all have the same rings. */
    private final LineSweep lines;

    private final @Nullable LineSweep[] before;
    private final @Nullable LineSweep[] after;
    private final double[][] arrays;
    private final double[] uniforms;

    Enclosed(
        LineSweep lines,
        @Nullable LineSweep[] before,
        @Nullable LineSweep[] after,
        double[][] arrays,
        double[] uniforms) {
      this.lines = lines;
      this.before = before;
      this.after = after;
      this.arrays = arrays;
      this.uniforms = uniforms;
    }

    @Override
    public int points() {
      return lines.points();
    }

    @Override
    public int stride() {
      return lines.stride();
    }

    @Override
    public int tileLength() {
      return 0;
    }

    /** The program's arrays stand for the field. */
    @Override
    public void run(double[] field, int from, int to, double[] unused) {
      Worker worker = idle.poll();
      worker = worker == null ? new Worker() : worker;
      double[][] own = worker.own(Lanes.PAD + lines.tileLength());
      double[][] tiles = worker.tiles;
      for (int line = from, count; line < to; line += count) {
        count = lines.together(line, to);
        for (int p = 0; p < tiles.length; p++) {
          double[] array = arrays[pairs.get(p).array];
          RingTable table = tables[p];
          if (table == null) {
            lines.load(array, pairs.get(p).base, line, count, own[p]);
          }
          tiles[p] = table == null ? own[p] : table.tile(array, lines, line, count, own[p]);
        }
        for (int ring = 0; ring * LANES < count; ring++) {
          filter(before, tiles, ring);
          int first = lines.firstSiteInTile(ring);
          worker.runner.run(tiles, uniforms, first, first + points());
          filter(after, tiles, ring);
        }
        for (int p = 0; p < tiles.length; p++) {
          if (written[p] || before[p] != null || after[p] != null) {
            lines.store(tiles[p], arrays[pairs.get(p).array], pairs.get(p).base, line, count);
          }
        }
      }
      Arrays.fill(tiles, null);
      idle.add(worker);
    }

    private static void filter(@Nullable LineSweep[] filters, double[][] tiles, int ring) {
      for (int p = 0; p < tiles.length; p++) {
        LineSweep filter = filters[p];
        if (filter != null) {
          filter.map(tiles[p], ring);
        }
      }
    }
  }

  private final class Worker {
    private final VectorRunner runner = new VectorRunner(tiled);
    private final double[][] tiles = new double[pairs.size()][];
    private double[][] own = new double[pairs.size()][0];

    double[][] own(int length) {
      if (own[0].length < length) {
        own = new double[pairs.size()][length];
      }
      return own;
    }
  }
}
