package org.sqhd.engine.method.linear;

import java.util.Arrays;
import java.util.function.Function;
import org.sqhd.engine.ensemble.Discretisation;
import org.sqhd.engine.ensemble.Dynamics;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.noise.NoisePath;
import org.sqhd.engine.noise.WhiteNoise;
import org.sqhd.engine.observable.TrajectoryView;

/** Trajectories of the fields a and c of a {@link LinearFlow}: one or more sets of lanes. */
final class LinearFields implements Dynamics, LinearView.Fields {
  private static final double[] NONE = new double[0];

  private final Discretisation discretisation;
  private final Lanes lanes;
  private final LinearFlow flow;
  private final boolean modeFunctions;
  private final Function<LinearFields, TrajectoryView> views;

  /** a and c of the first set, then of the second, and so on. */
  private final double[][] fields;

  private final WhiteNoise[] noises;
  private final double[] silence;
  private double[] pending = NONE;
  private int active;

  /**
   * With {@code modeFunctions} there is no noise. Instead "trajectory" j starts as a = A at site j
   * and c = ia, with A² = M/4ΔV, so that the mean over all M of them is the vacuum's covariance.
   */
  LinearFields(
      Discretisation discretisation,
      LinearFlow flow,
      int sets,
      boolean modeFunctions,
      Function<LinearFields, TrajectoryView> views) {
    this.discretisation = discretisation;
    this.flow = flow;
    this.modeFunctions = modeFunctions;
    this.views = views;
    lanes = discretisation.kernel().lanes();
    fields = new double[2 * sets][];
    Arrays.setAll(fields, i -> lanes.newField(discretisation.sites()));
    noises = new WhiteNoise[modeFunctions ? 0 : fields.length];
    Arrays.setAll(
        noises, i -> i == 0 ? discretisation.newNoise(0) : noises[0].sharingBuffer(i % 2));
    silence = lanes.newNoise(modeFunctions ? discretisation.sites() : 0);
  }

  @Override
  public int width() {
    return fields.length / 2 * lanes.count();
  }

  @Override
  public void start(long first, int count, NoisePath path) {
    pending = NONE;
    active = 2 * ((count - 1) / lanes.count() + 1);
    for (int i = 0; i < active; i++) {
      Lanes.clear(fields[i]);
      if (!modeFunctions) {
        noises[i].start(first + (long) (i / 2) * lanes.count(), path);
      }
    }
    double amplitude =
        Math.sqrt(discretisation.sites() / (4 * discretisation.problem().lattice().cellVolume()));
    for (int member = 0; modeFunctions && member < count; member++) {
      int set = member / lanes.count();
      int at = lanes.at((int) first + member, member % lanes.count());
      fields[2 * set][at] = amplitude;
      fields[2 * set + 1][at + lanes.count()] = amplitude;
    }
  }

  @Override
  public void kinetic(boolean halfStep) {
    for (int i = 0; i < active; i++) {
      if (pending.length > 0) {
        discretisation
            .kernel()
            .linearStep(fields[i], pending, i % 2, modeFunctions ? silence : noises[i].next());
      }
      flow.kinetic(fields[i], halfStep);
    }
    pending = NONE;
  }

  /** Left to the kinetic step that follows, so that each field enters the cache once for both. */
  @Override
  public boolean local(int step) {
    pending = flow.coefficients(step);
    return true;
  }

  @Override
  public void read(int member, int component, ComplexField a, ComplexField c) {
    int set = member / lanes.count();
    lanes.read(fields[2 * set], member % lanes.count(), a);
    lanes.read(fields[2 * set + 1], member % lanes.count(), c);
    flow.changeBasis(a);
    flow.changeBasis(c);
  }

  @Override
  public TrajectoryView newView() {
    return views.apply(this);
  }
}
