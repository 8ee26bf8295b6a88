package org.sqhd.engine.scheme.flow;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.MatrixFilter;
import org.sqhd.engine.kernel.MatrixFilter.Entry;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.numerics.linalg.AffineMap;
import org.sqhd.engine.numerics.linalg.SmallExponential;
import org.sqhd.engine.scheme.stage.StageEquations;

/**
 * {@link ModeRates} R(k) and a {@link LinearPart} M together, where they mix the fields: a
 * spin-orbit coupling, a Rabi coupling of unlike dispersions, or squeezing, which ties ψ(k) to
 * ψ†(-k). Each mode has its own matrix exp((R(k) + M) Δt), and each field is transformed once. A
 * pump feeds the mode k = 0. Not for use by two threads at once.
 */
final class ModeMatrixFlow {
  /** Many modes have one matrix, and so many are remembered. */
  private static final int REMEMBERED = 1 << 16;

  /** A matrix as a key. */
  private record Generator(double[] entries) {
    @Override
    public boolean equals(Object other) {
      return other instanceof Generator that && Arrays.equals(entries, that.entries);
    }

    @Override
    public int hashCode() {
      return Arrays.hashCode(entries);
    }
  }

  private final StageEquations stage;
  private final ModeRates rates;
  private final int components;
  private final Lanes lanes;

  /** Each ψ, and with squeezing each ψ†. */
  private final int variables;

  private final SmallExponential exponential;

  /** M. */
  private final double[] coupling;

  private final double[] pump;

  /** Whether one variable comes to drive another, by [driven][driver]. */
  private final boolean[][] reaches;

  private final double[] matrix;

  /** By which a variable drives the field of a component. */
  private final List<Entry> entries;

  /** Each variable of one set of fields. */
  private final double[][] arrays;

  /** Each ψ† and then each φ†, if there is squeezing. */
  private final double[][] conjugates;

  private final double[] source;

  /** A fluctuation is not {@code pumped}. */
  ModeMatrixFlow(StageEquations stage, ModeRates rates, LinearPart linear, boolean pumped) {
    this.stage = stage;
    this.rates = rates;
    components = stage.model().size();
    lanes = stage.kernel().lanes();
    variables = (linear.squeezes() ? 2 : 1) * components;
    exponential = new SmallExponential(variables);
    coupling = new double[2 * variables * variables];
    matrix = new double[coupling.length];
    pump = new double[2 * variables];
    reaches = new boolean[variables][variables];
    for (int i = 0; i < variables; i++) {
      Complex source = pumped ? linear.pump(variable(i)) : Complex.ZERO;
      pump[2 * i] = source.getReal();
      pump[2 * i + 1] = source.getImaginary();
      for (int j = 0; j < variables; j++) {
        Complex rate = linear.rate(variable(i), variable(j));
        coupling[exponential.at(i, j)] = rate.getReal();
        coupling[exponential.at(i, j) + 1] = rate.getImaginary();
        reaches[i][j] =
            i == j
                || !rate.isZero()
                || (i / components == j / components && rates.has(i % components, j % components));
      }
    }
    for (int via = 0; via < variables; via++) {
      for (boolean[] row : reaches) {
        for (int j = 0; j < variables; j++) {
          row[j] |= row[via] && reaches[via][j];
        }
      }
    }
    entries =
        IntStream.range(0, components * variables)
            .mapToObj(i -> new Entry(i / variables, i % variables))
            .filter(entry -> reaches[entry.to()][entry.from()] && rates.moves(entry.to()))
            .toList();
    arrays = new double[variables][];
    conjugates = lanes.newFields(variables > components ? stage.fields() : 0, rates.modes());
    source = lanes.newField(Arrays.stream(pump).anyMatch(p -> p != 0) ? rates.modes() : 0);
  }

  private Operator variable(int index) {
    return new Operator(index % components, index >= components);
  }

  /** The flow over that time of each ψ, and then of each φ if there are any. */
  Consumer<double[][]> over(double dt) {
    ComplexField[] factors = newFactors();
    Map<Generator, double[]> known = new HashMap<>();
    fill(
        factors,
        dt,
        generator -> {
          double[] found = known.get(new Generator(generator));
          if (found != null) {
            System.arraycopy(found, 0, generator, 0, found.length);
            return;
          }
          Generator key = new Generator(generator.clone());
          exponential.apply(generator);
          if (known.size() < REMEMBERED) {
            known.put(key, generator.clone());
          }
        });
    MatrixFilter filter = newFilter();
    filter.set(factors);
    double[] shift = shift(dt);
    return fields -> apply(filter, shift, fields);
  }

