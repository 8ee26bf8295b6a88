package org.sqhd.engine.kernel.vector;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.sqhd.engine.kernel.Lanes;

/**
 * Runs sweeps over single fields in order, shared among threads. Those whose lines lie within slabs
 * that fit the cache are taken together slab by slab, in one pass over memory.
 */
final class SweepQueue {
  private static final int LEAST_SLAB = 1 << 12;
  private static final int LARGEST_SLAB = 1 << 16;

  /** With fewer slabs than this the threads would not have equal shares. */
  private static final int FEWEST_SLABS = 8;

  private static final double[] NONE = new double[0];

  /** A program with no bounds, as either sweep, with the arrays that it writes. */
  record Deferrable(ProgramSweep inSlabs, Optional<RingProgram> inRings, int[] written) {}

  private record Waiting(Deferrable program, double[][] arrays, double[] uniforms) {}

  /** A filter {@code alongAxis} commutes with those along other axes. */
  private record Entry(Sweep sweep, double[] field, boolean alongAxis) {
    Entry(Sweep sweep, double[] field) {
      this(sweep, field, false);
    }

    int sites() {
      return (field.length - Lanes.PAD) / 2;
    }

    /** The fewest consecutive sites that hold whole lines. */
    int block() {
      return sweep.points() * sweep.stride();
    }

    boolean fitsSlab() {
      return block() <= Math.min(LARGEST_SLAB, sites() / FEWEST_SLABS);
    }
  }

  private final Pieces pieces;
  private final List<Entry> entries = new ArrayList<>();
  private final double[][] tiles;
  private boolean fusing;

  /** Whether the next program may be put off, and the one that is. */
  private boolean turned;

  private @Nullable Waiting waiting;

  SweepQueue(Pieces pieces) {
    this.pieces = pieces;
    tiles = new double[pieces.threads()][0];
  }

  /** All fields are of one lattice. */
  void add(Sweep sweep, double[] field) {
    entries.add(new Entry(sweep, field));
  }

  /** One that is {@code alongAxis} leaves each result where its site was in the ring. */
  void add(Sweep sweep, double[] field, boolean alongAxis) {
    entries.add(new Entry(sweep, field, alongAxis));
  }

  /**
   * Adds a sweep that commutes with those along other axes. In a slab the last axis goes first, as
   * it reads memory in order and so brings the slab into the cache faster.
   */
  void addAlongAxis(LineSweep sweep, double[] field) {
    int last = entries.size() - 1;
    boolean sooner =
        sweep.stride() == 1
            && last >= 0
            && entries.get(last).field == field
            && entries.get(last).fitsSlab()
            && entries.get(last).sweep.stride() > 1;
    entries.add(sooner ? last : last + 1, new Entry(sweep, field, true));
  }

  /**
   * Orders the last filters by axis, and runs all but those that will share a pass over memory with
   * the next program: the inner axes' if {@code wanted}, and otherwise the first axis's. After a
   * sweep between transforms it is always the first axis's, with which the next ones begin.
   */
  void turn(boolean wanted) {
    int start = entries.size();
    while (start > 0 && entries.get(start - 1).alongAxis) {
      start--;
    }
    boolean firstAxisFirst =
        wanted && !(start > 0 && entries.get(start - 1).sweep instanceof Sweep.BetweenTransforms);
    List<Entry> filters = entries.subList(start, entries.size());
    filters.sort(Comparator.comparingInt(e -> (firstAxisFirst ? -1 : 1) * e.sweep.stride()));
    Predicate<Entry> later = entry -> (entry.block() == entry.sites()) != firstAxisFirst;
    List<Entry> left = filters.stream().filter(later).toList();
    filters.removeIf(later);
    run();
    entries.addAll(left);
    turned = true;
  }

  /**
   * Adds a program that follows a {@link #turn} and changes its fields. Returns false for others.
   */
  boolean putOff(Deferrable program, double[][] arrays, double[] uniforms, int sites) {
    Entry last = entries.isEmpty() ? null : entries.get(entries.size() - 1);
    if (!turned || last == null || last.sites() != sites) {
      return false;
    }
    for (int array : program.written) {
      if (arrays[array] == last.field) {
        add(program.inSlabs, last.field);
        waiting = new Waiting(program, arrays, uniforms);
        turned = false;
        return true;
      }
    }
    return false;
  }

