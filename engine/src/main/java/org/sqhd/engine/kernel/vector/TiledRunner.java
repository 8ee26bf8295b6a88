package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.LANES;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.RowProgram;
import org.sqhd.engine.kernel.row.RowProgram.Instruction;
import org.sqhd.engine.kernel.row.RowProgram.Operation;
import org.sqhd.engine.kernel.row.Slot;

/**
 * Runs a program of one trajectory with neighbouring sites in the lanes: each slot's numbers are
 * copied to a row of a tile, on which a {@link VectorRunner} works.
 */
final class TiledRunner implements RowProgram.Runner {
  private static final int ROW = 256;

  /** A cache line more than a row needs, against aliasing. */
  private static final int PITCH = ROW + Lanes.MOST;

  private static final int PIECE = 16 * ROW;

  private final Pieces pieces;

  /** The slot that each row holds. */
  private final List<Slot> slots;

  private final int[] loaded;
  private final int[] stored;
  private final RowProgram tiled;
  private final @Nullable Worker[] workers;

  TiledRunner(RowProgram program, Pieces pieces) {
    this.pieces = pieces;
    slots = program.slots().stream().distinct().toList();
    List<Instruction> code =
        program.code().stream()
            .map(
                i ->
                    i.operation() == Operation.BROADCAST
                        ? new Instruction(Operation.LOAD, i.out(), i.a(), i.b(), i.c())
                        : i)
            .toList();
    int[] rows = program.slots().stream().mapToInt(slots::indexOf).toArray();
    loaded = rows(code, Operation.LOAD, i -> rows[i.a()]);
    stored = rows(code, Operation.STORE, i -> rows[i.b()]);
    tiled =
        new RowProgram(
            code,
            program.registers(),
            Arrays.stream(rows).mapToObj(row -> new Slot(0, start(row), LANES)).toList(),
            program.functions());
    workers = new Worker[pieces.threads()];
  }

  private static int[] rows(
      List<Instruction> code, Operation operation, ToIntFunction<Instruction> row) {
    return code.stream().filter(i -> i.operation() == operation).mapToInt(row).distinct().toArray();
  }

  private static int start(int row) {
    return Lanes.PAD + row * PITCH;
  }

  @Override
  public int run(double[][] arrays, double[] uniforms, int from, int to) {
    AtomicBoolean flagged = new AtomicBoolean();
    pieces.share(
        to - from,
        to - from,
        PIECE,
        (thread, first, end) -> {
          Worker worker = workers[thread];
          if (worker == null) {
            worker = new Worker();
            workers[thread] = worker;
          }
          for (int site = first; site < end; site += ROW) {
            if (worker.run(arrays, uniforms, from + site, Math.min(ROW, end - site)) != 0) {
              flagged.set(true);
            }
          }
        });
    return flagged.get() ? 1 : 0;
  }

  private static void copy(
      double[] source, int from, int fromStep, double[] target, int to, int toStep, int count) {
    if (fromStep == 1 && toStep == 1) {
      System.arraycopy(source, from, target, to, count);
      return;
    }
    for (int k = 0; k < count; k++) {
      target[to + k * toStep] = source[from + k * fromStep];
    }
  }

  private final class Worker {
    private final double[] tile = new double[start(slots.size())];
    private final double[][] tiles = {tile};
    private final VectorRunner runner = new VectorRunner(tiled, VectorRunner.WORTH_FUSING);

    int run(double[][] arrays, double[] uniforms, int first, int sites) {
      int vectors = (sites + LANES - 1) / LANES;
      for (int row : loaded) {
        Slot slot = slots.get(row);
        int at = start(row);
        copy(arrays[slot.array()], slot.at(first), slot.stride(), tile, at, 1, sites);
        // Spare lanes repeat the last site, so that they break no bound of their own.
        Arrays.fill(tile, at + sites, at + vectors * LANES, tile[at + sites - 1]);
      }
      int flagged = runner.run(tiles, uniforms, 0, vectors);
      for (int row : stored) {
        Slot slot = slots.get(row);
        copy(tile, start(row), 1, arrays[slot.array()], slot.at(first), slot.stride(), sites);
      }
      return flagged;
    }
  }
}
