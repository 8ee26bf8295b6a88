package org.sqhd.config.block;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.sqhd.config.formula.Algebra;
import org.sqhd.config.formula.BilinearTerms;
import org.sqhd.config.formula.DensityFunctions;
import org.sqhd.config.formula.Expression;
import org.sqhd.config.formula.FormulaException;
import org.sqhd.config.formula.NotPolynomialException;
import org.sqhd.config.keys.Key;
import org.sqhd.config.keys.KeyReader;
import org.sqhd.config.keys.Location;
import org.sqhd.config.keys.Resolved;
import org.sqhd.config.keys.Resolved.Entry;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.Variable;
import org.sqhd.engine.model.Jump;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.model.Reservoir;
import org.sqhd.engine.model.SingleModes;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.problem.Feature;
import org.sqhd.engine.problem.Method;

/** The parts of a model that belong to no one component. What is broken or 0 is left out. */
final class TermBlocks {
  private static final Set<Variable> TIME = Set.of(Variable.T);

  /** An item of {@code hamiltonian}, with a text that is equal for equal items. */
  private record Item(String meaning, List<Term> terms) {}

  private final KeyReader keys;
  private final BilinearTerms bilinear;
  private final GridBlock grid;

  /** One for all terms and jumps, so that their work is bounded together. */
  private final Algebra algebra;

  TermBlocks(KeyReader keys, GridBlock grid) {
    algebra = Algebra.withRandom(grid.coordinatesAndTime(), grid::known);
    bilinear = new BilinearTerms(grid.coordinatesAndTime(), grid::known);
    this.keys = keys;
    this.grid = grid;
  }

  List<Term> hamiltonian() {
    List<Term> terms = new ArrayList<>();
    List<Entry> entries = new ArrayList<>();
    for (String item : keys.children(Key.HAMILTONIAN)) {
      Optional<String> text = keys.text(item);
      Optional<Item> read = text.flatMap(t -> keys.evaluate(item, t, e -> item(item, e)));
      if (read.isPresent()) {
        entries.add(Entry.formula(text.orElseThrow(), read.get().meaning()));
        read.get().terms().stream().filter(t -> t.description().isPresent()).forEach(terms::add);
      }
    }
    note(Key.HAMILTONIAN, entries);
    nonlocal().ifPresent(terms::add);

    rotation().ifPresent(terms::add);
    return terms;
  }

  private Item item(String key, Expression expression) throws FormulaException {
    if (BilinearTerms.inMomentum(expression)) {
      Polynomial modes = SingleModes.unplaced(bilinear.ofModes(expression));
      return new Item("k" + Resolved.canonical(modes), List.of(new Term.Momentum(key, modes)));
    }
    BilinearTerms.checkShifts(expression);
    try {
      Polynomial density = SingleModes.unplaced(algebra.polynomial(expression));
      if (Algebra.firstField(expression).isEmpty() && !density.isZero()) {
        String field = keys.scope().components().get(0);
        throw new FormulaException(
            "holds no field; an energy density has one, as in V*n(" + field + ")");
      }
      int fields =
          (int) keys.scope().components().stream().filter(c -> !keys.scope().singleMode(c)).count();
      return new Item(
          Resolved.canonical(density), bilinear.ofSites(key, expression, density, fields));
    } catch (NotPolynomialException e) {
      if (expression.first(Expression.Moved.class).isPresent()) {
        throw BilinearTerms.notHopping(expression);
      }
      String other = "; a real function of densities n(...) may be a term of its own";
      Formula function =
          DensityFunctions.of(expression, algebra)
              .orElseThrow(() -> new FormulaException(e.getMessage() + other));
      return new Item(
          function.canonical(),
          Algebra.vanishes(function)
              ? List.of()
              : List.of(new Term.DensityFunction(key, function)));
    }
  }

  List<Jump> dissipation() {
    List<Jump> jumps = new ArrayList<>();
    List<Entry> entries = new ArrayList<>();
    for (String item : keys.children(Key.DISSIPATION)) {
      KeyReader jump = keys.at(Location.item(item));
      jump.require(Key.JUMP_OPERATOR, "\"" + keys.scope().components().get(0) + "\"");
      jump.require(Key.JUMP_RATE, "0.1");
      Optional<Polynomial> operator =
          jump.noted(
              Key.JUMP_OPERATOR,
              expression -> {
                BilinearTerms.checkJump(expression);
                return SingleModes.unplaced(algebra.polynomial(expression));
              },
              Entry::operator);
      Optional<Formula> rate = jump.rate(Key.JUMP_RATE, grid.coordinatesAndTime());
      if (operator.isPresent() && !operator.get().isZero()) {
        if (operator.get().degree() == 0) {
          jump.mistakes().reject(Key.JUMP_OPERATOR, "holds no field; name a component in it");
        } else if (rate.isPresent() && !Algebra.vanishes(rate.get())) {
          jumps.add(new Jump(item, operator.get(), rate.get()));
        }
      }
      entries.add(jump.resolved().asBlock());
    }
    note(Key.DISSIPATION, entries);
    return jumps;
  }

  private void note(Key list, List<Entry> entries) {
    if (!entries.isEmpty()) {
      keys.resolved().put(list, Entry.list(entries));
    }
  }

  private Optional<Term> nonlocal() {
    return keys.momentumFormula(Key.NONLOCAL_COUPLING, grid.coordinates(), grid.lattice())
        .filter(transform -> !Algebra.vanishes(transform))
        .map(transform -> new Term.Nonlocal(Key.NONLOCAL_COUPLING.path(), transform));
  }

  private Optional<Term> rotation() {
    Optional<Formula> frequency =
        keys.formula(Key.ROTATION, TIME).filter(found -> !Algebra.vanishes(found));
    if (frequency.isPresent() && grid.lattice().dimensions() == 1) {
      if (grid.sized()) {
        keys.mistakes()
            .reject(Key.ROTATION, "needs a 2D or 3D grid; on a ring, shift the dispersion instead");
      }
      return Optional.empty();
    }
    return frequency.map(found -> new Term.Rotation(Key.ROTATION.path(), found));
  }

  Optional<Reservoir> reservoir(List<Method> methods) {
    String block = Key.RESERVOIR_DAMPING.block();
    if (methods.stream().noneMatch(method -> method.takes(Feature.RESERVOIR))) {
      if (keys.has(block) && !TimeBlock.lacksMethod(keys.mistakes())) {
        keys.mistakes()
            .reject(block, "goes only with spgpe; remove it, or use --set reservoir=null");
      }
      return Optional.empty();
    }
    if (!keys.has(block) && !keys.mistakes().broken(block)) {
      String example = "reservoir { temperature = 5, chemical-potential = 2, damping = 0.1 }";
      keys.mistakes().reject(block, "is missing; spgpe needs it, as in " + example);
    }
    keys.require(Key.RESERVOIR_TEMPERATURE, "5, which is k_B T");
    keys.require(Key.RESERVOIR_CHEMICAL_POTENTIAL, "2");
    keys.require(Key.RESERVOIR_DAMPING, "0.1");
    return Optional.of(
        new Reservoir(
            keys.formula(Key.RESERVOIR_TEMPERATURE, TIME).orElse(Formula.of(0)),
            keys.formula(Key.RESERVOIR_CHEMICAL_POTENTIAL, TIME).orElse(Formula.of(0)),
            keys.formula(Key.RESERVOIR_DAMPING, TIME).orElse(Formula.of(0)),
            keys.positive(Key.RESERVOIR_CUTOFF).orElse(Double.POSITIVE_INFINITY)));
  }
}
