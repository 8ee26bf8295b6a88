package org.sqhd.engine.splitting;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.state.MeanField;

/** The mean field at each sample, computed once, when first asked for. Safe to share. */
public final class MeanFieldHistory implements IntFunction<List<MeanField>> {
  private final MeanFieldWalk walk;
  private final List<List<MeanField>> samples = new ArrayList<>();

  public MeanFieldHistory(Problem problem, List<MeanField> start, StepTable potential) {
    walk = new MeanFieldWalk(problem, start, potential);
    samples.add(start);
  }

  @Override
  public synchronized List<MeanField> apply(int sample) {
    while (samples.size() <= sample) {
      if (walk.advance()) {
        samples.add(walk.sample());
      }
    }
    return samples.get(sample);
  }
}