  /** The flow of rates that change with time. */
  TimedFlow driven() {
    // A sub-step's matrices serve on both its sides, so the last two are kept.
    MatrixFilter[] kept = {newFilter(), newFilter()};
    ComplexField[] factors = newFactors();
    long[] moments = {-1, -1};
    double[] shares = new double[2];
    double[] none = new double[pump.length];
    Consumer<double[]> solver = exponential::apply;
    return new TimedFlow() {
      @Override
      public void apply(double[][] fields, int step, int subStep, double share) {
        long moment = (long) step * stage.stepper().subSteps() + subStep;
        int slot = (int) (moment % 2);
        if (moments[slot] != moment || shares[slot] != share) {
          moments[slot] = moment;
          shares[slot] = share;
          rates.moveTo(stage.time().localTime(step, subStep));
          fill(factors, share * stage.step(), solver);
          kept[slot].set(factors);
        }
        ModeMatrixFlow.this.apply(kept[slot], none, fields);
      }

      @Override
      public boolean usesTime() {
        return true;
      }
    };
  }

  private MatrixFilter newFilter() {
    return stage.kernel().filter(stage.lattice(), entries);
  }

  private ComplexField[] newFactors() {
    return ComplexField.zeros(entries.size(), rates.modes());
  }

  private void fill(ComplexField[] factors, double dt, Consumer<double[]> solver) {
    for (int mode = 0; mode < rates.modes(); mode++) {
      generator(mode);
      // A rate that all variables share leaves the matrix as a factor.
      double turn = variables == components ? matrix[1] : 0;
      double growth = Double.NEGATIVE_INFINITY;
      for (int i = 0; i < variables; i++) {
        growth = Math.max(growth, matrix[exponential.at(i, i)]);
      }
      for (int i = 0; i < variables; i++) {
        matrix[exponential.at(i, i)] -= growth;
        matrix[exponential.at(i, i) + 1] -= turn;
      }
      for (int i = 0; i < matrix.length; i++) {
        matrix[i] = (matrix[i] + coupling[i]) * dt;
      }
      solver.accept(matrix);
      double modulus = FastMath.exp(growth * dt);
      double re = modulus * FastMath.cos(turn * dt);
      double im = modulus * FastMath.sin(turn * dt);
      for (int e = 0; e < factors.length; e++) {
        Entry entry = entries.get(e);
        int at = exponential.at(entry.to(), entry.from());
        boolean kept = rates.keeps(entry.to(), mode);
        factors[e].re()[mode] = kept ? re * matrix[at] - im * matrix[at + 1] : 0;
        factors[e].im()[mode] = kept ? re * matrix[at + 1] + im * matrix[at] : 0;
      }
    }
  }

  /** Sets the matrix to R(k) for each ψ, and to conj R(-k) for each ψ†. */
  private void generator(int mode) {
    Arrays.fill(matrix, 0);
    Lattice lattice = stage.lattice();
    for (int first = 0; first < variables; first += components) {
      int k = first == 0 || lattice.boundary() == Boundary.WALLS ? mode : lattice.opposite(mode);
      for (int c = 0; c < components; c++) {
        for (int d = 0; d < components; d++) {
          int at = exponential.at(first + c, first + d);
          matrix[at] = rates.re(c, d, k);
          matrix[at + 1] = (first == 0 ? 1 : -1) * rates.im(c, d, k);
        }
      }
    }
  }

  /** What the pump adds to each variable at every site. */
  private double[] shift(double dt) {
    generator(0);
    double[][] real = new double[pump.length][pump.length];
    for (int i = 0; i < variables; i++) {
      for (int j = 0; j < variables; j++) {
        int at = exponential.at(i, j);
        AffineMap.addRate(
            real, i, j, matrix[at] + coupling[at], matrix[at + 1] + coupling[at + 1], false);
      }
    }
    return AffineMap.of(real, pump, new double[pump.length][pump.length], dt).shift();
  }

  /** φ = conj(ψ~) obeys ψ's equation, with conj(ψ) for ψ†. */
  private void apply(MatrixFilter filter, double[] shift, double[][] fields) {
    for (int i = 0; i < fields.length && conjugates.length > 0; i++) {
      Lanes.copy(fields[(i + components) % fields.length], conjugates[i]);
      lanes.conjugate(conjugates[i]);
    }
    for (int own = 0; own < fields.length; own += components) {
      for (int v = 0; v < variables; v++) {
        arrays[v] = v < components ? fields[own + v] : conjugates[own + v - components];
      }
      filter.apply(arrays);
      for (int c = 0; c < components; c++) {
        if (shift[2 * c] != 0 || shift[2 * c + 1] != 0) {
          lanes.fill(source, shift[2 * c], shift[2 * c + 1]);
          lanes.add(source, arrays[c]);
        }
      }
    }
  }
}
