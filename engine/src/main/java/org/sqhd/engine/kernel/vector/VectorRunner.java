package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.LANES;

import java.util.function.DoubleBinaryOperator;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.RowProgram;
import org.sqhd.engine.kernel.row.RowProgram.Instruction;
import org.sqhd.engine.kernel.row.Slot;

/**
 * Runs a program in lanes, over blocks of sites whose registers fit the first-level cache. It
 * begins with a loop for each instruction, and turns to {@link FusedSegments} once it has done
 * enough work to pay for compiling them. Both round alike.
 */
final class VectorRunner implements RowProgram.Runner {
  private static final int CACHED_DOUBLES = 3 << 10;
  private static final int LEAST_SITES = 16;
  private static final int MOST_SITES = 64;

  /** Compiling an instruction takes about as long as running it on this many sites. */
  static final long WORTH_FUSING = 2_000_000;

  /** What starting a loop costs, in sites. */
  private static final int START = 12;

  private final RowProgram program;
  private final int block;

  /** From one register to the next: a cache line more than it needs, against aliasing. */
  private final int pitch;

  private final double[] registers;
  private Segment[] segments;
  private long untilFused;

  VectorRunner(RowProgram program, long untilFused) {
    this.program = program;
    this.untilFused = untilFused;
    block =
        Math.max(
            LEAST_SITES,
            Math.min(MOST_SITES, (CACHED_DOUBLES / (program.registers() * LANES)) & -8));
    pitch = block * LANES + Lanes.MOST;
    registers = new double[Lanes.PAD + program.registers() * pitch];
    segments = program.code().stream().map(this::segment).toArray(Segment[]::new);
  }

  @Override
  public int run(double[][] arrays, double[] uniforms, int from, int to) {
    if (untilFused >= 0) {
      untilFused -= to - from + START;
      if (untilFused < 0) {
        segments = FusedSegments.of(program, pitch, this::segment);
      }
    }
    int flagged = 0;
    for (int first = from; first < to; first += block) {
      int sites = Math.min(block, to - first);
      for (Segment segment : segments) {
        flagged |= segment.run(arrays, uniforms, registers, first, sites);
      }
    }
    return flagged;
  }

  /** A class for each operation, so that C2 compiles each loop alone: see {@link Simd}. */
  private Segment segment(Instruction i) {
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
        yield (arrays, u, r, first, n) ->
            RowOperations.copy(r, a, LANES, arrays[s.array()], s.at(first), s.stride(), n * LANES);
      }
      case BROADCAST -> {
        Slot s = program.slots().get(i.a());
        yield (arrays, u, r, first, n) ->
            RowOperations.broadcast(arrays[s.array()], s.at(first), s.stride(), r, out, n * LANES);
      }
      case UNIFORM ->
          (arrays, u, r, first, n) -> RowOperations.broadcast(u, i.a(), 0, r, out, n * LANES);
      case REQUIRE -> (arrays, u, r, first, n) -> RowOperations.above(r, a, b, n * LANES);
      case NEGATE -> (arrays, u, r, first, n) -> RowOperations.scale(r, out, a, -1, n * LANES);
      case SCALE -> (arrays, u, r, first, n) -> RowOperations.scale(r, out, a, u[i.b()], n * LANES);
      case ADD -> (arrays, u, r, first, n) -> RowOperations.scaleAdd(r, out, b, 1, a, n * LANES);
      case SUBTRACT ->
          (arrays, u, r, first, n) -> RowOperations.scaleAdd(r, out, b, -1, a, n * LANES);
      case SCALE_ADD ->
          (arrays, u, r, first, n) -> RowOperations.scaleAdd(r, out, a, u[i.c()], b, n * LANES);
      case MULTIPLY -> (arrays, u, r, first, n) -> RowOperations.multiply(r, out, a, b, n * LANES);
      case MULTIPLY_ADD ->
          (arrays, u, r, first, n) -> RowOperations.multiplyAdd(r, out, a, b, 1, c, n * LANES);
      case MULTIPLY_SUBTRACT ->
          (arrays, u, r, first, n) -> RowOperations.multiplyAdd(r, out, a, b, -1, c, n * LANES);
      case DIVIDE -> (arrays, u, r, first, n) -> RowOperations.divide(r, out, a, b, n * LANES);
      case SQRT -> (arrays, u, r, first, n) -> RowOperations.sqrt(r, out, a, n * LANES);
      case SIGN -> (arrays, u, r, first, n) -> RowOperations.sign(r, out, a, n * LANES);
      case EXP -> (arrays, u, r, first, n) -> RowFunctions.exp(r, out, a, n * LANES);
      case COS_SIN -> (arrays, u, r, first, n) -> RowFunctions.cosSin(r, out, b, a, n * LANES);
      case FUNCTION -> {
        DoubleBinaryOperator function = program.functions().get(i.c());
        yield (arrays, u, r, first, n) -> {
          for (int k = 0; k < n * LANES; k++) {
            r[out + k] = function.applyAsDouble(r[a + k], r[b + k]);
          }
          return 0;
        };
      }
    };
  }
}
