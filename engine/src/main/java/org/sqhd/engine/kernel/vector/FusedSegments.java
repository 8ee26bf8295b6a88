package org.sqhd.engine.kernel.vector;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.sqhd.engine.kernel.vector.Simd.LANES;

import java.lang.invoke.MethodHandles;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.Vector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorOperators;
import jdk.incubator.vector.VectorSpecies;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.sqhd.engine.kernel.FloatTwins;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.LoopPlan;
import org.sqhd.engine.kernel.row.LoopPlan.Loop;
import org.sqhd.engine.kernel.row.RowProgram.Instruction;
import org.sqhd.engine.kernel.row.Slot;
import org.sqhd.engine.lattice.Lattice;

/**
 * Writes a loop of a {@link LoopPlan} as a class of its own, so that its intermediate results stay
 * in the processor's registers. Functions within it are the series of {@link RowFunctions}.
 */
final class FusedSegments {
  /** Workers, stages and scans share the classes, as no number of the model is written into one. */
  private static final Map<Key, Segment> KNOWN = new ConcurrentHashMap<>();

  /** Which {@link Taylor} series a loop takes, and the operations of one. */
  enum Series {
    SHORT(10),
    LONG(18);

    final int operations;

    Series(int operations) {
      this.operations = operations;
    }
  }

  private record Key(Loop loop, Series series, List<Slot> slots, int pitch) {}

  private FusedSegments() {}

  static Segment of(Loop loop, Series series, List<Slot> slots, int pitch) {
    return KNOWN.computeIfAbsent(
        new Key(loop, series, slots, pitch), key -> new Writer(key).define());
  }

  private static final class Writer {
    private static final String VECTOR = Type.getInternalName(DoubleVector.class);
    private static final String RESULT = Type.getDescriptor(DoubleVector.class);
    private static final String OPERAND = Type.getDescriptor(Vector.class);
    private static final String MASK = Type.getInternalName(VectorMask.class);
    private static final String SPECIES = Type.getDescriptor(VectorSpecies.class);

    // The method's local variables: its arguments, the loop's counter, and then the rest.
    private static final int ARRAYS = 1;
    private static final int UNIFORMS = 2;
    private static final int ROWS = 3;
    private static final int FIRST = 4;
    private static final int SITES = 5;
    private static final int COUNTER = 6;

    private static final int SQUARE = 7;
    private static final int TAIL = 8;
    private static final int PASSED = 9;

    private final Loop loop;
    private final boolean longSeries;
    private final List<Slot> slots;
    private final int pitch;
    private final Label done = new Label();
    private final ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    private final MethodVisitor method;
    private final Map<Integer, Integer> arrayLocals = new HashMap<>();
    private final Map<Integer, Integer> registerLocals = new HashMap<>();
    private final Map<Slot, Integer> sumLocals = new LinkedHashMap<>();
    private int locals = PASSED + 1;

    /** Whether there are checks that no jump has yet followed. */
    private boolean checking;

    Writer(Key key) {
      loop = key.loop;
      longSeries = key.series == Series.LONG;
      slots = key.slots;
      pitch = key.pitch;
      String[] interfaces = {Type.getInternalName(Segment.class)};
      type.visit(
          Opcodes.V17, ACC_FINAL, interfaces[0] + "Loop", null, "java/lang/Object", interfaces);
      MethodVisitor constructor = type.visitMethod(ACC_PUBLIC, "<init>", "()V", null, null);
      constructor.visitVarInsn(ALOAD, 0);
      constructor.visitMethodInsn(
          Opcodes.INVOKESPECIAL, "java/lang/Object", "<init>", "()V", false);
      constructor.visitInsn(Opcodes.RETURN);
      constructor.visitMaxs(0, 0);
      method = type.visitMethod(ACC_PUBLIC, "run", "([[D[D[DII)I", null, null);
    }

