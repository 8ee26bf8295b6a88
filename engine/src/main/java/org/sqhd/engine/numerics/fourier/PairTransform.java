package org.sqhd.engine.numerics.fourier;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Dipoles;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Term;

/**
 * A model's pair potential on a lattice, as a sum of filters. For a real density,
 *
 * <pre>
 * U∗ρ = Re Σ_parts exp(iq·x) F⁻¹ factors F exp(-iq·x) ρ.
 * </pre>
 *
 * A periodic potential is one part, with q = 0. With another q the image that is n boxes away
 * enters with cos(q·nL), so that a few parts together have no images. It is never changed.
 */
public record PairTransform(Lattice lattice, List<Part> parts) {
  /**
   * One filter.
   *
   * @param twist qL along each axis, in quarter turns
   * @param factors for each mode
   */
  public record Part(int[] twist, double[] factors) {
    public boolean twisted() {
      return Arrays.stream(twist).anyMatch(quarters -> quarters != 0);
    }
  }

  /** Of a model that has a non-local term. */
  public static PairTransform of(Lattice lattice, Model model) {
    List<Part> parts = new ArrayList<>();
    Formula periodic = Formula.of(0);
    for (Term.Nonlocal term : model.terms(Term.Nonlocal.class)) {
      Optional<Dipoles> isolated = term.dipoles().filter(Dipoles::open);
      if (isolated.isPresent()) {
        parts.addAll(DipolarTransform.parts(lattice, isolated.get()));
      } else {
        periodic = periodic.plus(term.transform());
      }
    }
    if (!periodic.is(0)) {
      // The Hamiltonian holds only the part that is even in k.
      double[] given = Dispersion.overModes(lattice, periodic);
      double[] even = new double[given.length];
      boolean walls = lattice.boundary() == Boundary.WALLS;
      Arrays.setAll(even, mode -> (given[mode] + given[walls ? mode : lattice.opposite(mode)]) / 2);
      parts.add(new Part(new int[lattice.dimensions()], even));
    }
    return new PairTransform(lattice, parts);
  }

  public PairTransform plus(PairTransform other) {
    List<Part> all = Stream.concat(parts.stream(), other.parts.stream()).toList();
    if (!periodic() || !other.periodic()) {
      return new PairTransform(lattice, all);
    }
    double[] sum = new double[lattice.sites()];
    Arrays.setAll(sum, mode -> all.get(0).factors[mode] + all.get(1).factors[mode]);
    return new PairTransform(lattice, List.of(new Part(all.get(0).twist, sum)));
  }

  /** In that unit. */
  public PairTransform over(double unit) {
    return unit == 1
        ? this
        : new PairTransform(
            lattice,
            parts.stream()
                .map(p -> new Part(p.twist, Arrays.stream(p.factors).map(u -> u / unit).toArray()))
                .toList());
  }

  /** Whether it is a single plain filter. */
  public boolean periodic() {
    return parts.stream().noneMatch(Part::twisted);
  }

  /** U(0) ΔV, the contact coupling that it holds. */
  public double onSite() {
    return parts.stream()
        .mapToDouble(part -> Arrays.stream(part.factors).average().orElseThrow())
        .sum();
  }

  /** A bound on |Ũ|. */
  public double largest() {
    return parts.stream()
        .mapToDouble(part -> Arrays.stream(part.factors).map(Math::abs).max().orElseThrow())
        .sum();
  }

  /** The root mean square of Ũ over the modes, roughly. */
  public double typical() {
    return parts.stream()
        .map(part -> Arrays.stream(part.factors).map(u -> u * u).average().orElseThrow())
        .mapToDouble(Math::sqrt)
        .sum();
  }
}
