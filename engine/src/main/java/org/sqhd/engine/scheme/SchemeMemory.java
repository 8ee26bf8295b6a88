package org.sqhd.engine.scheme;

import java.lang.ref.WeakReference;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqhd.engine.kernel.ScalarKernel;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.random.Draws;
import org.sqhd.engine.representation.Equations;
import org.sqhd.engine.representation.Noise;
import org.sqhd.engine.scheme.flow.LinearPart;
import org.sqhd.engine.scheme.stage.StageEquations;
import org.sqhd.engine.scheme.stage.StepTable;
import org.sqhd.engine.scheme.stage.Transport;
import org.sqhd.engine.term.FlowForm;
import org.sqhd.engine.term.Hamiltonian;

/** What the stepping of a problem takes, in numbers a site, found without compiling it. */
public record SchemeMemory(
    int channels,
    int fixedTables,
    int drivenTables,
    int scratchFields,
    int tangentEntries,
    int drawnTables) {
  private record Known(WeakReference<Problem> problem, SchemeMemory memory) {}

  /** Each part of a footprint asks, and each answer takes a derivation of the equations. */
  private static volatile @Nullable Known latest;

  public static SchemeMemory of(Problem problem) {
    Known known = latest;
    if (known == null || !known.problem.refersTo(problem)) {
      known = new Known(new WeakReference<>(problem), derive(problem));
      latest = known;
    }
    return known.memory;
  }

  private static SchemeMemory derive(Problem problem) {
    SchemeMemory most = new SchemeMemory(0, 0, 0, 0, 0, 0);
    for (StageEquations stage : StageEquations.of(problem, ScalarKernel.INSTANCE)) {
      SchemeMemory own = of(stage);
      most =
          new SchemeMemory(
              Math.max(most.channels, own.channels),
              most.fixedTables + own.fixedTables,
              Math.max(most.drivenTables, own.drivenTables),
              most.scratchFields + own.scratchFields,
              Math.max(most.tangentEntries, own.tangentEntries),
              most.drawnTables + own.drawnTables);
    }
    return most;
  }

  private static SchemeMemory of(StageEquations stage) {
    Equations equations = stage.equations();
    List<Coefficient> varying =
        Stream.concat(equations.drift().stream(), equations.noises().stream().map(Noise::radicand))
            .flatMap(polynomial -> polynomial.terms().values().stream())
            .filter(Coefficient::usesPosition)
            .toList();
    int driven = (int) varying.stream().filter(Coefficient::usesTime).count();
    int each = stage.isKerr() ? 2 : 8;
    Hamiltonian hamiltonian = stage.hamiltonian();
    boolean nonlocal = hamiltonian.convolution().isPresent();
    boolean shears = hamiltonian.shears().any();
    int parts = 2 * equations.components();
    LinearPart linear = LinearPart.taken(stage);
    int subSteps = stage.stepper().subSteps();
    Transport transport = new Transport(stage);
    int entries =
        linear.byMode(stage) || transport.couples() || transport.isDriven() ? parts * parts / 2 : 0;
    int lossy = stage.admitsVacuum() ? equations.components() : 0;
    int sums = stage.coupling().map(own -> own.ofFields().size() + own.pairs().size()).orElse(0);
    int held = stage.coupling().map(own -> own.ofModes().size() + 8 * own.pairs().size()).orElse(0);
    return new SchemeMemory(
        stage.with(linear.remainder()).localSplitting().channels()
            + (linear.exact().noises().isEmpty() ? 0 : 4 * stage.fields())
            + stage.coupling().map(own -> own.joint().noises().size()).orElse(0)
            + 4 * lossy
            + (nonlocal ? 2 : 0),
        each * (varying.size() - driven) * (stage.isKerr() ? (subSteps + 1) / 2 : subSteps)
            + 2 * entries * (subSteps / 2 + 2)
            + (shears ? 4 * (subSteps - 1) : 0),
        each * driven,
        (nonlocal ? 4 : 0)
            + (hamiltonian.convolution().filter(FlowForm.Convolution::isolated).isPresent() ? 7 : 0)
            + (stage.cutoff() < Double.POSITIVE_INFINITY || stage.imaginary() || entries > 0
                ? stage.fields() + 1
                : 0)
            + (transport.hops() > 0 ? 3 * transport.hops() + equations.components() + 1 : 0)
            + 2 * lossy
            + (shears ? 1 : 0),
        parts * (parts + 2 * equations.noises().size() + 2 * sums + held)
            + (nonlocal ? parts + 2 : 0),
        4 * subSteps * (int) varying.stream().filter(Coefficient::random).count());
  }

  /** The bytes in the tables that the workers of a process share. */
  public long sharedBytes(Problem problem) {
    long sites = problem.lattice().sites();
    long cached =
        drivenTables == 0 ? 0 : StepTable.cachedBytes(problem.time(), drivenTables * sites);
    return Double.BYTES * sites * fixedTables + cached;
  }

  /** The bytes of a worker's scratch space, beside its fields, with that many lanes. */
  public long workerBytes(Problem problem, int lanes) {
    return Draws.bytes(problem, lanes)
        + (long) Double.BYTES
            * problem.lattice().sites()
            * (lanes * (channels + drawnTables + 2L * scratchFields) + drivenTables);
  }
}
