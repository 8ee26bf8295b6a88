package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.LANES;
import static org.sqhd.engine.kernel.vector.Simd.SITE;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.RowProgram;
import org.sqhd.engine.kernel.row.RowProgram.Instruction;
import org.sqhd.engine.kernel.row.RowProgram.Operation;
import org.sqhd.engine.kernel.row.Slot;

/**
 * Runs a program of one trajectory with neighbouring sites in the lanes: its slots' numbers are
 * copied to a tile in the order of {@link Tiles#split}, and a {@link VectorRunner} works on that.
 * Threads may share the sites of one run.
 */
final class ProgramSweep implements Sweep {
  /** The sites of a tile, each of which holds one of the field's in every lane. */
  private static final int TILE = Slot.STRETCH / LANES;

  /** A cache line more than a pair of rows needs, against aliasing. */
  private static final int PITCH = TILE * SITE + Lanes.MOST;

  private static final double[] NONE = new double[0];

  /**
   * A slot's numbers, from {@code at} on in a tile. If {@code paired}, the next number of each site
   * goes with it, as an imaginary part does, and the two are copied by vectors.
   */
  private record Row(Slot slot, int at, boolean paired) {}

  private final Row[] loaded;
  private final Row[] stored;
  private final Row[] summed;

  /** Those of the loaded that hold doubles for floats. */
  private final Row[] tables;

  private final RowProgram tiled;
  private final int length;
  private final Queue<Worker> idle = new ConcurrentLinkedQueue<>();
  private double[][] arrays = {};
  private double[] uniforms = NONE;
  private final AtomicInteger flagged = new AtomicInteger();

  ProgramSweep(RowProgram program) {
    List<Instruction> code =
        program.code().stream()
            .map(
                i ->
                    i.operation() == Operation.BROADCAST
                        ? new Instruction(Operation.LOAD, i.out(), i.a(), i.b(), i.c())
                        : i)
            .toList();
    List<Slot> read = slots(program, code, Operation.LOAD);
    List<Slot> written = slots(program, code, Operation.STORE);
    List<Slot> all = Stream.concat(read.stream(), written.stream()).distinct().toList();
    List<Row> rows = new ArrayList<>();
    for (Slot slot : all) {
      Slot next = shifted(slot, 1);
      if (!(isFirstOfPair(shifted(slot, -1)) && all.contains(shifted(slot, -1)))) {
        rows.add(
            new Row(
                slot, Lanes.PAD + rows.size() * PITCH, isFirstOfPair(slot) && all.contains(next)));
      }
    }
    // A pair is copied back whole, so a half that is not written has to be copied in.
    stored =
        rows.stream()
            .filter(row -> !row.slot.summed() && slots(row).anyMatch(written::contains))
            .toArray(Row[]::new);
    summed = rows.stream().filter(row -> row.slot.summed()).toArray(Row[]::new);
    loaded =
        rows.stream()
            .filter(row -> slots(row).anyMatch(s -> read.contains(s) || !written.contains(s)))
            .toArray(Row[]::new);
    List<Slot> shared = slots(program, program.code(), Operation.BROADCAST);
    tables =
        rows.stream().filter(row -> Simd.SINGLE && shared.contains(row.slot)).toArray(Row[]::new);
    length = Lanes.PAD + rows.size() * PITCH;
    tiled =
        new RowProgram(
            code,
            program.registers(),
            program.slots().stream().map(slot -> inTile(rows, slot)).toList(),
            program.functions());
  }

  private static List<Slot> slots(RowProgram program, List<Instruction> code, Operation operation) {
    return code.stream()
        .filter(i -> i.operation() == operation)
        .map(i -> program.slots().get(operation == Operation.STORE ? i.b() : i.a()))
        .toList();
  }

  private static Stream<Slot> slots(Row row) {
    return row.paired ? Stream.of(row.slot, shifted(row.slot, 1)) : Stream.of(row.slot);
  }

  private static Slot shifted(Slot slot, int by) {
    return new Slot(slot.array(), slot.base() + by, slot.stride());
  }

  private static boolean isFirstOfPair(Slot slot) {
    return slot.stride() == 2 && slot.base() % 2 == 0;
  }

