package org.sqhd.config.formula;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.RandomParameter;
import org.sqhd.engine.formula.Variable;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Hop;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.NeighbourInteraction;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.model.Term;

/** Reads what reaches beyond a site: terms with shifts, and terms and loss in momentum. */
public final class BilinearTerms {
  private final Sites sites;
  private final Algebra overModes;

  public BilinearTerms(Set<Variable> allowed, Sites sites) {
    this.sites = sites;
    overModes = new Algebra(Algebra.Space.MOMENTUM, allowed);
  }

  /** Whether an expression has kx, ky or kz. */
  public static boolean inMomentum(Expression expression) {
    return expression.first(Expression.Wavenumber.class).isPresent();
  }

  /** A term of the Hamiltonian in kx, ky and kz, for which x, y and z then stand. */
  public Polynomial ofModes(Expression term) throws FormulaException {
    Expression.Wavenumber k = term.first(Expression.Wavenumber.class).orElseThrow();
    checkAloneInMomentum(term, "give each a term of its own, or write the derivative with shift");
    String fix =
        "a term in momentum takes one atom from a field to a field, as in kx*a'*b + h.c.; give"
            + " other products terms of their own";
    FormulaException other =
        k.at().fault("found " + name(k) + " in a term that is not bilinear", fix);
    Polynomial modes;
    try {
      modes = overModes.polynomial(term);
    } catch (NotPolynomialException e) {
      throw other;
    }
    if (!modes.terms().keySet().stream().allMatch(Hop::is)) {
      throw other;
    }
    Lattice lattice = sites.lattice();
    return modes.map(formula -> continued(formula, lattice));
  }

  /** A rate in kx, ky and kz. */
  public Formula rate(Expression rate) throws FormulaException {
    checkAloneInMomentum(rate, "move the part that depends on position to dissipation");
    return continued(overModes.real(rate), sites.lattice());
  }

  private static Formula continued(Formula formula, Lattice lattice) {
    return formula.usesTime()
        ? formula
        : SmallWavenumberLimit.of(
            formula, "f" + Integer.toHexString(formula.canonical().hashCode()), lattice);
  }

  private static void checkAloneInMomentum(Expression expression, String fix)
      throws FormulaException {
    Expression.Wavenumber k = expression.first(Expression.Wavenumber.class).orElseThrow();
    Optional<Expression.Moved> moved = expression.first(Expression.Moved.class);
    if (moved.isPresent()) {
      throw k.at()
          .fault(
              "found both " + moved.get().word() + "(...) and " + name(k),
              "give each a term of its own, or write exp(i*kx*d) for a shift by the distance d");
    }
    Optional<RandomParameter> random = random(expression);
    if (random.isPresent()) {
      throw k.at()
          .fault(
              "found both the random " + random.get().name() + " and " + name(k),
              "give it a fixed value, or a term of its own without " + name(k));
    }
    if (formulas(expression).stream().anyMatch(Formula::usesPosition)) {
      throw k.at().fault("depends on both position and " + name(k), fix);
    }
  }

  /** Rejects what may not be moved in a term of the Hamiltonian. */
  public static void checkShifts(Expression term) throws FormulaException {
    for (Expression.Moved moved : term.all(Expression.Moved.class)) {
      if (moved.toPoint()) {
        throw moved
            .at()
            .fault(
                "found at(...)",
                "it belongs in a measure. A term of one site has a coefficient that is 0 at the"
                    + " others, and shift(...) reaches them");
      }
      Optional<RandomParameter> random = random(moved.argument());
      if (random.isPresent()) {
        String name = random.get().name();
        throw moved
            .at()
            .fault(
                "found the random " + name + " inside shift(...)",
                "move it outside, as in " + name + "*a'*shift(a, 1) + h.c.");
      }
    }
  }

  /**
   * A density as its products at one site, its hopping, and its interaction between sites.
   *
   * @param fields how many components are no single modes
   */
  public List<Term> ofSites(String key, Expression term, Polynomial density, int fields)
      throws FormulaException {
    Polynomial beyond = density.filter(BilinearTerms::reaches);
    Polynomial hopping = beyond.filter(Hop::is);
    Polynomial pairs = beyond.filter(product -> !Hop.is(product));
    Term local = new Term.Local(key, density.minus(beyond));
    if (pairs.isZero()) {
      return List.of(local, new Term.Hopping(key, hopping));
    }
    if (!pairs.terms().keySet().stream().allMatch(NeighbourInteraction::takes)) {
      throw notHopping(term);
    }
    NeighbourInteraction interaction = new NeighbourInteraction(pairs, fields, sites.lattice());
    if (interaction.fault().isPresent()) {
      throw complaint(term, interaction.fault().get());
    }
    return List.of(local, new Term.Hopping(key, hopping), new Term.Nonlocal(key, interaction));
  }

  private static FormulaException complaint(Expression term, NeighbourInteraction.Fault fault) {
    var at = term.first(Expression.Moved.class).orElseThrow().at();
    String found = "found an interaction between sites that ";
    return switch (fault) {
      case VARIES ->
          at.fault(
              found + "is not alike at all sites and times",
              "give it a fixed number for a coefficient, which each stage may set anew");
      case COMPLEX -> at.fault(found + "is not Hermitian", "give it a real coefficient");
      case TELLS_COMPONENTS_APART ->
          at.fault(
              found + "tells components apart",
              "it acts between the total densities of all fields, as in"
                  + " V*(n(a) + n(b))*shift(n(a) + n(b), 1)");
      case CROSSES_WALLS ->
          at.fault(
              found + "standing waves cannot hold",
              "between walls it reaches one site along each axis, and a diagonal has its mirror"
                  + " image in the same term; or use grid.boundary = periodic");
    };
  }

  private static boolean reaches(Monomial product) {
    return product.factors().stream().anyMatch(Operator::moved);
  }

  /** The complaint about a term that has a shift. */
  public static FormulaException notHopping(Expression term) {
    return term.first(Expression.Moved.class)
        .orElseThrow()
        .at()
        .fault(
            "found shift(...) in a product that is neither a hop nor of two densities",
            "a term between sites moves one atom, as in a'*shift(b, 1) + h.c., or is an"
                + " interaction, as in V*n(a)*shift(n(a), 1)");
  }

  /** Rejects a jump operator that does not act at one site. */
  public static void checkJump(Expression operator) throws FormulaException {
    Optional<Expression.Moved> moved = operator.first(Expression.Moved.class);
    if (moved.isPresent()) {
      throw moved
          .get()
          .at()
          .fault(
              "found " + moved.get().word() + "(...)",
              "a jump operator acts at one site. For a loss that sites share, let loss.one-body"
                  + " depend on kx: the operator a + shift(a, 1) is the rate 2 + 2*cos(kx*d), with"
                  + " the spacing d");
    }
    Optional<Expression.Wavenumber> k = operator.first(Expression.Wavenumber.class);
    if (k.isPresent()) {
      throw k.get()
          .at()
          .fault(
              "found " + name(k.get()),
              "a jump operator acts at one site; a loss that depends on momentum is loss.one-body");
    }
  }

  private static Optional<RandomParameter> random(Expression expression) {
    return formulas(expression).stream().flatMap(f -> RandomParameter.in(f).stream()).findFirst();
  }

  private static List<Formula> formulas(Expression expression) {
    return expression.all(Expression.Real.class).stream().map(Expression.Real::formula).toList();
  }

  private static String name(Expression.Wavenumber k) {
    return "k" + k.axis().symbol();
  }
}
