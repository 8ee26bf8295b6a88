package org.sqhd.engine.scheme.stage;

import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.kernel.row.Computation;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.representation.Equations;
import org.sqhd.engine.representation.ModeCoupling;

/**
 * The fields of a {@link ModeCoupling}, or its modes, whose lattice is their one cell.
 *
 * @param first its first component, of {@code all} in the problem
 */
public record Side(StageEquations stage, int first, int all) {
  public static Side ofFields(StageEquations stage) {
    return new Side(stage, 0, stage.problem().components());
  }

  public static Side ofModes(StageEquations stage, ModeCoupling coupling) {
    return new Side(
        new StageEquations(
            stage.problem().withLattice(Lattice.ring(1, stage.lattice().cellVolume())),
            stage.stage(),
            coupling.modes(),
            stage.kernel().lanes().count() == 1 ? ScalarKernel.INSTANCE : stage.kernel()),
        stage.model().size(),
        stage.problem().components());
  }

  public Side with(Equations other) {
    return new Side(stage.with(other), first, all);
  }

  /** The same without noise, on a kernel with one lane. */
  public Side forMeanField() {
    return new Side(stage.with(stage.equations().withoutNoise()).forSingleField(), first, all);
  }

  /** One worker's means of picking its arrays from those of each ψ and then of any φ. */
  public Picker newPicker() {
    return new Picker(first, stage.model().size(), all);
  }

  /** Not for use by two threads at once. */
  public static final class Picker {
    private final int first;
    private final int own;
    private final int all;
    private double[][] picked = new double[0][];

    private Picker(int first, int own, int all) {
      this.first = first;
      this.own = own;
      this.all = all;
    }

    /** Valid until the next call. */
    public double[][] from(double[][] arrays) {
      if (own == all) {
        return arrays;
      }
      if (picked.length * all != arrays.length * own) {
        picked = new double[arrays.length / all * own][];
      }
      pick(arrays, picked);
      return picked;
    }

    /** Puts them first in another list. */
    public void pick(double[][] arrays, double[][] into) {
      for (int from = first, to = 0; from < arrays.length && own > 0; from += all, to += own) {
        Computation.bind(arrays, from, into, to, own);
      }
    }
  }
}
