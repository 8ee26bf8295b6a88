package org.sqhd.engine.observable;

import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.sqhd.engine.fourier.Modes;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.problem.Problem;

/** Current, mode occupations and energy from the terms of a one-body density matrix. */
public final class OneBody {
  private final Problem problem;
  private final Modes modes;
  private final double[] energies;
  private final ComplexField left;
  private final ComplexField right;
  private final double[] values;

  public OneBody(Problem problem) {
    this.problem = problem;
    Lattice lattice = problem.lattice();
    modes = new Modes(lattice);
    energies = Modes.energies(lattice, problem.gas().hbar(), problem.gas().mass());
    left = ComplexField.zeros(lattice.sites());
    right = ComplexField.zeros(lattice.sites());
    values = new double[lattice.sites()];
  }

  /** (ħ/2m) Σ weight Im(conj(left) ∂right + conj(right) ∂left). */
  public double[] current(List<Coherence> terms, int axis) {
    Arrays.fill(values, 0);
    for (Coherence term : terms) {
      double scale = term.weight() * problem.gas().hbar() / (2 * problem.gas().mass());
      ComplexField other = transform(term, field -> modes.differentiate(field, axis));
      for (int site = 0; site < values.length; site++) {
        values[site] += scale * (term.left().cross(other, site) + term.right().cross(left, site));
      }
    }
    return values;
  }

  /** The mean of (ħ/m) Im(∂f/f) over the fields; a field adds 0 where it vanishes. */
  public double[] velocity(List<ComplexField> fields, int axis) {
    Arrays.fill(values, 0);
    double scale = problem.gas().hbar() / problem.gas().mass() / fields.size();
    for (ComplexField field : fields) {
      left.copyFrom(field);
      modes.differentiate(left, axis);
      for (int site = 0; site < values.length; site++) {
        double density = field.squaredModulus(site);
        values[site] += density > Double.MIN_NORMAL ? scale * field.cross(left, site) / density : 0;
      }
    }
    return values;
  }

  /** n_k, less the {@code vacuum} atoms a mode that the terms count too many. */
  public double[] occupations(List<Coherence> terms, double vacuum) {
    Arrays.fill(values, -vacuum);
    for (Coherence term : terms) {
      double scale = term.weight() * problem.lattice().cellVolume();
      ComplexField other = transform(term, modes::toModes);
      for (int mode = 0; mode < values.length; mode++) {
        values[mode] += scale * left.dot(other, mode);
      }
    }
    return values;
  }

  /** Σ ε_k n_k. */
  public double kineticEnergy(double[] occupations) {
    double energy = 0;
    for (int mode = 0; mode < energies.length; mode++) {
      energy += energies[mode] * occupations[mode];
    }
    return energy;
  }

  /** Leaves the left field's transform in {@link #left} and returns the right field's. */
  private ComplexField transform(Coherence term, Consumer<ComplexField> operation) {
    left.copyFrom(term.left());
    operation.accept(left);
    if (term.left().equals(term.right())) {
      return left;
    }
    right.copyFrom(term.right());
    operation.accept(right);
    return right;
  }
}