  /** Makes one sweep of the program and the filters on either side of it, if it can. */
  private void enclose(Deferrable program, double[][] arrays, double[] uniforms) {
    int at = 0;
    while (!entries.get(at).sweep.equals(program.inSlabs)) {
      at++;
    }
    Entry next = entries.get(at - 1);
    Map<double[], LineSweep> before = filters(at, -1, next.sweep.stride());
    Map<double[], LineSweep> after = filters(at, 1, next.sweep.stride());
    List<Entry> all = entries.subList(at - before.size(), at + 1 + after.size());
    program
        .inRings
        .flatMap(rings -> rings.between(before, after, arrays, uniforms))
        .ifPresent(
            sweep -> {
              all.clear();
              all.add(new Entry(sweep, next.field));
            });
  }

  /** Those with that stride that stand next to an entry on one side, by their fields. */
  @SuppressWarnings("IdentityHashMapUsage")
  private Map<double[], LineSweep> filters(int at, int side, int stride) {
    Map<double[], LineSweep> filters = new IdentityHashMap<>();
    for (int i = at + side; i >= 0 && i < entries.size(); i += side) {
      Entry entry = entries.get(i);
      if (!entry.alongAxis
          || entry.sweep.stride() != stride
          || filters.putIfAbsent(entry.field, (LineSweep) entry.sweep) != null) {
        break;
      }
    }
    return filters;
  }

  /** Puts off {@link #runUnlessFusing} until the operations end. If they throw, nothing is left. */
  void fuse(Runnable operations) {
    fusing = true;
    try {
      operations.run();
      run();
    } finally {
      fusing = false;
      turned = false;
      waiting = null;
      entries.clear();
    }
  }

  /** Runs all, and then a program on those sites: in the last sweeps' slabs, if they are all. */
  void runThen(ProgramSweep program, int from, int to) {
    Entry last = entries.isEmpty() ? null : entries.get(entries.size() - 1);
    if (last != null && last.fitsSlab() && to - from == last.sites() && !program.sums()) {
      add(program, last.field);
      run();
    } else {
      run();
      pieces.share(
          to - from,
          to - from,
          LEAST_SLAB,
          (thread, first, end) -> program.run(NONE, from + first, from + end, NONE));
    }
  }

  void runUnlessFusing() {
    if (!fusing) {
      run();
    }
  }

  void run() {
    if (waiting != null) {
      enclose(waiting.program, waiting.arrays, waiting.uniforms);
    }
    waiting = null;
    turned = false;
    for (int first = 0, end = 1; first < entries.size(); first = end++) {
      if (entries.get(first).fitsSlab()) {
        while (end < entries.size() && entries.get(end).fitsSlab()) {
          end++;
        }
        runInSlabs(entries.subList(first, end).toArray(Entry[]::new));
      } else {
        runAlone(entries.get(first));
      }
    }
    entries.clear();
  }

  private void runAlone(Entry entry) {
    int lines = entry.sites() / entry.sweep.points();
    pieces.share(
        entry.sites(),
        lines,
        LineSweep.ABREAST,
        (thread, from, to) -> entry.sweep.run(entry.field, from, to, tile(thread, entry.sweep)));
  }

  private void runInSlabs(Entry[] together) {
    // The blocks of the axes divide each other, and a slab should fill the lanes with lines.
    int block = 1;
    int least = LEAST_SLAB;
    for (Entry entry : together) {
      block = Math.max(block, entry.block());
      least = Math.max(least, Lanes.MOST * entry.sweep.points());
    }
    int blocks = (least + block - 1) / block;
    int slab = block * (blocks < Lanes.MOST ? blocks : blocks & -Lanes.MOST);
    for (Entry entry : together) {
      while (entry.sweep instanceof Sweep.BetweenTransforms
          && slab / entry.sweep.points() % Simd.LANES != 0) {
        slab += block;
      }
    }
    int sites = together[0].sites();
    pieces.share(
        sites,
        sites,
        slab,
        (thread, from, to) -> {
          for (Entry entry : together) {
            int points = entry.sweep.points();
            entry.sweep.run(entry.field, from / points, to / points, tile(thread, entry.sweep));
          }
        });
  }

  private double[] tile(int thread, Sweep sweep) {
    if (tiles[thread].length < Lanes.PAD + sweep.tileLength()) {
      tiles[thread] = new double[Lanes.PAD + sweep.tileLength()];
    }
    return tiles[thread];
  }
}
