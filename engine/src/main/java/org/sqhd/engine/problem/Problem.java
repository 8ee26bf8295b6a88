package org.sqhd.engine.problem;

import org.sqhd.engine.lattice.Lattice;

/** Everything that decides a run's results. It holds no large arrays, so it is cheap to make. */
public record Problem(
    Method method,
    Lattice lattice,
    Gas gas,
    InitialState initial,
    TimeGrid time,
    Ensemble ensemble,
    Output output,
    MpsSettings mps) {

  public Problem withMethod(Method other) {
    return new Problem(other, lattice, gas, initial, time, ensemble, output, mps);
  }

  public Problem withTime(TimeGrid other) {
    return new Problem(method, lattice, gas, initial, other, ensemble, output, mps);
  }

  public Problem withOutput(Output other) {
    return new Problem(method, lattice, gas, initial, time, ensemble, other, mps);
  }

  public Problem withEnsemble(Ensemble other) {
    return new Problem(method, lattice, gas, initial, time, other, output, mps);
  }
}
