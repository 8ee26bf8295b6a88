package org.sqhd.engine.kernel.row;

import java.util.Arrays;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.kernel.row.RowProgram.Instruction;

/** Interprets a program in one lane, a block of sites at a time. It fuses no product. */
public final class ScalarRunner implements RowProgram.Runner {
  /** No block spans two stretches of a sum. */
  private static final int BLOCK = Slot.STRETCH / 2;

  private final RowProgram program;
  private final Instruction[] code;
  private final double[][] registers;

  public ScalarRunner(RowProgram program) {
    this.program = program;
    code = program.code().toArray(Instruction[]::new);
    registers = new double[program.registers()][BLOCK];
  }

  @Override
  public int run(double[][] arrays, double[] uniforms, int from, int to) {
    boolean within = true;
    for (int first = from, n; first < to; first += n) {
      n = Math.min(BLOCK - first % BLOCK, to - first);
      for (Instruction i : code) {
        double[] out = registers[i.out()];
        switch (i.operation()) {
          case LOAD, BROADCAST -> load(program.slots().get(i.a()), arrays, first, out, n);
          case STORE -> store(program.slots().get(i.b()), arrays, first, registers[i.a()], n);
          case UNIFORM -> Arrays.fill(out, 0, n, uniforms[i.a()]);
          case REQUIRE -> within &= within(registers[i.a()], registers[i.b()], n);
          case NEGATE -> scale(out, registers[i.a()], -1, n);
          case SCALE -> scale(out, registers[i.a()], uniforms[i.b()], n);
          case ADD -> scaleAdd(out, registers[i.b()], 1, registers[i.a()], n);
          case SUBTRACT -> scaleAdd(out, registers[i.b()], -1, registers[i.a()], n);
          case SCALE_ADD -> scaleAdd(out, registers[i.a()], uniforms[i.c()], registers[i.b()], n);
          case MULTIPLY -> multiply(out, registers[i.a()], registers[i.b()], n);
          case MULTIPLY_ADD -> {
            multiply(out, registers[i.a()], registers[i.b()], n);
            scaleAdd(out, registers[i.c()], 1, out, n);
          }
          case COS_SIN -> {
            for (int k = 0; k < n; k++) {
              out[k] = FastMath.cos(registers[i.a()][k]);
              registers[i.b()][k] = FastMath.sin(registers[i.a()][k]);
            }
          }
          case DIVIDE, SQRT, SIGN, EXP, SELECT, FUNCTION -> each(i, out, n);
          case GUARD -> throw new IllegalArgumentException("only a plan has guards");
        }
      }
    }
    return within ? 0 : 1;
  }

  private void each(Instruction i, double[] out, int n) {
    double[] a = registers[i.a()];
    double[] b = registers[i.b()];
    for (int k = 0; k < n; k++) {
      out[k] =
          switch (i.operation()) {
            case DIVIDE -> a[k] / b[k];
            case SQRT -> Math.sqrt(a[k]);
            case SIGN -> Math.copySign(1, a[k]);
            case EXP -> FastMath.exp(a[k]);
            case SELECT -> a[k] <= 0 ? b[k] : registers[i.c()][k];
            default -> program.functions().get(i.c()).applyAsDouble(a[k], b[k]);
          };
    }
  }

  private static void load(Slot slot, double[][] arrays, int first, double[] out, int n) {
    double[] array = arrays[slot.array()];
    if (slot.stride() == 0) {
      Arrays.fill(out, 0, n, array[slot.base()]);
      return;
    }
    for (int k = 0, at = slot.at(first); k < n; k++, at += slot.stride()) {
      out[k] = array[at];
    }
  }

  private static void store(Slot slot, double[][] arrays, int first, double[] a, int n) {
    double[] array = arrays[slot.array()];
    if (slot.summed()) {
      array[slot.at(first)] += sum(a, n);
      return;
    }
    for (int k = 0, at = slot.at(first); k < n; k++, at += slot.stride()) {
      array[at] = a[k];
    }
  }

  /** In four strands, so that one addition need not wait for the last. */
  private static double sum(double[] a, int n) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int k = 0;
    for (; k + 4 <= n; k += 4) {
      first += a[k];
      second += a[k + 1];
      third += a[k + 2];
      fourth += a[k + 3];
    }
    for (; k < n; k++) {
      first += a[k];
    }
    return (first + second) + (third + fourth);
  }

  private static boolean within(double[] a, double[] b, int n) {
    boolean within = true;
    for (int k = 0; k < n; k++) {
      within &= a[k] <= b[k];
    }
    return within;
  }

  private static void scale(double[] out, double[] a, double factor, int n) {
    for (int k = 0; k < n; k++) {
      out[k] = factor * a[k];
    }
  }

  private static void scaleAdd(double[] out, double[] a, double factor, double[] b, int n) {
    for (int k = 0; k < n; k++) {
      out[k] = factor * a[k] + b[k];
    }
  }

  private static void multiply(double[] out, double[] a, double[] b, int n) {
    for (int k = 0; k < n; k++) {
      out[k] = a[k] * b[k];
    }
  }
}
