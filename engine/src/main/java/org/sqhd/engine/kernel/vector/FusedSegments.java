package org.sqhd.engine.kernel.vector;

import static org.objectweb.asm.Opcodes.ACC_FINAL;
import static org.objectweb.asm.Opcodes.ACC_PUBLIC;
import static org.objectweb.asm.Opcodes.ALOAD;
import static org.objectweb.asm.Opcodes.ASTORE;
import static org.objectweb.asm.Opcodes.ILOAD;
import static org.objectweb.asm.Opcodes.INVOKEVIRTUAL;
import static org.sqhd.engine.kernel.vector.Simd.LANES;

import java.lang.invoke.MethodHandles;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.Vector;
import jdk.incubator.vector.VectorSpecies;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.RowProgram;
import org.sqhd.engine.kernel.row.RowProgram.Instruction;
import org.sqhd.engine.kernel.row.RowProgram.Operation;
import org.sqhd.engine.kernel.row.Slot;
import org.sqhd.engine.lattice.Lattice;

/**
 * Writes each run of plain arithmetic in a program as one loop, in a class of its own, so that its
 * intermediate results stay in the processor's registers.
 */
final class FusedSegments {
  /** In a longer method C2 stops inlining, and allocates the vectors. */
  private static final int MOST_INSTRUCTIONS = 48;

  private static final Set<Operation> ALONE =
      EnumSet.of(
          Operation.REQUIRE, Operation.SIGN, Operation.EXP, Operation.COS_SIN, Operation.FUNCTION);

  /** Workers, stages and scans share the classes, as no number of the model is written into one. */
  private static final Map<Loop, Segment> KNOWN = new ConcurrentHashMap<>();

  /** {@code kept} are the registers that later instructions read. */
  private record Loop(List<Instruction> code, List<Slot> slots, BitSet kept, int pitch) {}

  private FusedSegments() {}

  static Segment[] of(RowProgram program, int pitch, Function<Instruction, Segment> alone) {
    List<Instruction> code = program.code();
    Deque<Segment> segments = new ArrayDeque<>();
    BitSet live = new BitSet();
    for (int end = code.size(); end > 0; ) {
      int start = end;
      while (start > 0 && !ALONE.contains(code.get(start - 1).operation())) {
        start--;
      }
      boolean single = start == end;
      int loops = (end - start - 1) / MOST_INSTRUCTIONS + 1;
      start = single ? end - 1 : end - (end - start) / loops;
      segments.addFirst(
          single
              ? alone.apply(code.get(start))
              : KNOWN.computeIfAbsent(
                  new Loop(
                      List.copyOf(code.subList(start, end)),
                      program.slots(),
                      (BitSet) live.clone(),
                      pitch),
                  loop -> new Writer(loop).define()));
      for (; end > start; end--) {
        Arrays.stream(code.get(end - 1).writes()).forEach(live::clear);
        Arrays.stream(code.get(end - 1).reads()).forEach(live::set);
      }
    }
    return segments.toArray(Segment[]::new);
  }

  private static final class Writer {
    private static final String VECTOR = Type.getInternalName(DoubleVector.class);
    private static final String RESULT = Type.getDescriptor(DoubleVector.class);
    private static final String OPERAND = Type.getDescriptor(Vector.class);
    private static final String SPECIES = Type.getDescriptor(VectorSpecies.class);

    // The method's local variables: its arguments, the loop's counter, and then the rest.
    private static final int ARRAYS = 1;
    private static final int UNIFORMS = 2;
    private static final int REGISTERS = 3;
    private static final int FIRST = 4;
    private static final int SITES = 5;
    private static final int COUNTER = 6;

    private final Loop loop;
    private final ClassWriter type = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
    private final MethodVisitor method;
    private final Map<Integer, Integer> arrayLocals = new HashMap<>();
    private final Map<Integer, Integer> registerLocals = new HashMap<>();
    private int locals = COUNTER + 1;

