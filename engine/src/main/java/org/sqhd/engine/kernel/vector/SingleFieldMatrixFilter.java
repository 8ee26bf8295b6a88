package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.LANES;
import static org.sqhd.engine.kernel.vector.Simd.SITE;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.MatrixFilter;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.RowProgram;
import org.sqhd.engine.kernel.row.Slot;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;

/** A {@link MatrixPlan} for single fields, with neighbouring lines in the lanes. */
final class SingleFieldMatrixFilter implements MatrixFilter {
  private static final double[] NONE = new double[0];

  /** Aligns a table's vectors, as {@link Lanes#PAD} does a field's. */
  private static final int BASE = Lanes.PAD % Lanes.MOST;

  /** The sweeps of an outer axis. Only if they keep the order may a program stand between them. */
  private record Axis(LineSweep there, LineSweep back, boolean keepsOrder) {
    Axis(RingMap.Transform maps) {
      this(
          new LineSweep(maps.there()),
          new LineSweep(maps.back()),
          maps.there().keepsOrder() && maps.back().keepsOrder());
    }
  }

  private final Supplier<SweepQueue> queues;
  private final MatrixPlan plan;
  private final List<Axis> outer;
  private final LineSweep there;
  private final LineSweep back;
  private final RowProgram product;

  /** For each group of lines that fill the lanes, and each entry. */
  private final double[][][] tables;

  private final Queue<Worker> idle = new ConcurrentLinkedQueue<>();

  SingleFieldMatrixFilter(Lattice lattice, List<Entry> entries, Supplier<SweepQueue> queues) {
    this.queues = queues;
    plan = new MatrixPlan(lattice, entries);
    outer = plan.outer.stream().map(Axis::new).toList();
    there = new LineSweep(plan.inner.there());
    back = new LineSweep(plan.inner.back());
    product =
        plan.product(
            (graph, array) ->
                new ComplexValue(
                    graph.input(new Slot(array, BASE, SITE)),
                    graph.input(new Slot(array, BASE + LANES, SITE))));
    int groups = (plan.lines.count() + LANES - 1) / LANES;
    tables = new double[groups][entries.size()][BASE + plan.size() * SITE];
  }

  @Override
  public void set(ComplexField... factors) {
    queues.get().run();
    plan.tabulate(
        factors,
        (entry, line, ring) -> {
          double[] table = tables[line / LANES][entry];
          for (int i = 0, at = BASE + line % LANES; i < ring.length; i++, at += LANES) {
            table[at] = Simd.pack(ring[i]);
          }
        });
  }

  @Override
  public void apply(double[][] fields) {
    SweepQueue queue = queues.get();
    for (Axis axis : outer) {
      for (int f : plan.read) {
        queue.add(axis.there, fields[f], axis.keepsOrder);
      }
    }
    queue.add(new Convolution(fields.clone()), fields[plan.written[0]], false);
    for (int a = outer.size() - 1; a >= 0; a--) {
      for (int f : plan.written) {
        queue.add(outer.get(a).back, fields[f], outer.get(a).keepsOrder);
      }
    }
    queue.runUnlessFusing();
  }

  private final class Convolution implements Sweep.BetweenTransforms {
    private final double[][] fields;

    Convolution(double[][] fields) {
      this.fields = fields;
    }

    @Override
    public int points() {
      return plan.lines.points();
    }

    @Override
    public int tileLength() {
      return 0;
    }

    /** Its own fields stand for the one. */
    @Override
    public void run(double[] field, int from, int to, double[] unused) {
      Worker worker = idle.poll();
      worker = worker == null ? new Worker() : worker;
      for (int line = from; line < to; line += LANES) {
        worker.convolve(fields, line, Math.min(LANES, to - line));
      }
      idle.add(worker);
    }
  }

  private final class Worker {
    private final VectorRunner runner = new VectorRunner(product);
    private final double[][] arrays = new double[plan.fields + tables[0].length][];

    Worker() {
      for (int f : plan.read) {
        arrays[f] = new double[Lanes.PAD + there.tileLength()];
      }
    }

    void convolve(double[][] fields, int line, int count) {
      for (int f : plan.read) {
        back.load(fields[f], Lanes.PAD, line, count, arrays[f]);
        there.map(arrays[f], 0);
      }
      double[][] own = tables[line / LANES];
      System.arraycopy(own, 0, arrays, plan.fields, own.length);
      runner.run(arrays, NONE, 0, plan.size());
      for (int f : plan.written) {
        back.map(arrays[f], 0);
        back.store(arrays[f], fields[f], Lanes.PAD, line, count);
      }
    }
  }
}
