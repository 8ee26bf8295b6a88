package org.sqhd.engine.state.ground;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Marginals;
import org.sqhd.engine.problem.InitialState.Population;
import org.sqhd.engine.result.Warning;
import org.sqhd.engine.state.field.FieldAlgebra;
import org.sqhd.engine.state.field.PreparedArrays;

/**
 * Tests a mixture that has separated for needless interfaces, which no descent removes: short
 * searches start with two of its components side by side.
 */
final class PhaseSeparation {
  /** Two components have separated below this Σ n_a n_b/sqrt(Σ n_a² Σ n_b²). */
  private static final double OVERLAP = 0.5;

  /** A smaller share of the energy's scale may be the grid's hold on an interface. */
  private static final double GAIN = 1e-4;

  private static final double CONTRAST = 0.9;

  /** Component {@code below} lies before {@code above} along an axis, and they meet at x. */
  private record Order(int below, int above, int axis, double x) {}

  private final MeanFieldEnergy energy;
  private final Lattice lattice;
  private final List<Population> populations;
  private final SearchPoint end;

  PhaseSeparation(MeanFieldEnergy energy, List<Population> populations, SearchPoint end) {
    this.energy = energy;
    this.populations = populations;
    this.end = end;
    lattice = energy.lattice();
  }

  /** {@code keys} gives the scenario key of each component's ground state. */
  Optional<Warning> warning(IntFunction<String> keys, PreparedArrays kept) {
    List<Order> orders = orders();
    if (orders.isEmpty()) {
      return Optional.empty();
    }
    double[] gains =
        new PreparedArrays(kept.preparation(), kept.name() + "-separated")
            .recallOr(
                () -> List.of(orders.stream().mapToDouble(order -> gain(order, kept)).toArray()))
            .get(0);
    int best = 0;
    for (int i = 1; i < gains.length; i++) {
      best = gains[i] > gains[best] ? i : best;
    }
    if (!(gains[best] > GAIN * end.energyScale)) {
      return Optional.empty();
    }
    Order order = orders.get(best);
    return Optional.of(
        Warning.of(
            "metastable",
            "The mixture has separated into a state that is not its ground state: with the"
                + " components side by side, its energy is lower by %.3g or more. For that state,"
                + " give %s a guess.density that is larger below %s = %.3g, and %s one that is"
                + " larger above.",
            gains[best] * lattice.cellVolume(),
            keys.apply(order.below),
            "xyz".charAt(order.axis),
            order.x,
            keys.apply(order.above)));
  }

  private List<Order> orders() {
    List<Order> orders = new ArrayList<>();
    for (int a = 0; a < energy.size(); a++) {
      for (int b = 0; b < energy.size(); b++) {
        if (a == b || !separated(a, b)) {
          continue;
        }
        for (int axis = 0; axis < lattice.dimensions(); axis++) {
          if (lattice.axis(axis).points() > 2) {
            orders.add(new Order(a, b, axis, border(a, b, axis)));
          }
        }
      }
    }
    return orders;
  }

  private boolean separated(int a, int b) {
    if (energy.singleMode(a) || energy.singleMode(b) || end.empty(a) || end.empty(b)) {
      return false;
    }
    double both = 0;
    double first = 0;
    double second = 0;
    for (int site = 0; site < lattice.sites(); site++) {
      double m = end.fields[a].squaredModulus(site);
      double n = end.fields[b].squaredModulus(site);
      both += m * n;
      first += m * m;
      second += n * n;
    }
    return both < OVERLAP * Math.sqrt(first) * Math.sqrt(second);
  }

  /** Where the two together have as many atoms before it as {@code below} has in all. */
  private double border(int below, int above, int a) {
    double[] own = Marginals.of(lattice, FieldAlgebra.density(end.fields[below]))[a];
    double[] other = Marginals.of(lattice, FieldAlgebra.density(end.fields[above]))[a];
    double left = FieldAlgebra.dot(end.fields[below], end.fields[below]);
    int j = 0;
    for (; j < own.length - 1 && left > own[j] + other[j]; j++) {
      left -= own[j] + other[j];
    }
    Axis axis = lattice.axis(a);
    return axis.position(j) + axis.spacing() * (left / (own[j] + other[j]) - 0.5);
  }

  /** By how much a search from that order ends lower. */
  private double gain(Order order, PreparedArrays kept) {
    ComplexField[] start = energy.newFields();
    FieldAlgebra.copy(start, end.fields);
    start[order.below].clear();
    start[order.above].clear();
    double spacing = lattice.axis(order.axis).spacing();
    for (int site = 0; site < lattice.sites(); site++) {
      double both =
          end.fields[order.below].squaredModulus(site)
              + end.fields[order.above].squaredModulus(site);
      double side =
          CONTRAST * FastMath.tanh((lattice.position(site, order.axis) - order.x) / spacing);
      start[order.below].re()[site] = Math.sqrt(both * (1 - side) / 2);
      start[order.above].re()[site] = Math.sqrt(both * (1 + side) / 2);
    }
    return end.energy - GroundStateSearch.briefly(energy, populations, start, kept).energy;
  }
}
