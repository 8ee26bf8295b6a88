package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.LANES;

import java.util.function.DoubleBinaryOperator;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.RowProgram;
import org.sqhd.engine.kernel.row.RowProgram.Instruction;
import org.sqhd.engine.kernel.row.Slot;

/**
 * Interprets a program in lanes, over blocks of sites whose registers fit the first-level cache.
 */
final class VectorRunner implements RowProgram.Runner {
  private static final int CACHED_DOUBLES = 3 << 10;
  private static final int LEAST_SITES = 16;
  private static final int MOST_SITES = 64;

  private final Instruction[] code;
  private final Slot[] slots;
  private final DoubleBinaryOperator[] functions;
  private final int block;

  /** From one register to the next: a cache line more than it needs, against aliasing. */
  private final int pitch;

  private final double[] registers;

  VectorRunner(RowProgram program) {
    code = program.code().toArray(Instruction[]::new);
    slots = program.slots().toArray(Slot[]::new);
    functions = program.functions().toArray(DoubleBinaryOperator[]::new);
    block =
        Math.max(
            LEAST_SITES, Math.min(MOST_SITES, CACHED_DOUBLES / (program.registers() * LANES) & -8));
    pitch = block * LANES + Lanes.MOST;
    registers = new double[Lanes.PAD + program.registers() * pitch];
  }

  @Override
  public int run(double[][] arrays, double[] uniforms, int from, int to) {
    int flagged = 0;
    for (int first = from; first < to; first += block) {
      int n = Math.min(block, to - first) * LANES;
      for (Instruction instruction : code) {
        flagged |= execute(instruction, arrays, uniforms, first, n);
      }
    }
    return flagged;
  }

  private int execute(Instruction i, double[][] arrays, double[] uniforms, int first, int n) {
    double[] r = registers;
    int out = Lanes.PAD + i.out() * pitch;
    int a = Lanes.PAD + i.a() * pitch;
    int b = Lanes.PAD + i.b() * pitch;
    int c = Lanes.PAD + i.c() * pitch;
    switch (i.operation()) {
      case LOAD -> {
        Slot slot = slots[i.a()];
        RowOperations.copy(
            arrays[slot.array()],
            slot.base() + first * slot.stride(),
            slot.stride(),
            r,
            out,
            LANES,
            n);
      }
      case STORE -> {
        Slot slot = slots[i.b()];
        RowOperations.copy(
            r,
            a,
            LANES,
            arrays[slot.array()],
            slot.base() + first * slot.stride(),
            slot.stride(),
            n);
      }
      case BROADCAST -> {
        Slot slot = slots[i.a()];
        RowOperations.broadcast(
            arrays[slot.array()], slot.base() + first * slot.stride(), slot.stride(), r, out, n);
      }
      case UNIFORM -> RowOperations.broadcast(uniforms, i.a(), 0, r, out, n);
      case REQUIRE -> {
        return RowOperations.above(r, a, b, n);
      }
      case NEGATE -> RowOperations.scale(r, out, a, -1, n);
      case SCALE -> RowOperations.scale(r, out, a, uniforms[i.b()], n);
      case ADD -> RowOperations.scaleAdd(r, out, b, 1, a, n);
      case SUBTRACT -> RowOperations.scaleAdd(r, out, b, -1, a, n);
      case SCALE_ADD -> RowOperations.scaleAdd(r, out, a, uniforms[i.c()], b, n);
      case MULTIPLY -> RowOperations.multiply(r, out, a, b, n);
      case MULTIPLY_ADD -> RowOperations.multiplyAdd(r, out, a, b, 1, c, n);
      case MULTIPLY_SUBTRACT -> RowOperations.multiplyAdd(r, out, a, b, -1, c, n);
      case DIVIDE -> RowOperations.divide(r, out, a, b, n);
      case SQRT -> RowOperations.sqrt(r, out, a, n);
      case SIGN -> RowOperations.sign(r, out, a, n);
      case EXP -> RowFunctions.exp(r, out, a, n);
      case COS_SIN -> RowFunctions.cosSin(r, out, b, a, n);
      case FUNCTION -> {
        for (int k = 0; k < n; k++) {
          r[out + k] = functions[i.c()].applyAsDouble(r[a + k], r[b + k]);
        }
      }
    }
    return 0;
  }
}
