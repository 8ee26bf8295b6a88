package org.sqhd.engine.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Place;

/**
 * A model's single modes, as the field methods hold them. A mode c is the field χ = c/√ΔV at the
 * first site of its array, whose other sites stay empty. So [χ, χ†] = 1/ΔV, as for any field, and
 * every site meets that one χ. The model falls into three ordinary ones, whose equations any
 * representation can derive.
 */
public final class SingleModes {
  private SingleModes() {}

  /** The fields, with all that holds no mode. */
  public static Model fields(Model model) {
    if (!model.hasSingleModes()) {
      return model;
    }
    List<Term> terms = new ArrayList<>();
    for (Term term : model.terms()) {
      Term own =
          term instanceof Term.Local local
              ? new Term.Local(term.key(), local.density().filter(m -> !holdsMode(model, m)))
              : term;
      own.description().ifPresent(text -> terms.add(own));
    }
    return new Model(
        model.hbar(),
        model.components().subList(0, model.fields()),
        terms,
        model.jumps().stream().filter(jump -> !holdsMode(model, jump.operator())).toList(),
        model.reservoir(),
        model.random());
  }

  /** The modes, numbered from 0, with what counts once: the model of one cell. */
  public static Model modes(Model model, double cellVolume) {
    UnaryOperator<Polynomial> held = p -> renumbered(scaled(p, model, cellVolume), -model.fields());
    Polynomial energy = held.apply(model.localEnergy().filter(model::ofModesAlone));
    List<Jump> jumps =
        model.jumps().stream()
            .filter(jump -> model.ofModesAlone(jump.operator()))
            .map(
                j ->
                    new Jump(
                        j.key(),
                        held.apply(j.operator()),
                        following(j.rate(), -model.fields(), cellVolume).times(1 / cellVolume)))
            .toList();
    return bare(model, model.fields(), energy.times(1 / cellVolume), jumps, Optional.empty());
  }

  /**
   * All components, with what joins modes to fields at each site.
   *
   * @param reservoir what is to act on them
   */
  public static Model couplings(Model model, double cellVolume, Optional<Reservoir> reservoir) {
    Polynomial energy =
        model.localEnergy().filter(m -> holdsMode(model, m) && !model.ofModesAlone(m));
    List<Jump> jumps =
        model.jumps().stream()
            .filter(jump -> joins(model, jump))
            .map(j -> new Jump(j.key(), scaled(j.operator(), model, cellVolume), j.rate()))
            .toList();
    return bare(model, 0, scaled(energy, model, cellVolume), jumps, reservoir);
  }

  /** The model of the first site, where the modes are fields like the others. */
  public static Model atTheirSite(Model model, double cellVolume) {
    if (!model.hasSingleModes()) {
      return model;
    }
    Model fields = fields(model);
    Model couplings = couplings(model, cellVolume, Optional.empty());
    Model modes = modes(model, cellVolume);
    int first = model.fields();
    Term own = new Term.Local("hamiltonian", renumbered(modes.localEnergy(), first));
    Stream<Jump> jumps =
        modes.jumps().stream()
            .map(
                j ->
                    new Jump(
                        j.key(), renumbered(j.operator(), first), following(j.rate(), first, 1)));
    return new Model(
        model.hbar(),
        Stream.concat(fields.components().stream(), modes.components().stream()).toList(),
        Stream.of(fields.terms(), couplings.terms(), List.of(own)).flatMap(List::stream).toList(),
        Stream.of(fields.jumps().stream(), couplings.jumps().stream(), jumps)
            .flatMap(s -> s)
            .toList(),
        model.reservoir(),
        model.random());
  }

  /** A rate whose densities are renumbered, and multiplied by a factor. */
  public static Formula following(Formula rate, int by, double factor) {
    return rate.withLeaves(
        leaf ->
            leaf instanceof Formula.Argument n
                ? new Formula.Argument(n.index() + by).times(factor)
                : leaf);
  }

  /** The components from the first on, as fields with no energy of their own. */
  private static Model bare(
      Model model, int first, Polynomial energy, List<Jump> jumps, Optional<Reservoir> reservoir) {
    Formula zero = Formula.of(0);
    return new Model(
        model.hbar(),
        model.components().stream()
            .skip(first)
            .map(own -> new Component(own.name(), 1, Optional.of(zero), zero, zero))
            .toList(),
        List.of(new Term.Local("hamiltonian", energy)),
        jumps,
        reservoir,
        model.random());
  }

  /** Whether a jump operator has both fields and modes. */
  public static boolean joins(Model model, Jump jump) {
    return holdsMode(model, jump.operator()) && !model.ofModesAlone(jump.operator());
  }

  /** How many do. */
  public static int jointJumps(Model model) {
    return (int) model.jumps().stream().filter(jump -> joins(model, jump)).count();
  }

  public static boolean holdsMode(Model model, Monomial product) {
    return product.factors().stream().anyMatch(o -> o.component() >= model.fields());
  }

  public static boolean holdsMode(Model model, Polynomial operator) {
    return operator.terms().keySet().stream().anyMatch(product -> holdsMode(model, product));
  }

  /** With each mode times the root of that volume. */
  public static Polynomial scaled(Polynomial polynomial, Model model, double cellVolume) {
    return scaled(polynomial, o -> o.component() >= model.fields(), cellVolume);
  }

  private static Polynomial scaled(Polynomial polynomial, Predicate<Operator> mode, double cell) {
    return Polynomial.sum(
        polynomial.terms().entrySet().stream()
            .map(
                term -> {
                  long modes = term.getKey().factors().stream().filter(mode).count();
                  return Polynomial.of(
                      term.getKey(), term.getValue().times(StrictMath.pow(cell, modes / 2.0)));
                }));
  }

  /** With each component's number raised by that much. */
  public static Polynomial renumbered(Polynomial polynomial, int by) {
    return changed(polynomial, o -> new Operator(o.component() + by, o.dagger()));
  }

  /** With each mode at {@link Place#NOWHERE}, as it stands in what is measured. */
  public static Polynomial placed(Polynomial polynomial, Model model) {
    return changed(polynomial, o -> o.component() >= model.fields() ? o.at(Place.NOWHERE) : o);
  }

  /** With the modes at no place of their own, as they stand in a model. */
  public static Polynomial unplaced(Polynomial polynomial) {
    return changed(polynomial, o -> o.nowhere() ? o.at(Place.HERE) : o);
  }

  private static Polynomial changed(Polynomial polynomial, UnaryOperator<Operator> change) {
    return Polynomial.sum(
        polynomial.terms().entrySet().stream()
            .map(
                term ->
                    Polynomial.of(
                        new Monomial(term.getKey().factors().stream().map(change).toList()),
                        term.getValue())));
  }

  /** A polynomial with placed modes c, in terms of χ. */
  public static Polynomial held(Polynomial polynomial, Lattice lattice) {
    return polynomial.operators().stream().anyMatch(Operator::nowhere)
        ? scaled(polynomial, Operator::nowhere, lattice.cellVolume())
        : polynomial;
  }

  /** The density whose Σ ΔV counts the products of placed modes alone once. */
  public static Polynomial spread(Polynomial polynomial, Lattice lattice) {
    Polynomial once = polynomial.filter(Monomial::nowhere);
    return once.isZero()
        ? polynomial
        : polynomial
            .filter(product -> !product.nowhere())
            .plus(once.times(1 / (lattice.sites() * lattice.cellVolume())));
  }
}
