package org.sqhd.engine.kernel.row;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntUnaryOperator;

/**
 * Straight-line code on registers that each hold a number for every site and lane of a block.
 *
 * @param code its stores come last
 * @param slots and {@code functions} are what instructions refer to by number
 * @param steady the arrays that hold the same numbers whenever it runs
 */
public record RowProgram(
    List<Instruction> code,
    int registers,
    List<Slot> slots,
    List<DoubleBinaryOperator> functions,
    Set<Integer> steady) {

  public RowProgram(
      List<Instruction> code,
      int registers,
      List<Slot> slots,
      List<DoubleBinaryOperator> functions) {
    this(code, registers, slots, functions, Set.of());
  }

  /** Operands are registers, unless the operation says otherwise; those it lacks are 0. */
  public record Instruction(Operation operation, int out, int a, int b, int c) {
    /** The registers that it reads. */
    public int[] reads() {
      return Arrays.copyOf(new int[] {a, b, c}, operation.reads);
    }

    public int[] writes() {
      return switch (operation) {
        case STORE, REQUIRE, GUARD -> new int[0];
        case COS_SIN -> new int[] {out, b};
        default -> new int[] {out};
      };
    }

    /** With other numbers for the registers that it reads, and then for those that it writes. */
    public Instruction renamed(IntUnaryOperator read, IntUnaryOperator written) {
      int[] operands = {a, b, c};
      for (int k = 0; k < operation.reads; k++) {
        operands[k] = read.applyAsInt(operands[k]);
      }
      int result = writes().length == 0 ? 0 : written.applyAsInt(out);
      int second = operation == Operation.COS_SIN ? written.applyAsInt(b) : operands[1];
      return new Instruction(operation, result, operands[0], second, operands[2]);
    }
  }

  /** What an instruction writes to its register {@code out}. */
  public enum Operation {
    /** Slot a, which has a number for each lane. */
    LOAD(0),
    /** Slot a, which has one number for all lanes. */
    BROADCAST(0),
    /** The uniform number a. */
    UNIFORM(0),
    /** Nothing: a goes to slot b, or is added to it if that is a sum. */
    STORE(1),
    /** Nothing: a lane is flagged unless a ≤ b. */
    REQUIRE(2),
    /** b where a ≤ 0, and c elsewhere. */
    SELECT(3),
    /** Nothing: the site is given up unless a ≤ 0. Only a {@link LoopPlan} has it. */
    GUARD(1),
    NEGATE(1),
    ADD(2),
    SUBTRACT(2),
    MULTIPLY(2),
    /** a times the uniform number b. */
    SCALE(1),
    /** ab + c. */
    MULTIPLY_ADD(3),
    /** b plus a times the uniform number c. */
    SCALE_ADD(2),
    DIVIDE(2),
    SQRT(1),
    SIGN(1),
    EXP(1),
    /** cos a; sin a goes to register b. */
    COS_SIN(1),
    /** Function c of a and b. */
    FUNCTION(2);

    /** How many of a, b and c are registers that it reads. */
    final int reads;

    Operation(int reads) {
      this.reads = reads;
    }
  }

  /** A kernel's means of running a program. Not for use by two threads at once. */
  @FunctionalInterface
  public interface Runner {
    /**
     * Runs it on the sites from {@code from} up to {@code to}, and returns a bit for each lane that
     * was flagged.
     */
    int run(double[][] arrays, double[] uniforms, int from, int to);
  }
}
