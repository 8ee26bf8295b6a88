package org.sqhd.engine.mps;

import java.util.Optional;
import org.sqhd.engine.mps.dmrg.Dmrg;
import org.sqhd.engine.mps.dmrg.EnergyVariance;
import org.sqhd.engine.mps.dmrg.GroundProblem;
import org.sqhd.engine.mps.dmrg.GroundReport;
import org.sqhd.engine.mps.kernel.ParallelLoop;
import org.sqhd.engine.mps.state.Chain;
import org.sqhd.engine.mps.state.StateReader;
import org.sqhd.engine.mps.state.StateWriter;
import org.sqhd.engine.mps.tebd.Tebd;
import org.sqhd.engine.simulation.Evolution;

/** A run from the search for its ground state to its last sample, as a series of stages. */
final class MpsEvolution implements Evolution {
  /** The share of the progress bar that a ground state's search gets. */
  private static final double SEARCH_SHARE = 0.3;

  /** What is being done. The saved form starts with the stage's tag. */
  private sealed interface Stage {}

  private record Searching(Dmrg search) implements Stage {
    static final int TAG = 0;
  }

  /** The variance is quick, so a resumed run starts it afresh. */
  private record Checking(Chain chain, GroundReport report, EnergyVariance variance)
      implements Stage {
    static final int TAG = 1;
  }

  private record Running(Tebd tebd) implements Stage {
    static final int TAG = 2;
  }

  private final MpsSimulation simulation;
  private final ParallelLoop loop;
  private Stage stage;

  MpsEvolution(MpsSimulation simulation, Optional<byte[]> saved, ParallelLoop loop) {
    this.simulation = simulation;
    this.loop = loop;
    stage = saved.map(this::read).orElseGet(this::begin);
  }

  private Stage begin() {
    if (simulation.ground().isPresent()) {
      return new Searching(new Dmrg(simulation.ground().get()));
    }
    return running(simulation.coherentState(), GroundReport.NONE);
  }

  private Stage checking(Chain chain, GroundReport report) {
    GroundProblem problem = simulation.ground().orElseThrow();
    return new Checking(chain, report, new EnergyVariance(chain, problem, report.energy()));
  }

  private Stage running(Chain chain, GroundReport report) {
    return new Running(new Tebd(simulation.model(), simulation.limits(), chain, report));
  }

  @Override
  public Event advance() {
    if (stage instanceof Running running) {
      return running.tebd.advance(loop).<Event>map(Sampled::new).orElseGet(Working::new);
    }
    if (stage instanceof Searching searching) {
      Dmrg search = searching.search;
      if (search.finished()) {
        stage = checking(search.close(), search.report());
      } else {
        search.advance(loop);
      }
    } else if (stage instanceof Checking checking && checking.variance.advance()) {
      checking.chain.imprint(simulation.phases());
      stage = running(checking.chain, checking.report.withVariance(checking.variance.value()));
    }
    return new Working();
  }

  @Override
  public double progress() {
    if (stage instanceof Searching searching) {
      double sweeps = searching.search.sweeps();
      return SEARCH_SHARE * sweeps / Math.hypot(sweeps, Dmrg.USUAL_SWEEPS);
    }
    double done = stage instanceof Running running ? running.tebd.progress() : 0;
    // From a product state the work per step grows with the entanglement.
    return simulation.ground().isPresent() ? 1 - (1 - SEARCH_SHARE) * (1 - done) : done * done;
  }

  @Override
  public Optional<byte[]> save() {
    StateWriter out = new StateWriter(simulation.fingerprint());
    if (stage instanceof Searching searching) {
      out.integer(Searching.TAG);
      searching.search.write(out);
    } else if (stage instanceof Checking checking) {
      out.integer(Checking.TAG);
      out.chain(checking.chain);
      out.doubles(checking.report.toArray());
    } else if (stage instanceof Running running) {
      out.integer(Running.TAG);
      running.tebd.write(out);
    }
    return Optional.of(out.finish());
  }

  private Stage read(byte[] saved) {
    StateReader in = new StateReader(saved, simulation.fingerprint());
    Stage read =
        switch (in.integer()) {
          case Searching.TAG -> new Searching(new Dmrg(simulation.ground().orElseThrow(), in));
          case Checking.TAG -> checking(in.chain(), GroundReport.fromArray(in.doubles()));
          case Running.TAG -> new Running(new Tebd(simulation.model(), simulation.limits(), in));
          default -> throw new IllegalArgumentException("the saved mps state is damaged");
        };
    in.finish();
    return read;
  }
}
