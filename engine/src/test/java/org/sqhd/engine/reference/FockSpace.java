package org.sqhd.engine.reference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;

/** The number states of a few modes with at most {@code most} quanta in all. State 0 is vacuum. */
final class FockSpace {
  private final int most;
  private final List<int[]> states = new ArrayList<>();

  /** The state with one quantum more or fewer in a mode, or -1: [mode][state]. */
  private final int[][] raised;

  private final int[][] lowered;

  FockSpace(int modes, int most) {
    this.most = most;
    enumerate(new int[modes], 0, most);
    Map<String, Integer> index = new HashMap<>();
    states.forEach(n -> index.put(Arrays.toString(n), index.size()));
    raised = new int[modes][size()];
    lowered = new int[modes][size()];
    for (int mode = 0; mode < modes; mode++) {
      for (int s = 0; s < size(); s++) {
        int[] n = states.get(s).clone();
        n[mode]++;
        raised[mode][s] = index.getOrDefault(Arrays.toString(n), -1);
        n[mode] -= 2;
        lowered[mode][s] = index.getOrDefault(Arrays.toString(n), -1);
      }
    }
  }

  private void enumerate(int[] n, int mode, int left) {
    if (mode == n.length) {
      states.add(n.clone());
      return;
    }
    for (n[mode] = 0; n[mode] <= left; n[mode]++) {
      enumerate(n, mode + 1, left - n[mode]);
    }
  }

  int size() {
    return states.size();
  }

  /** The state with a single quantum, in that mode. */
  int single(int mode) {
    return raised[mode][0];
  }

  /** The probability of the two highest numbers of quanta: two, as pairs skip every other. */
  double weightAtTheEdge(ComplexMatrix rho) {
    return IntStream.range(0, size())
        .filter(s -> Arrays.stream(states.get(s)).sum() >= most - 1)
        .mapToDouble(s -> rho.get(s, s).getReal())
        .sum();
  }

  /** The matrix of a sum of products in which each a stands for shift + a. */
  ComplexMatrix matrix(List<Product> sum, Complex[] shift) {
    ComplexMatrix matrix = new ComplexMatrix(size());
    for (Product product : sum) {
      for (int ket = 0; ket < size(); ket++) {
        int column = ket;
        act(
            product,
            shift,
            0,
            ket,
            product.value(),
            (row, value) -> matrix.add(row, column, value));
      }
    }
    return matrix;
  }

  /** Applies the factors from number {@code done} on, the annihilators first. */
  private void act(
      Product product,
      Complex[] shift,
      int done,
      int state,
      Complex amplitude,
      BiConsumer<Integer, Complex> result) {
    if (done == product.degree()) {
      result.accept(state, amplitude);
      return;
    }
    int creator = done - product.destroyed().size();
    int mode = creator < 0 ? product.destroyed().get(done) : product.created().get(creator);
    int next = (creator < 0 ? lowered : raised)[mode][state];
    if (next >= 0) {
      int quanta = states.get(creator < 0 ? state : next)[mode];
      act(product, shift, done + 1, next, amplitude.multiply(Math.sqrt(quanta)), result);
    }
    if (!shift[mode].isZero()) {
      Complex number = creator < 0 ? shift[mode] : shift[mode].conjugate();
      act(product, shift, done + 1, state, amplitude.multiply(number), result);
    }
  }
}
