package org.sqhd.engine.mps;

import java.util.Optional;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.mps.dmrg.Dmrg;
import org.sqhd.engine.mps.dmrg.EnergyVariance;
import org.sqhd.engine.mps.dmrg.GroundProblem;
import org.sqhd.engine.mps.dmrg.GroundReport;
import org.sqhd.engine.mps.state.Chain;
import org.sqhd.engine.mps.state.TensorReader;
import org.sqhd.engine.mps.state.TensorWriter;
import org.sqhd.engine.mps.tebd.Tebd;
import org.sqhd.engine.numerics.storage.SavedState;
import org.sqhd.engine.numerics.storage.StateFormat;
import org.sqhd.engine.numerics.storage.StateInput;
import org.sqhd.engine.simulation.Evolution;

/** A run from the search for its ground state to its last sample, as a series of tasks. */
final class MpsEvolution implements Evolution {
  /** Its version changes whenever the layout does, or the bits that an evolution gives. */
  static final StateFormat FORMAT = new StateFormat("mps state", 1);

  /** The share of the progress bar that a ground state's search gets. */
  private static final double SEARCH_SHARE = 0.3;

  /** What is being done. The saved form starts with the task's tag. */
  private sealed interface Task {}

  private record Searching(Dmrg search) implements Task {
    static final int TAG = 0;
  }

  /** The variance is quick, so a resumed run starts it afresh. */
  private record Checking(Chain chain, GroundReport report, EnergyVariance variance)
      implements Task {
    static final int TAG = 1;
  }

  private record Running(Tebd tebd) implements Task {
    static final int TAG = 2;
  }

  private final MpsSimulation simulation;
  private final ParallelLoop loop;
  private Task task;

  MpsEvolution(MpsSimulation simulation, Optional<SavedState> saved, ParallelLoop loop) {
    this.simulation = simulation;
    this.loop = loop;
    task = saved.map(bytes -> FORMAT.read(bytes, this::read)).orElseGet(this::begin);
  }

  private Task begin() {
    if (simulation.ground().isPresent()) {
      return new Searching(new Dmrg(simulation.ground().get()));
    }
    return running(simulation.productState(), GroundReport.NONE);
  }

  private Task checking(Chain chain, GroundReport report) {
    GroundProblem problem = simulation.ground().orElseThrow();
    return new Checking(chain, report, new EnergyVariance(chain, problem, report.energy()));
  }

  private Task running(Chain chain, GroundReport report) {
    return new Running(new Tebd(simulation.model(), simulation.limits(), chain, report));
  }

  @Override
  public Event advance() {
    if (task instanceof Running running) {
      return running.tebd.advance(loop).<Event>map(Sampled::new).orElseGet(Working::new);
    }
    if (task instanceof Searching searching) {
      Dmrg search = searching.search;
      if (search.finished()) {
        task = checking(search.close(), search.report());
      } else {
        search.advance(loop);
      }
    } else if (task instanceof Checking checking && checking.variance.advance()) {
      checking.chain.imprint(simulation.phases());
      task = running(checking.chain, checking.report.withVariance(checking.variance.value()));
    }
    return new Working();
  }

  @Override
  public double progress() {
    if (task instanceof Searching searching) {
      double sweeps = searching.search.sweeps();
      return SEARCH_SHARE * sweeps / Math.hypot(sweeps, Dmrg.USUAL_SWEEPS);
    }
    double done = task instanceof Running running ? running.tebd.progress() : 0;
    // From a product state the work per step grows with the entanglement.
    return simulation.ground().isPresent() ? 1 - (1 - SEARCH_SHARE) * (1 - done) : done * done;
  }

  @Override
  public Optional<SavedState> save() {
    return Optional.of(FORMAT.write(out -> write(new TensorWriter(out))));
  }

  private void write(TensorWriter out) {
    out.integer(simulation.fingerprint());
    if (task instanceof Searching searching) {
      out.integer(Searching.TAG);
      searching.search.write(out);
    } else if (task instanceof Checking checking) {
      out.integer(Checking.TAG);
      out.chain(checking.chain);
      out.doubles(checking.report.toArray());
    } else if (task instanceof Running running) {
      out.integer(Running.TAG);
      running.tebd.write(out);
    }
  }

  private Task read(StateInput saved) {
    saved.expect(simulation.fingerprint());
    TensorReader in = new TensorReader(saved);
    return switch (in.integer()) {
      case Searching.TAG -> new Searching(new Dmrg(simulation.ground().orElseThrow(), in));
      case Checking.TAG -> checking(in.chain(), GroundReport.fromArray(in.doubles()));
      case Running.TAG -> new Running(new Tebd(simulation.model(), simulation.limits(), in));
      default -> throw new IllegalArgumentException("the saved mps state is damaged");
    };
  }
}
