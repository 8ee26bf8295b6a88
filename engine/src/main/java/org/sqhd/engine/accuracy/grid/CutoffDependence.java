package org.sqhd.engine.accuracy.grid;

import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sqhd.engine.accuracy.watch.Band;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Place;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.problem.Expectation;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Measure;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Quantity;
import org.sqhd.engine.problem.ShotFormula;
import org.sqhd.engine.problem.ShotOperation;
import org.sqhd.engine.result.Series;

/** Where a theory depends on its cutoff, so that a finer grid would not converge on anything. */
final class CutoffDependence {
  private CutoffDependence() {}

  /** Why a finer grid would be another problem, or nothing if it would be the same one. */
  static Optional<String> of(Problem problem) {
    Model model = problem.modelOfStep(0);
    if (problem.lattice().sites() == 1) {
      return Optional.of("a single mode has no grid");
    }
    if (Stream.concat(Stream.of(problem.model()), problem.stageModels().stream())
        .anyMatch(each -> !each.hopping().isZero())) {
      return Optional.of("hopping counts in sites, so the grid is part of the model");
    }
    if (Stream.concat(Stream.of(problem.model()), problem.stageModels().stream())
        .flatMap(each -> each.terms(Term.Nonlocal.class).stream())
        .anyMatch(Term.Nonlocal::inSites)) {
      return Optional.of("a shift counts in sites, so the grid is part of the model");
    }
    if (IntStream.range(0, model.size())
        .noneMatch(c -> new Band(problem.lattice(), model, c).continuum())) {
      return Optional.of("with a lattice's kinetic term the grid is part of the model");
    }
    if (problem.method() == Method.MASTER_EQUATION) {
      return Optional.of("master-equation takes the grid's few modes for the model");
    }
    if (problem.method() == Method.TWA) {
      return Optional.of(
          "twa puts half an atom of noise in every mode, so its results depend on the cutoff");
    }
    if (problem.initial().stream().anyMatch(InitialState.Fock.class::isInstance)) {
      return Optional.of("a number state of the sites belongs to its grid");
    }
    double lowestLost =
        IntStream.range(0, model.size())
            .mapToObj(c -> new Band(problem.lattice(), model, c))
            .flatMapToDouble(
                band ->
                    IntStream.range(0, problem.lattice().dimensions())
                        .filter(band::continuum)
                        .mapToDouble(a -> band.energy(a, band.cutoff(a))))
            .min()
            .orElseThrow();
    return problem.stageModels().stream()
        .flatMap(gas -> gas.reservoir().stream())
        .filter(bath -> !(bath.cutoff() < lowestLost))
        .findFirst()
        .map(
            bath ->
                "with no reservoir.cutoff inside the grid, the reservoir fills every mode, so the"
                    + " results depend on the cutoff");
  }

  /** Why one observable has no limit, where the problem as a whole has one. */
  static Optional<String> of(Problem problem, Observable observable) {
    Optional<Quantity> quantity = observable.quantity();
    if (observable.domain() == Quantity.Domain.SHOTS) {
      return Optional.of("single shots are not compared between grids");
    }
    if (countsSites(observable)) {
      return Optional.of("shift and vorticity count in sites, which a finer grid moves");
    }
    boolean fromOrigin =
        quantity.filter(q -> q == Quantity.G1_ORIGIN || q == Quantity.G2_ORIGIN).isPresent();
    if (fromOrigin
        && problem.lattice().axes().stream()
            .anyMatch(a -> a.points() > 1 && a.position(a.points() / 2) != 0)) {
      return Optional.of("the grid has no site at 0, so the finer grid's origin is another point");
    }
    boolean pairs = observable.correlation() && !observable.is(Quantity.Trait.WICK);
    if (problem.method() == Method.LUTTINGER && pairs) {
      return Optional.of("without quantum pressure, correlations depend on the cutoff");
    }
    return singularAtContact(problem)
            && (quantity.equals(Optional.of(Quantity.G2_SAME)) || fourthOrderLocal(observable))
        ? Optional.of("with a contact interaction in 2D or 3D, g2(x,x) depends on the cutoff")
        : Optional.empty();
  }

  /** Whether an entry of a series is g2 of a site with itself, and that depends on the cutoff. */
  static IntPredicate entries(Problem problem, Series series) {
    Lattice lattice = problem.lattice();
    if (series.quantity().isEmpty() || !singularAtContact(problem)) {
      return entry -> false;
    }
    int origin = lattice.origin();
    return switch (series.quantity().get()) {
      case G2 -> entry -> entry / lattice.sites() == entry % lattice.sites();
      case G2_OPPOSITE -> entry -> lattice.opposite(entry) == entry;
      case G2_ORIGIN, G2_DISTANCE -> entry -> entry == origin;
      default -> entry -> false;
    };
  }

  /** Whether it has a shift, or is the vorticity of each cell. */
  private static boolean countsSites(Observable observable) {
    Stream<Operator> fields =
        observable.expectations().stream()
            .flatMap(each -> each.polynomials().stream())
            .flatMap(polynomial -> polynomial.operators().stream());
    return fields.anyMatch(field -> field.moved() && field.place() instanceof Place.Shift)
        || ShotFormula.parts(observable.shotFormulas()).stream()
            .map(ShotFormula::operation)
            .anyMatch(
                step ->
                    (step instanceof ShotOperation.Moved moved
                            && moved.place() instanceof Place.Shift)
                        || (step instanceof ShotOperation.Vorticity
                            && observable.domain() == Quantity.Domain.SITES));
  }

  private static boolean singularAtContact(Problem problem) {
    return problem.method().fluctuates()
        && problem.method() != Method.SPGPE
        && problem.lattice().axes().stream().filter(axis -> axis.points() > 1).count() > 1
        && Stream.concat(Stream.of(problem.model()), problem.stageModels().stream())
            .anyMatch(model -> model.localEnergy().degree() > 2);
  }

  private static boolean fourthOrderLocal(Observable observable) {
    return observable instanceof Measure measure
        && measure.expectations().stream()
            .map(each -> each instanceof Expectation.TwoTime two ? two.of() : each)
            .anyMatch(
                each -> each instanceof Expectation.Local local && local.operator().degree() > 2);
  }
}