    Writer(Loop loop) {
      this.loop = loop;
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
      loop.code.stream()
          .flatMap(i -> slot(i).stream())
          .map(Slot::array)
          .distinct()
          .forEach(this::fetchArray);
      Label top = new Label();
      Label done = new Label();
      method.visitInsn(Opcodes.ICONST_0);
      method.visitVarInsn(Opcodes.ISTORE, COUNTER);
      method.visitLabel(top);
      method.visitVarInsn(ILOAD, COUNTER);
      method.visitVarInsn(ILOAD, SITES);
      method.visitJumpInsn(Opcodes.IF_ICMPGE, done);
      loop.code.forEach(this::write);
      loop.code.stream()
          .flatMapToInt(i -> Arrays.stream(i.writes()))
          .distinct()
          .filter(loop.kept::get)
          .forEach(this::keep);
      method.visitIincInsn(COUNTER, 1);
      method.visitJumpInsn(Opcodes.GOTO, top);
      method.visitLabel(done);
      method.visitInsn(Opcodes.ICONST_0);
      method.visitInsn(Opcodes.IRETURN);
      method.visitMaxs(0, 0);
      try {
        Class<?> defined =
            MethodHandles.lookup().defineHiddenClass(type.toByteArray(), true).lookupClass();
        return defined.asSubclass(Segment.class).getDeclaredConstructor().newInstance();
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("a generated loop could not be loaded", e);
      }
    }

    private Optional<Slot> slot(Instruction i) {
      return switch (i.operation()) {
        case LOAD, BROADCAST -> Optional.of(loop.slots.get(i.a()));
        case STORE -> Optional.of(loop.slots.get(i.b()));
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
        case LOAD -> load(() -> address(slot(i).orElseThrow()));
        case BROADCAST -> broadcast(() -> address(slot(i).orElseThrow()));
        case UNIFORM -> uniform(i.a());
        case STORE -> store(i.a(), () -> address(slot(i).orElseThrow()));
        case NEGATE -> call("neg", () -> push(i.a()));
        case SQRT -> call("sqrt", () -> push(i.a()));
        case ADD -> call("add", () -> push(i.a()), () -> push(i.b()));
        case SUBTRACT -> call("sub", () -> push(i.a()), () -> push(i.b()));
        case MULTIPLY -> call("mul", () -> push(i.a()), () -> push(i.b()));
        case DIVIDE -> call("div", () -> push(i.a()), () -> push(i.b()));
        case SCALE -> call("mul", () -> push(i.a()), () -> uniform(i.b()));
        case SCALE_ADD -> call("fma", () -> push(i.a()), () -> uniform(i.c()), () -> push(i.b()));
        case MULTIPLY_ADD -> call("fma", () -> push(i.a()), () -> push(i.b()), () -> push(i.c()));
        case MULTIPLY_SUBTRACT ->
            call("fma", () -> push(i.a()), () -> push(i.b()), () -> call("neg", () -> push(i.c())));
        default -> throw new IllegalArgumentException(i.operation() + " has a loop of its own");
      }
      Arrays.stream(i.writes()).forEach(this::pop);
    }

    private void call(String name, Runnable... operands) {
      Arrays.stream(operands).forEach(Runnable::run);
      method.visitMethodInsn(
          INVOKEVIRTUAL,
          VECTOR,
          name,
          "(" + OPERAND.repeat(operands.length - 1) + ")" + RESULT,
          false);
    }

    private void push(int register) {
      if (!registerLocals.containsKey(register)) {
        load(() -> address(register));
        pop(register);
      }
      method.visitVarInsn(ALOAD, registerLocals.getOrDefault(register, 0));
    }

    private void pop(int register) {
      method.visitVarInsn(ASTORE, registerLocals.computeIfAbsent(register, r -> locals++));
    }

    private void keep(int register) {
      store(register, () -> address(register));
    }

    private void store(int register, Runnable address) {
      push(register);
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
      broadcast(
          () -> {
            method.visitVarInsn(ALOAD, UNIFORMS);
            method.visitLdcInsn(index);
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
    private void address(int register) {
      method.visitVarInsn(ALOAD, REGISTERS);
      method.visitVarInsn(ILOAD, COUNTER);
      scaleAndAdd(LANES, Lanes.PAD + register * loop.pitch);
    }

    private void address(Slot slot) {
      method.visitVarInsn(ALOAD, arrayLocals.getOrDefault(slot.array(), 0));
      method.visitVarInsn(ILOAD, COUNTER);
      method.visitVarInsn(ILOAD, FIRST);
      method.visitInsn(Opcodes.IADD);
      scaleAndAdd(slot.stride(), slot.base());
    }

    private void scaleAndAdd(int factor, int offset) {
      method.visitLdcInsn(factor);
      method.visitInsn(Opcodes.IMUL);
      if ((long) factor * Lattice.MAX_SITES <= Tiles.INDEX + 1L) {
        method.visitLdcInsn(Tiles.INDEX);
        method.visitInsn(Opcodes.IAND);
      }
      method.visitLdcInsn(offset);
      method.visitInsn(Opcodes.IADD);
    }
  }
}