  private static Slot inTile(List<Row> rows, Slot slot) {
    Row row = rows.stream().filter(r -> slots(r).anyMatch(slot::equals)).findFirst().orElseThrow();
    return new Slot(
        0, row.at + (slot.base() - row.slot.base()) * LANES, slot.stride() == 0 ? 0 : SITE);
  }

  /** Whether it adds up over the sites. Its sweeps must then begin where a whole tile would. */
  boolean sums() {
    return summed.length > 0;
  }

  /** Sets what the next sweeps work on. */
  void prepare(double[][] ofArrays, double[] ofUniforms) {
    arrays = ofArrays;
    uniforms = ofUniforms;
    flagged.set(0);
  }

  /** A bit for each trajectory that has broken a bound since then. */
  int flagged() {
    return flagged.get();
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
    for (int site = from; site < to; site += TILE * LANES) {
      int broken = worker.run(site, Math.min(TILE * LANES, to - site));
      for (; broken != 0; broken &= broken - 1) {
        int trajectory = Integer.numberOfTrailingZeros(broken) % Simd.PER_DOUBLE;
        flagged.accumulateAndGet(1 << trajectory, (a, b) -> a | b);
      }
    }
    idle.add(worker);
  }

  /** Where in a row the tile holds that one of its sites. */
  private static int place(int site) {
    int within = site & (LANES - 1);
    return 2 * (site - within) + (2 * within & (LANES - 1)) + 2 * within / LANES;
  }

  /** Spare lanes repeat the last site, so that they break no bound of their own. */
  private static void gather(
      double[] source, int start, int stride, double[] tile, int at, int from, int to) {
    for (int site = from; site < ((to + LANES - 1) & -LANES); site++) {
      tile[at + place(site)] = source[start + Math.min(site, to - 1) * stride];
    }
  }

  private static void scatter(
      double[] tile, int at, double[] target, int start, int stride, int from, int to) {
    for (int site = from; site < to; site++) {
      target[start + site * stride] = tile[at + place(site)];
    }
  }

  private final class Worker {
    private final double[] tile = new double[length];
    private final double[][] tiles = {tile};
    private final VectorRunner runner = new VectorRunner(tiled);

    int run(int first, int sites) {
      int full = sites / LANES;
      for (Row row : loaded) {
        double[] source = arrays[row.slot.array()];
        int start = row.slot.at(first);
        if (row.paired) {
          Tiles.split(source, start, SITE, tile, row.at, SITE, full);
          gather(source, start + 1, 2, tile, row.at + LANES, full * LANES, sites);
        }
        int stride = row.slot.stride();
        int end = stride == 0 ? 1 : sites;
        gather(source, start, stride, tile, row.at, row.paired ? full * LANES : 0, end);
      }
      for (Row row : tables) {
        for (int at = row.at; at < row.at + 2 * sites; at += SITE) {
          for (int i = at; i < at + (row.paired ? SITE : LANES); i++) {
            tile[i] = Simd.pack(tile[i]);
          }
        }
      }
      int broken = runner.run(tiles, uniforms, 0, (sites + LANES - 1) / LANES);
      for (Row row : summed) {
        add(row, first, sites);
      }
      for (Row row : stored) {
        double[] target = arrays[row.slot.array()];
        int start = row.slot.at(first);
        if (row.paired) {
          Tiles.join(tile, row.at, SITE, target, start, full);
          scatter(tile, row.at + LANES, target, start + 1, 2, full * LANES, sites);
        }
        scatter(
            tile, row.at, target, start, row.slot.stride(), row.paired ? full * LANES : 0, sites);
      }
      return broken;
    }

    /** Folds a row in halves, which is one order at any width. */
    private void add(Row row, int first, int sites) {
      for (int spare = sites; spare < Slot.STRETCH; spare++) {
        tile[row.at + place(spare)] = 0;
      }
      Tiles.fold(tile, row.at, TILE, Lanes.MOST / LANES);
      double[] target = arrays[row.slot.array()];
      int at = row.slot.at(first);
      for (int trajectory = 0; trajectory < Simd.PER_DOUBLE; trajectory++) {
        double sum = Simd.get(target, at, trajectory);
        for (int site = 0; site < Lanes.MOST; site++) {
          sum += Simd.get(tile, row.at + place(site), trajectory);
        }
        Simd.set(target, at, trajectory, sum);
      }
    }
  }
}
