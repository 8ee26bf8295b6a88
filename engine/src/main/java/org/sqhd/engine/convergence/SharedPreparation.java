package org.sqhd.engine.convergence;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.simulation.Preparation;

/**
 * A preparation that remembers what it is given to keep, so that the trials and the run find a
 * ground state once between them.
 */
public final class SharedPreparation implements Preparation {
  private final Preparation outer;
  private final String prefix;
  private final Map<String, byte[]> kept = new HashMap<>();

  /** {@code prefix} sets its names apart from others that {@code outer} keeps. */
  public SharedPreparation(Preparation outer, String prefix) {
    this.outer = outer;
    this.prefix = prefix;
  }

  @Override
  public void progress(String activity, double share) {
    outer.progress(activity, share);
  }

  @Override
  public Optional<byte[]> recall(String name) {
    return Optional.ofNullable(kept.get(name)).or(() -> outer.recall(prefix + name));
  }

  @Override
  public ParallelLoop threads() {
    return outer.threads();
  }

  @Override
  public boolean due() {
    return outer.due();
  }

  @Override
  public void keep(String name, byte[] state) {
    kept.put(name, state);
    outer.keep(prefix + name, state);
  }

  @Override
  public boolean reports() {
    return outer.reports();
  }
}
