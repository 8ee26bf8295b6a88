package org.sqhd.engine.mps.dmrg;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sqhd.engine.mps.state.Chain;
import org.sqhd.engine.mps.state.Environment;
import org.sqhd.engine.mps.state.SiteOperator;

/** ⟨(H - E)²⟩ of a finite chain, from the square of H's matrix product operator, site by site. */
public final class EnergyVariance {
  /** The states of the operator's automaton: before a term, within a hop, and after a term. */
  private static final int BEFORE = 0;

  private static final int CREATED = 1;
  private static final int DESTROYED = 2;
  private static final int AFTER = 3;
  private static final int STATES = 4;

  private record Move(int from, int to, SiteOperator operator) {}

  private final GroundProblem problem;
  private final double energy;
  private Map<Integer, Environment> paths;
  private int site;

  public EnergyVariance(Chain chain, GroundProblem problem, double energy) {
    this.problem = problem;
    this.energy = energy;
    paths = Map.of(BEFORE * STATES + BEFORE, Environment.at(chain, 0));
  }

  /** Moves past one site, and says whether it was the last. */
  public boolean advance() {
    List<Move> moves = moves(site);
    Map<Integer, Environment> next = new HashMap<>();
    for (Move outer : moves) {
      for (Move inner : moves) {
        Environment path = paths.get(outer.from * STATES + inner.from);
        if (path != null) {
          next.merge(
              outer.to * STATES + inner.to,
              path.then(outer.operator.after(inner.operator)),
              Environment::add);
        }
      }
    }
    paths = next;
    return ++site == problem.sites();
  }

  /** ⟨H²⟩ - ⟨H⟩² over J², once the last site is passed. */
  public double value() {
    double offset = trace(BEFORE * STATES + AFTER);
    return Math.max(0, trace(AFTER * STATES + AFTER) - offset * offset);
  }

  private double trace(int path) {
    Environment environment = paths.get(path);
    return environment == null ? 0 : environment.real();
  }

  private List<Move> moves(int j) {
    int limit = problem.limits().occupation();
    double share = energy / problem.sites();
    return List.of(
        new Move(BEFORE, BEFORE, SiteOperator.ONE),
        new Move(BEFORE, CREATED, new SiteOperator(1, n -> n < limit ? -Math.sqrt(n + 1.0) : 0)),
        new Move(BEFORE, DESTROYED, SiteOperator.DESTROY),
        new Move(BEFORE, AFTER, new SiteOperator(0, n -> problem.onSite(j, n) - share)),
        new Move(CREATED, AFTER, SiteOperator.DESTROY),
        new Move(DESTROYED, AFTER, new SiteOperator(1, n -> n < limit ? -Math.sqrt(n + 1.0) : 0)),
        new Move(AFTER, AFTER, SiteOperator.ONE));
  }
}
