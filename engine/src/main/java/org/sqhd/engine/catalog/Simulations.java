package org.sqhd.engine.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.sqhd.engine.accuracy.MemoryCheck;
import org.sqhd.engine.accuracy.approximation.ApproximationCheck;
import org.sqhd.engine.accuracy.grid.GridCheck;
import org.sqhd.engine.accuracy.input.ModelChecks;
import org.sqhd.engine.accuracy.input.SingleModeChecks;
import org.sqhd.engine.accuracy.input.StandingWaves;
import org.sqhd.engine.accuracy.step.Steps;
import org.sqhd.engine.ensemble.EnsembleSolver;
import org.sqhd.engine.fock.FockSolver;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.KernelChoice;
import org.sqhd.engine.meanfield.WarmUp;
import org.sqhd.engine.method.classical.EulerSolver;
import org.sqhd.engine.method.classical.MeanFieldSolver;
import org.sqhd.engine.method.field.CoherentEnsemble;
import org.sqhd.engine.method.field.PositiveP;
import org.sqhd.engine.method.field.SecondOrder;
import org.sqhd.engine.method.field.StochasticProjected;
import org.sqhd.engine.method.field.TruncatedWigner;
import org.sqhd.engine.method.linear.BdgSolver;
import org.sqhd.engine.method.linear.Linearised;
import org.sqhd.engine.method.linear.NearEquilibrium;
import org.sqhd.engine.mps.MpsSolver;
import org.sqhd.engine.observable.quantity.OutputChecks;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.ObjectionException;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.scheme.StepperLimits;
import org.sqhd.engine.simulation.AmendedSimulation;
import org.sqhd.engine.simulation.Footprint;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.simulation.SharedPreparation;
import org.sqhd.engine.simulation.Simulation;
import org.sqhd.engine.simulation.Solver;
import org.sqhd.engine.state.Excitations;
import org.sqhd.engine.state.StateChecks;
import org.sqhd.engine.state.StateMemory;

/** The engine's front door: from a problem to objections or to a simulation. */
public final class Simulations {
  private Simulations() {}

  /** The register of methods. A kernel is chosen only for those that need one. */
  public static Solver solver(Method method, Supplier<Kernel> kernel) {
    return switch (method) {
      case GPE, SUPERFLUID -> new MeanFieldSolver();
      case EULER -> new EulerSolver();
      case POSITIVE_P -> new EnsembleSolver(PositiveP.FIELDS, kernel);
      case SQHD -> new EnsembleSolver(PositiveP.HYDRODYNAMIC, kernel);
      case SQHD_SECOND_ORDER -> new EnsembleSolver(new SecondOrder(), kernel);
      case TWA -> new EnsembleSolver(new TruncatedWigner(), kernel);
      case LSQHD -> new EnsembleSolver(Linearised.HYDRODYNAMIC, kernel);
      case STOCHASTIC_BOGOLIUBOV -> new EnsembleSolver(Linearised.STOCHASTIC_BOGOLIUBOV, kernel);
      case BDG -> new BdgSolver(kernel);
      case SPGPE -> new EnsembleSolver(new StochasticProjected(), kernel);
      case LOW_ENERGY -> new EnsembleSolver(NearEquilibrium.LOW_ENERGY, kernel);
      case LUTTINGER -> new EnsembleSolver(NearEquilibrium.LUTTINGER, kernel);
      case MPS -> new MpsSolver();
      case MASTER_EQUATION -> new FockSolver();
    };
  }

  /** Random parameters make an ensemble of {@code gpe}. */
  public static Solver solver(Problem problem, Supplier<Kernel> kernel) {
    return problem.method() == Method.GPE && problem.sampled()
        ? new EnsembleSolver(new CoherentEnsemble(), kernel)
        : solver(problem.method(), kernel);
  }

  private static Solver solver(Problem problem) {
    Solver own = solver(problem, () -> KernelChoice.get().kernel());
    return new GridCheck(
        new ApproximationCheck(own, problem, other -> objectionsOfMethod(other).isEmpty()));
  }

  /** Every reason that the problem cannot run with one worker in a heap of that many bytes. */
  public static List<Objection> objections(Problem problem, long heap) {
    List<Objection> objections = new ArrayList<>(ModelChecks.of(problem));
    boolean derivable = objections.stream().noneMatch(ModelChecks::concernsOperators);
    objections.addAll(StateChecks.of(problem));
    if (!derivable) {
      return objections;
    }
    List<Objection> ofMethod = objectionsOfMethod(problem);
    objections.addAll(ofMethod);
    if (ofMethod.isEmpty()) {
      MemoryCheck.of(problem, solver(problem), heap).ifPresent(objections::add);
    }
    return objections.stream().map(new Alternatives(problem)::worded).toList();
  }

  /** The objections that another method might not have. */
  static List<Objection> objectionsOfMethod(Problem problem) {
    Optional<Objection> handOver = Needs.ofHandOvers(problem);
    if (handOver.isPresent()) {
      return List.of(handOver.get());
    }
    List<Objection> objections = new ArrayList<>(Needs.unmet(problem));
    SinglePrecision.objection(problem).ifPresent(objections::add);
    objections.addAll(StandingWaves.objections(problem));
    objections.addAll(SingleModeChecks.ofMethods(problem));
    objections.addAll(solver(problem).objections(problem));
    if (objections.isEmpty()) {
      objections.addAll(StepperLimits.objections(problem));
      Needs.ofWhiteNoise(problem).ifPresent(objections::add);
    }
    objections.addAll(OutputChecks.of(problem));
    Excitations.objection(problem).ifPresent(objections::add);
    return objections;
  }

  public static Footprint footprint(Problem problem) {
    return StateMemory.add(problem, solver(problem).footprint(problem));
  }

  /**
   * Prepares a problem that met no objection. The simulation's problem has the steps that were
   * chosen for it.
   *
   * @throws ObjectionException if its ground or thermal state cannot be had, or does not suit the
   *     method
   */
  public static Simulation prepare(Problem problem, Preparation preparation) {
    try {
      if (StepperLimits.splits(problem.method())) {
        WarmUp.start(problem, preparation.threads());
      }
      Preparation shared = new SharedPreparation(preparation, "");
      Simulation run = Steps.prepare(problem, solver(problem), shared);
      return problem.output().excitations() > 0 && preparation.reports()
          ? AmendedSimulation.of(run, ExcitationResults.of(problem, shared))
          : run;
    } catch (ObjectionException late) {
      throw new ObjectionException(new Alternatives(problem).worded(late.objection()));
    }
  }

  public static Simulation prepare(Problem problem) {
    return prepare(problem, Preparation.UNWATCHED);
  }

  /** Why this process does not use the vector kernel, if it does not. */
  public static Optional<String> fallbackReason() {
    return KernelChoice.get().fallbackReason();
  }
}