    Segment define() {
      loop.code().stream()
          .flatMap(i -> slot(i).stream())
          .map(Slot::array)
          .distinct()
          .forEach(this::fetchArray);
      loop.code().stream()
          .flatMap(i -> slot(i).stream())
          .filter(Slot::summed)
          .forEach(this::fetchSum);
      Label top = new Label();
      method.visitInsn(Opcodes.ICONST_0);
      method.visitVarInsn(Opcodes.ISTORE, COUNTER);
      method.visitLabel(top);
      method.visitVarInsn(ILOAD, COUNTER);
      method.visitVarInsn(ILOAD, SITES);
      method.visitJumpInsn(Opcodes.IF_ICMPGE, done);
      loop.code().forEach(this::write);
      leaveUnlessPassed();
      loop.outputs().forEach((result, row) -> store(() -> push(result), () -> address(row)));
      method.visitIincInsn(COUNTER, 1);
      method.visitJumpInsn(Opcodes.GOTO, top);
      method.visitLabel(done);
      sumLocals.keySet().forEach(slot -> store(() -> pushSum(slot), () -> addressOfSum(slot)));
      method.visitVarInsn(ILOAD, SITES);
      method.visitVarInsn(ILOAD, COUNTER);
      method.visitInsn(Opcodes.ISUB);
      method.visitInsn(Opcodes.IRETURN);
      method.visitMaxs(0, 0);
      byte[] code = Simd.SINGLE ? FloatTwins.twin(type.toByteArray()) : type.toByteArray();
      try {
        Class<?> defined = MethodHandles.lookup().defineHiddenClass(code, true).lookupClass();
        return defined.asSubclass(Segment.class).getDeclaredConstructor().newInstance();
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("a generated loop could not be loaded", e);
      }
    }

    private Optional<Slot> slot(Instruction i) {
      return switch (i.operation()) {
        case LOAD, BROADCAST -> Optional.of(slots.get(i.a()));
        case STORE -> Optional.of(slots.get(i.b()));
        default -> Optional.empty();
      };
    }

    private void fetchArray(int array) {
      method.visitVarInsn(ALOAD, ARRAYS);
      method.visitLdcInsn(array);
      method.visitInsn(Opcodes.AALOAD);
      method.visitVarInsn(ASTORE, locals);
      arrayLocals.put(array, locals++);
    }

    private void write(Instruction i) {
      switch (i.operation()) {
        case LOAD -> load(() -> address(slot(i).orElseThrow(), true));
        case BROADCAST -> broadcast(() -> address(slot(i).orElseThrow(), false));
        case UNIFORM -> uniform(i.a());
        case STORE -> {
          leaveUnlessPassed();
          Slot slot = slot(i).orElseThrow();
          if (slot.summed()) {
            call("add", () -> push(i.a()), () -> pushSum(slot));
            method.visitVarInsn(ASTORE, sumLocals.getOrDefault(slot, 0));
          } else {
            store(() -> push(i.a()), () -> address(slot, true));
          }
        }
        case REQUIRE -> check(() -> push(i.a()), () -> push(i.b()));
        case GUARD -> check(() -> push(i.a()), () -> constant("ZERO"));
        case EXP -> {
          checkSquare(i.a());
          call("fma", () -> series("EXP_", 5, 1), () -> push(i.a()), () -> series("EXP_", 6, 0));
        }
        case COS_SIN -> {
          checkSquare(i.a());
          call(
              "fma",
              () -> series("SIN_", 5, 3),
              () -> call("mul", this::square, () -> push(i.a())),
              () -> push(i.a()));
          series("COS_", 6, 0);
        }
        case NEGATE -> call("neg", () -> push(i.a()));
        case SQRT -> call("sqrt", () -> push(i.a()));
        case ADD -> call("add", () -> push(i.a()), () -> push(i.b()));
        case SUBTRACT -> call("sub", () -> push(i.a()), () -> push(i.b()));
        case MULTIPLY -> call("mul", () -> push(i.a()), () -> push(i.b()));
        case DIVIDE -> call("div", () -> push(i.a()), () -> push(i.b()));
        case SCALE -> call("mul", () -> push(i.a()), () -> uniform(i.b()));
        case SCALE_ADD -> call("fma", () -> push(i.a()), () -> uniform(i.c()), () -> push(i.b()));
        case MULTIPLY_ADD -> call("fma", () -> push(i.a()), () -> push(i.b()), () -> push(i.c()));
        default -> throw new IllegalArgumentException(i.operation() + " has a loop of its own");
      }
      Arrays.stream(i.writes()).forEach(this::pop);
    }

