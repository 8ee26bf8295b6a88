package org.sqhd.engine.model;

import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.UnaryFunction;
import org.sqhd.engine.formula.Variable;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Place;

/**
 * Σ ΔV V(r) ρ(x) ρ(x + r), as the pair potential Ũ(k) = Σ 2 V(r) cos(k·r). Standing waves give that
 * open ends, if r is at most one site along each axis and V is even in each.
 */
public final class NeighbourInteraction {
  private static final double ROUNDING = 1e-12;

  /** Why a sum of such products is no pair potential. */
  public enum Fault {
    VARIES,
    COMPLEX,
    TELLS_COMPONENTS_APART,
    CROSSES_WALLS
  }

  /** From a density of one component to that of another, so many sites further along each axis. */
  private record Bond(int first, int second, List<Integer> steps) {}

  private final Lattice lattice;
  private final int fields;
  private final Map<Bond, Double> strengths = new HashMap<>();
  private Optional<Fault> fault = Optional.empty();

  /** Of products that it {@link #takes}, in a model whose first so many components are fields. */
  public NeighbourInteraction(Polynomial density, int fields, Lattice lattice) {
    this.lattice = lattice;
    this.fields = fields;
    density.terms().forEach(this::add);
    for (Bond bond : strengths.keySet()) {
      require(alikeForAllFields(bond), Fault.TELLS_COMPONENTS_APART);
      require(!walls() || hasOpenEnds(bond), Fault.CROSSES_WALLS);
    }
  }

  /** Whether a product is of two densities at different sites. */
  public static boolean takes(Monomial product) {
    List<Operator> factors = product.factors();
    return product.degree() == 4
        && product.diagonal()
        && !factors.get(0).place().equals(factors.get(1).place());
  }

  public Optional<Fault> fault() {
    return fault;
  }

  /** Ũ, in which x, y and z stand for kx, ky and kz. */
  public Formula transform() {
    Map<List<Integer>, Double> cosines = new TreeMap<>(Comparator.comparing(Object::toString));
    strengths.forEach(
        (bond, strength) -> {
          if (bond.first == 0 && bond.second == 0) {
            int sign = bond.steps.stream().filter(n -> n != 0).findFirst().orElse(1) < 0 ? -1 : 1;
            cosines.merge(bond.steps.stream().map(n -> sign * n).toList(), strength, Double::sum);
          }
        });
    return cosines.entrySet().stream()
        .map(cosine -> wave(cosine.getKey()).times(cosine.getValue()))
        .reduce(Formula.of(0), Formula::plus);
  }

  private Formula wave(List<Integer> steps) {
    Formula angle = Formula.of(0);
    for (int a = 0; a < steps.size(); a++) {
      angle =
          angle.plus(
              List.of(Variable.X, Variable.Y, Variable.Z)
                  .get(a)
                  .times(steps.get(a) * lattice.axis(a).spacing()));
    }
    return Formula.apply(UnaryFunction.COS, angle);
  }

  private boolean walls() {
    return lattice.boundary() == Boundary.WALLS;
  }

  private void require(boolean holds, Fault otherwise) {
    if (!holds && fault.isEmpty()) {
      fault = Optional.of(otherwise);
    }
  }

  /** Between walls a coefficient is 0 where a site is missing, so its values decide. */
  private void add(Monomial product, Coefficient coefficient) {
    require(!coefficient.usesTime() && !coefficient.random(), Fault.VARIES);
    Operator one = product.factors().get(0);
    Operator other = product.factors().get(1);
    Map<List<Integer>, DoubleSummaryStatistics> values = new HashMap<>();
    boolean everywhere = walls() || coefficient.usesPosition();
    for (int site = 0; site < (everywhere ? lattice.sites() : 1) && fault.isEmpty(); site++) {
      Complex value =
          coefficient.at(
              lattice.position(site, 0), lattice.position(site, 1), lattice.position(site, 2), 0);
      require(!(Math.abs(value.getImaginary()) > ROUNDING * value.norm()), Fault.COMPLEX);
      if (value.getReal() != 0) {
        int from = one.place().site(lattice, site);
        int to = other.place().site(lattice, site);
        values
            .computeIfAbsent(
                along(a -> lattice.index(to, a) - lattice.index(from, a)),
                steps -> new DoubleSummaryStatistics())
            .accept(value.getReal());
      }
    }
    values.forEach(
        (steps, all) -> {
          require(
              close(all.getMin(), all.getMax()) && (!everywhere || all.getCount() == pairs(steps)),
              Fault.VARIES);
          Bond back = new Bond(other.component(), one.component(), along(a -> -steps.get(a)));
          strengths.merge(
              new Bond(one.component(), other.component(), steps), all.getMax(), Double::sum);
          strengths.merge(back, all.getMax(), Double::sum);
        });
  }

  /** Steps along each axis; on a ring, the shorter way round. */
  private List<Integer> along(IntUnaryOperator step) {
    List<Integer> steps = IntStream.range(0, lattice.dimensions()).map(step).boxed().toList();
    return walls() ? steps : new Place.Shift(steps).shortest(lattice);
  }

  /** How many pairs of sites lie so far apart. */
  private long pairs(List<Integer> steps) {
    return IntStream.range(0, steps.size())
        .mapToLong(a -> lattice.axis(a).points() - (walls() ? Math.abs(steps.get(a)) : 0))
        .reduce(1, (a, b) -> a * b);
  }

  private boolean alikeForAllFields(Bond bond) {
    return Math.max(bond.first, bond.second) < fields
        && IntStream.range(0, fields * fields)
            .allMatch(i -> alike(bond, new Bond(i / fields, i % fields, bond.steps)));
  }

  private boolean hasOpenEnds(Bond bond) {
    return IntStream.range(0, lattice.dimensions())
        .allMatch(
            axis -> {
              List<Integer> mirrored = along(a -> (a == axis ? -1 : 1) * bond.steps.get(a));
              return Math.abs(bond.steps.get(axis)) <= 1
                  && alike(bond, new Bond(bond.first, bond.second, mirrored));
            });
  }

  private boolean alike(Bond one, Bond other) {
    return close(strengths.getOrDefault(one, 0.0), strengths.getOrDefault(other, 0.0));
  }

  private static boolean close(double a, double b) {
    return Math.abs(a - b) <= ROUNDING * Math.abs(a);
  }
}
