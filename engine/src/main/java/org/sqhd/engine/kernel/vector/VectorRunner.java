package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.LANES;

import java.util.Arrays;
import java.util.function.DoubleBinaryOperator;
import org.jspecify.annotations.Nullable;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.LoopPlan;
import org.sqhd.engine.kernel.row.RowProgram;
import org.sqhd.engine.kernel.row.RowProgram.Instruction;
import org.sqhd.engine.kernel.row.Slot;
import org.sqhd.engine.kernel.vector.FusedSegments.Series;

/**
 * Runs a program in lanes, over blocks of sites whose rows fit the first-level cache. Each site
 * goes to the first of these that can do it, and all round alike:
 *
 * <ol>
 *   <li>the {@link LoopPlan#usual} plan with the short series;
 *   <li>the same with the long ones;
 *   <li>the {@link LoopPlan#whole} plan, or at first a loop for each instruction.
 * </ol>
 *
 * A plan's {@link FusedSegments} are written once it has had enough work to pay for compiling them.
 */
final class VectorRunner implements RowProgram.Runner {
  private static final int CACHED_DOUBLES = 3 << 10;
  private static final int LEAST_SITES = 16;
  private static final int MOST_SITES = 64;

  /** Compiling an instruction takes about as long as running it on this many sites. */
  private static final long WORTH_FUSING = 2_000_000;

  /** With no more instructions, the fused loops compile as fast as those for each instruction. */
  private static final int SHORT_PROGRAM = 128;

  /** What starting a loop costs, in sites. */
  private static final int START = 12;

  /** The most blocks for which the usual plan is not tried, after it has failed again and again. */
  private static final int LONGEST_REST = 255;

  private final RowProgram program;
  private final boolean sums;
  private final long usualAfter;
  private final long wholeAfter;
  private double[] rows = new double[0];
  private double[] spread = new double[0];
  private final Attempt withShort = new Attempt(Series.SHORT);
  private final Attempt withLong = new Attempt(Series.LONG);
  private Loops whole;
  private boolean wholeIsFused;
  private long leftForWhole;

  /** Loops over blocks of at most that many sites. */
  private record Loops(Segment[] segments, int block) {}

  VectorRunner(RowProgram program) {
    this(program, program.code().size() <= SHORT_PROGRAM ? 0 : WORTH_FUSING, WORTH_FUSING);
  }

  /** It fuses each plan once there have been that many sites for it. */
  VectorRunner(RowProgram program, long usualAfter, long wholeAfter) {
    this.program = program;
    sums = program.slots().stream().anyMatch(Slot::summed);
    this.usualAfter = usualAfter;
    this.wholeAfter = wholeAfter;
    int block = reserve(program.registers());
    whole =
        new Loops(
            program.code().stream().map(i -> segment(i, pitch(block))).toArray(Segment[]::new),
            block);
  }

  /** Makes room for that many rows, and returns the sites of each. */
  private int reserve(int count) {
    int block =
        Math.max(
            LEAST_SITES,
            Math.min(MOST_SITES, (CACHED_DOUBLES / (Math.max(1, count) * LANES)) & -8));
    if (rows.length < Lanes.PAD + count * pitch(block)) {
      rows = new double[Lanes.PAD + count * pitch(block)];
    }
    return block;
  }

  /** From one row to the next: a cache line more than it needs, against aliasing. */
  private static int pitch(int block) {
    return block * LANES + Lanes.MOST;
  }

  private Loops fused(LoopPlan plan, Series series) {
    int block = reserve(plan.rows());
    return new Loops(
        plan.loops().stream()
            .map(
                loop ->
                    loop.alone()
                        ? segment(loop.onRows(), pitch(block))
                        : FusedSegments.of(loop, series, program.slots(), pitch(block)))
            .toArray(Segment[]::new),
        plan.rows() == 0 ? Integer.MAX_VALUE : block);
  }

  @Override
  public int run(double[][] arrays, double[] numbers, int from, int to) {
    double[] uniforms = spread(numbers);
    int flagged = 0;
    for (int first = withShort.run(arrays, uniforms, from, to); first < to; ) {
      int end = Math.min(to, first + MOST_SITES);
      first = withLong.run(arrays, uniforms, first, end);
      flagged |= first < end ? runWhole(arrays, uniforms, first, end) : 0;
      first = end < to ? withShort.run(arrays, uniforms, end, to) : to;
    }
    return flagged;
  }

  private int runWhole(double[][] arrays, double[] uniforms, int from, int to) {
    // Until the usual plan is written, nothing says that this one will be needed.
    leftForWhole += withShort.loops != null || usualAfter > wholeAfter ? to - from + START : 0;
    if (!wholeIsFused && leftForWhole > wholeAfter) {
      whole = fused(LoopPlan.whole(program), Series.SHORT);
      wholeIsFused = true;
    }
    int flagged = 0;
    for (int first = from; first < to; ) {
      int sites = block(whole, first, to);
      for (Segment segment : whole.segments) {
        flagged |= segment.run(arrays, uniforms, rows, first, sites);
      }
      first += sites;
    }
    return flagged;
  }

  /** The sites of the next block. With sums, it lies within one stretch. */
  private int block(Loops loops, int first, int to) {
    int sites = Math.min(loops.block, to - first);
    return sums ? Math.min(sites, Slot.STRETCH - first % Slot.STRETCH) : sites;
  }

  /** A whole vector of each uniform number, which an instruction can take straight from memory. */
  private double[] spread(double[] numbers) {
    if (spread.length == 0) {
      spread = new double[Segment.uniformAt(numbers.length)];
    }
    for (int i = 0; i < numbers.length; i++) {
      int at = Segment.uniformAt(i);
      double packed = Simd.pack(numbers[i]);
      if (Double.doubleToRawLongBits(spread[at]) != Double.doubleToRawLongBits(packed)) {
        Arrays.fill(spread, at, at + LANES, packed);
      }
    }
    return spread;
  }