    /** Finds the square of a function's argument, and checks it against the series' range. */
    private void checkSquare(int argument) {
      if (Simd.SINGLE) {
        call("fma", () -> push(argument), () -> push(argument), () -> constant("TINY"));
      } else {
        call("mul", () -> push(argument), () -> push(argument));
      }
      method.visitVarInsn(ASTORE, SQUARE);
      if (longSeries) {
        check(this::square, () -> constant(TaylorTail.class, "LONG_SQUARED"));
        square();
        constant("ZERO");
        atMost(this::square, () -> constant("SHORT_SQUARED"));
        method.visitMethodInsn(
            INVOKEVIRTUAL, VECTOR, "blend", "(" + OPERAND + "L" + MASK + ";)" + RESULT, false);
        method.visitVarInsn(ASTORE, TAIL);
      } else {
        check(this::square, () -> constant("SHORT_SQUARED"));
      }
    }

    private void square() {
      method.visitVarInsn(ALOAD, SQUARE);
    }

    /**
     * Every other term of a function's series, by Horner's rule in that square.
     *
     * @param highest the power at which the short series ends; the long one has three more terms
     */
    private void series(String function, int highest, int lowest) {
      int first = longSeries ? highest + 6 : highest;
      for (int power = first; power >= lowest; power -= 2) {
        if (power < first) {
          method.visitVarInsn(ALOAD, power == highest ? TAIL : SQUARE);
        }
        constant(
            power > highest ? TaylorTail.class : Taylor.class,
            power < 2 ? "ONE" : function + power);
        if (power < first) {
          invoke("fma", 2);
        }
      }
    }

    private void constant(String name) {
      constant(Taylor.class, name);
    }

    private void constant(Class<?> owner, String name) {
      method.visitFieldInsn(Opcodes.GETSTATIC, Type.getInternalName(owner), name, RESULT);
    }

    private void atMost(Runnable value, Runnable limit) {
      String comparison = Type.getDescriptor(VectorOperators.Comparison.class);
      value.run();
      method.visitFieldInsn(
          Opcodes.GETSTATIC, Type.getInternalName(VectorOperators.class), "LE", comparison);
      limit.run();
      method.visitMethodInsn(
          INVOKEVIRTUAL, VECTOR, "compare", "(" + comparison + OPERAND + ")L" + MASK + ";", false);
    }

    /** Notes the lanes in which a value is at most its limit. One jump serves all such checks. */
    private void check(Runnable value, Runnable limit) {
      String mask = Type.getDescriptor(VectorMask.class);
      atMost(value, limit);
      if (checking) {
        method.visitVarInsn(ALOAD, PASSED);
        method.visitMethodInsn(INVOKEVIRTUAL, MASK, "and", "(" + mask + ")" + mask, false);
      }
      method.visitVarInsn(ASTORE, PASSED);
      checking = true;
    }

    private void leaveUnlessPassed() {
      if (checking) {
        method.visitVarInsn(ALOAD, PASSED);
        method.visitMethodInsn(INVOKEVIRTUAL, MASK, "allTrue", "()Z", false);
        method.visitJumpInsn(Opcodes.IFEQ, done);
        checking = false;
      }
    }

    private void call(String name, Runnable... operands) {
      Arrays.stream(operands).forEach(Runnable::run);
      invoke(name, operands.length - 1);
    }

    private void invoke(String name, int arguments) {
      method.visitMethodInsn(
          INVOKEVIRTUAL, VECTOR, name, "(" + OPERAND.repeat(arguments) + ")" + RESULT, false);
    }

