package org.sqhd.engine.observable;

import java.util.ArrayList;
import java.util.List;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.statistics.MomentTable;

/** The register of observables: what each one measures. */
final class Measures {
  private Measures() {}

  /** A measure with the name of its series. */
  record Named(String name, Observable observable, Measure measure) {}

  /** The series that a problem asks for. A vector has one a component. */
  static List<Named> of(Problem problem, Estimators estimators) {
    Lattice lattice = problem.lattice();
    List<Named> measures = new ArrayList<>();
    for (Observable observable : problem.output().observables()) {
      int components = components(observable, lattice);
      for (int axis = 0; axis < components; axis++) {
        String name = observable.key() + (components > 1 ? "-" + Lattice.AXIS_NAMES.get(axis) : "");
        measures.add(new Named(name, observable, measure(observable, axis, lattice, estimators)));
      }
    }
    return measures;
  }

  /** The doubles that an observable's moments take at one sample, found without allocating. */
  static long length(Observable observable, Lattice lattice, Estimators estimators) {
    int sites = lattice.sites();
    Measure.Shape shape = measure(observable, 0, Lattice.ring(1, 1), estimators).shape();
    boolean scalar = observable == Observable.NUMBER || observable == Observable.ENERGY;
    int rows = shape.rows() + (observable.matrix() ? sites / 2 : 0);
    return components(observable, lattice)
        * MomentTable.length(rows, scalar ? 1 : sites, shape.variables());
  }

  private static int components(Observable observable, Lattice lattice) {
    boolean vector = observable == Observable.CURRENT || observable == Observable.VELOCITY;
    return vector ? lattice.dimensions() : 1;
  }

  private static Measure measure(
      Observable observable, int axis, Lattice lattice, Estimators estimators) {
    int sites = lattice.sites();
    return switch (observable) {
      case DENSITY -> SiteMeasure.mean(sites, Reading::density);
      case NUMBER -> SiteMeasure.scalar(reading -> lattice.integrate(reading.density()));
      case ENERGY -> SiteMeasure.scalar(Reading::energy);
      case CURRENT -> SiteMeasure.mean(sites, reading -> reading.current(axis));
      case MOMENTUM -> momentum(lattice);
      case VELOCITY -> FlowMeasures.velocity(sites, axis, estimators.flow());
      case PHASE -> FlowMeasures.phase(sites, estimators.flow());
      case G1, G1_OPPOSITE, G1_ORIGIN ->
          new Correlation(Correlation.Order.FIRST, pairs(observable, lattice), estimators.ratios());
      case G2, G2_SAME, G2_OPPOSITE, G2_ORIGIN ->
          new Correlation(
              Correlation.Order.SECOND, pairs(observable, lattice), estimators.ratios());
    };
  }

  private static Pairs pairs(Observable observable, Lattice lattice) {
    int sites = lattice.sites();
    int origin = lattice.origin();
    return switch (observable) {
      case G2_SAME -> Pairs.Slice.of(sites, site -> site);
      case G1_OPPOSITE, G2_OPPOSITE -> Pairs.Slice.of(sites, lattice::opposite);
      case G1_ORIGIN, G2_ORIGIN -> Pairs.Slice.of(sites, site -> origin);
      default -> new Pairs.Matrix(sites);
    };
  }

  private static Measure momentum(Lattice lattice) {
    Pairs order = new Pairs.Slice(Coordinates.modesByWavenumber(lattice), false);
    return SiteMeasure.mean(
        lattice.sites(), (reading, values) -> order.gather(reading.occupations(), 0, values[0]));
  }
}