  /** The usual plan with one kind of series. */
  private final class Attempt {
    private final Series series;
    private @Nullable Loops loops;
    private long offered;

    /** The calls until it tries again, and how many its next early failure will add. */
    private int resting;

    private int rest;

    Attempt(Series series) {
      this.series = series;
    }

    /** Returns the first site that it has not done. */
    int run(double[][] arrays, double[] uniforms, int from, int to) {
      if (loops == null) {
        prepare(Math.min(MOST_SITES, to - from));
      }
      if (loops == null || resting > 0) {
        resting = Math.max(0, resting - 1);
        return from;
      }
      for (int first = from; first < to; ) {
        int wanted = block(loops, first, to);
        int sites = wanted;
        for (Segment segment : loops.segments) {
          sites -= segment.run(arrays, uniforms, rows, first, sites);
        }
        first += sites;
        if (sites < wanted) {
          resting = first - from < LEAST_SITES ? rest : 0;
          rest = Math.min(LONGEST_REST, 2 * resting + 1);
          return first;
        }
      }
      rest = 0;
      return to;
    }

    /** The long series wait for the short ones to fail, and are of no use if there are none. */
    private void prepare(int sites) {
      offered += series == Series.SHORT || withShort.loops != null ? sites + START : 0;
      if (offered > usualAfter) {
        LoopPlan plan = LoopPlan.usual(program, series.operations);
        if (series == Series.SHORT || plan.hasSeries()) {
          loops = fused(plan, series);
        } else {
          offered = Long.MIN_VALUE;
        }
      }
    }
  }

  /** A class for each operation, so that C2 compiles each loop alone: see {@link Simd}. */
  private Segment segment(Instruction i, int pitch) {
    int out = Lanes.PAD + i.out() * pitch;
    int a = Lanes.PAD + i.a() * pitch;
    int b = Lanes.PAD + i.b() * pitch;
    int c = Lanes.PAD + i.c() * pitch;
    return switch (i.operation()) {
      case LOAD -> {
        Slot s = program.slots().get(i.a());
        yield (arrays, u, r, first, n) ->
            RowOperations.copy(
                arrays[s.array()], s.at(first), s.stride(), r, out, LANES, n * LANES);
      }
      case STORE -> {
        Slot s = program.slots().get(i.b());
        if (s.summed()) {
          yield (arrays, u, r, first, n) ->
              RowOperations.addTo(r, a, arrays[s.array()], s.at(first), n * LANES);
        }
        yield (arrays, u, r, first, n) ->
            RowOperations.copy(r, a, LANES, arrays[s.array()], s.at(first), s.stride(), n * LANES);
      }
      case BROADCAST -> {
        Slot s = program.slots().get(i.a());
        yield (arrays, u, r, first, n) ->
            RowOperations.broadcast(arrays[s.array()], s.at(first), s.stride(), r, out, n * LANES);
      }
      case UNIFORM ->
          (arrays, u, r, first, n) ->
              RowOperations.fill(r, out, Simd.get(u, Segment.uniformAt(i.a()), 0), n * LANES);
      case REQUIRE -> (arrays, u, r, first, n) -> RowOperations.above(r, a, b, n * LANES);
      case SELECT -> (arrays, u, r, first, n) -> RowOperations.select(r, out, a, b, c, n * LANES);
      case GUARD -> throw new IllegalArgumentException("a guard stands in a fused loop");
      case NEGATE -> (arrays, u, r, first, n) -> RowOperations.scale(r, out, a, -1, n * LANES);
      case SCALE ->
          (arrays, u, r, first, n) ->
              RowOperations.scale(r, out, a, Simd.get(u, Segment.uniformAt(i.b()), 0), n * LANES);
      case ADD -> (arrays, u, r, first, n) -> RowOperations.scaleAdd(r, out, b, 1, a, n * LANES);
      case SUBTRACT ->
          (arrays, u, r, first, n) -> RowOperations.scaleAdd(r, out, b, -1, a, n * LANES);
      case SCALE_ADD ->
          (arrays, u, r, first, n) ->
              RowOperations.scaleAdd(
                  r, out, a, Simd.get(u, Segment.uniformAt(i.c()), 0), b, n * LANES);
      case MULTIPLY -> (arrays, u, r, first, n) -> RowOperations.multiply(r, out, a, b, n * LANES);
      case MULTIPLY_ADD ->
          (arrays, u, r, first, n) -> RowOperations.multiplyAdd(r, out, a, b, c, n * LANES);
      case DIVIDE -> (arrays, u, r, first, n) -> RowOperations.divide(r, out, a, b, n * LANES);
      case SQRT -> (arrays, u, r, first, n) -> RowOperations.sqrt(r, out, a, n * LANES);
      case SIGN -> (arrays, u, r, first, n) -> RowOperations.sign(r, out, a, n * LANES);
      case EXP -> (arrays, u, r, first, n) -> RowFunctions.exp(r, out, a, n * LANES);
      case COS_SIN -> (arrays, u, r, first, n) -> RowFunctions.cosSin(r, out, b, a, n * LANES);
      case FUNCTION -> {
        DoubleBinaryOperator function = program.functions().get(i.c());
        yield (arrays, u, r, first, n) -> {
          for (int k = 0; k < n * Simd.WIDTH; k++) {
            Simd.set(r, out, k, function.applyAsDouble(Simd.get(r, a, k), Simd.get(r, b, k)));
          }
          return 0;
        };
      }
    };
  }
}