    private void push(int register) {
      if (!registerLocals.containsKey(register)) {
        load(() -> address(loop.inputs().getOrDefault(register, 0)));
        pop(register);
      }
      method.visitVarInsn(ALOAD, registerLocals.getOrDefault(register, 0));
    }

    private void pop(int register) {
      method.visitVarInsn(ASTORE, registerLocals.computeIfAbsent(register, r -> locals++));
    }

    private void store(Runnable value, Runnable address) {
      value.run();
      address.run();
      method.visitMethodInsn(INVOKEVIRTUAL, VECTOR, "intoArray", "([DI)V", false);
    }

    private void load(Runnable address) {
      species();
      address.run();
      method.visitMethodInsn(
          Opcodes.INVOKESTATIC, VECTOR, "fromArray", "(" + SPECIES + "[DI)" + RESULT, false);
    }

    private void uniform(int index) {
      load(
          () -> {
            method.visitVarInsn(ALOAD, UNIFORMS);
            method.visitLdcInsn(Segment.uniformAt(index));
          });
    }

    private void broadcast(Runnable address) {
      species();
      address.run();
      method.visitInsn(Opcodes.DALOAD);
      method.visitMethodInsn(
          Opcodes.INVOKESTATIC, VECTOR, "broadcast", "(" + SPECIES + "D)" + RESULT, false);
    }

    private void species() {
      method.visitFieldInsn(
          Opcodes.GETSTATIC, Type.getInternalName(Simd.class), "DOUBLES", SPECIES);
    }

    /** Pushes an array and an index. */
    private void address(int row) {
      method.visitVarInsn(ALOAD, ROWS);
      method.visitVarInsn(ILOAD, COUNTER);
      scaleAndAdd(LANES, Lanes.PAD + row * pitch, true);
    }

    /** A mask would keep C2 from taking a single number's range check out of the loop. */
    private void address(Slot slot, boolean ofVector) {
      method.visitVarInsn(ALOAD, arrayLocals.getOrDefault(slot.array(), 0));
      method.visitVarInsn(ILOAD, COUNTER);
      method.visitVarInsn(ILOAD, FIRST);
      method.visitInsn(Opcodes.IADD);
      scaleAndAdd(slot.stride(), slot.base(), ofVector);
    }

    /** That of the stretch in which all the sites lie. */
    private void addressOfSum(Slot slot) {
      method.visitVarInsn(ALOAD, arrayLocals.getOrDefault(slot.array(), 0));
      method.visitVarInsn(ILOAD, FIRST);
      method.visitLdcInsn(Slot.STRETCH);
      method.visitInsn(Opcodes.IDIV);
      scaleAndAdd(slot.stride(), slot.base(), false);
    }

    /** A sum stays in a register from site to site. */
    private void fetchSum(Slot slot) {
      load(() -> addressOfSum(slot));
      method.visitVarInsn(ASTORE, locals);
      sumLocals.put(slot, locals++);
    }

    /** Without its exact class, C2 would allocate a vector that passes from turn to turn. */
    private void pushSum(Slot slot) {
      method.visitFieldInsn(
          Opcodes.GETSTATIC, Type.getInternalName(Simd.class), "EXACT", "Ljava/lang/Class;");
      method.visitVarInsn(ALOAD, sumLocals.getOrDefault(slot, 0));
      method.visitMethodInsn(
          INVOKEVIRTUAL,
          "java/lang/Class",
          "cast",
          "(Ljava/lang/Object;)Ljava/lang/Object;",
          false);
      method.visitTypeInsn(Opcodes.CHECKCAST, VECTOR);
    }

    private void scaleAndAdd(int factor, int offset, boolean masked) {
      method.visitLdcInsn(factor);
      method.visitInsn(Opcodes.IMUL);
      if (masked && (long) factor * Lattice.MAX_SITES <= Tiles.INDEX + 1L) {
        method.visitLdcInsn(Tiles.INDEX);
        method.visitInsn(Opcodes.IAND);
      }
      method.visitLdcInsn(offset);
      method.visitInsn(Opcodes.IADD);
    }
  }
}
