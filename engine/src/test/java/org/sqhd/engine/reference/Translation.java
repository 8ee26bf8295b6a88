package org.sqhd.engine.reference;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.formula.UnaryFunction;
import org.sqhd.engine.formula.Variable;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Component;
import org.sqhd.engine.model.Jump;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.MpsSettings;
import org.sqhd.engine.problem.Output;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Stage;
import org.sqhd.engine.problem.TimeGrid;

/** Writes an {@link Experiment} as the engine's model, term for term. */
final class Translation {
  private Translation() {}

  static Problem problem(
      Experiment experiment, Method method, int steps, long trajectories, Output output) {
    int stages = experiment.stages().size();
    Stage stage = new Stage(experiment.duration() / stages, steps / stages, 1, false);
    List<Model> models = experiment.stages().stream().map(Translation::model).toList();
    return new Problem(
        method,
        experiment.last().lattice(),
        models.get(0),
        models,
        IntStream.range(0, models.get(0).size()).mapToObj(c -> state(experiment, c)).toList(),
        new TimeGrid(Collections.nCopies(stages, stage), false),
        new Ensemble(trajectories, 1, Optional.empty()),
        output,
        MpsSettings.ADAPTIVE);
  }

  private static InitialState state(Experiment experiment, int component) {
    OpenGas gas = experiment.last();
    Lattice lattice = gas.lattice();
    DoubleFunction<Complex> amplitude =
        x -> {
          int site =
              x < lattice.position(0, 0) + lattice.cellVolume() / 2 ? 0 : lattice.sites() - 1;
          return experiment.amplitudes().get(gas.mode(component, site));
        };
    if (amplitude.apply(0).isZero()) {
      return new InitialState.Vacuum();
    }
    return new InitialState.Coherent(
        (x, y, z) -> Math.pow(amplitude.apply(x).norm(), 2) / lattice.cellVolume(),
        (x, y, z) -> amplitude.apply(x).getArgument(),
        OptionalDouble.empty());
  }

  private static Model model(OpenGas gas) {
    List<Component> components = new ArrayList<>();
    for (OpenGas.Species species : gas.species()) {
      components.add(
          new Component(
              name(components.size()),
              species.mass(),
              Optional.empty(),
              Variable.X.times(species.force()),
              Formula.of(species.coupling())));
    }
    List<Term> terms = new ArrayList<>();
    for (Product product : gas.terms()) {
      Polynomial half = polynomial(List.of(product));
      terms.add(new Term.Local("hamiltonian[" + terms.size() + "]", half.plus(half.adjoint())));
    }
    List<Jump> jumps = new ArrayList<>();
    for (OpenGas.Decay decay : gas.decays()) {
      Formula swing = Formula.apply(UnaryFunction.SIN, Variable.T.times(3).plus(Variable.X));
      Formula rate = Formula.of(1).plus(swing.times(decay.depth())).times(decay.rate());
      jumps.add(new Jump("dissipation[" + jumps.size() + "]", polynomial(decay.operator()), rate));
    }
    return new Model(gas.hbar(), components, terms, jumps, Optional.empty());
  }

  static String name(int component) {
    return String.valueOf((char) ('a' + component));
  }

  static Polynomial polynomial(List<Product> sum) {
    return Polynomial.sum(sum.stream().map(Translation::polynomial));
  }

  private static Polynomial polynomial(Product product) {
    Formula angle = Variable.T.times(product.frequency());
    Coefficient coefficient =
        Coefficient.of(
                Formula.apply(UnaryFunction.COS, angle), Formula.apply(UnaryFunction.SIN, angle))
            .times(
                Coefficient.of(
                    Formula.of(1).plus(Variable.X.times(product.slope())), product.value()));
    List<Operator> factors =
        Stream.concat(
                product.created().stream().map(c -> new Operator(c, true)),
                product.destroyed().stream().map(Operator::field))
            .toList();
    return Polynomial.of(new Monomial(factors), coefficient);
  }
}
