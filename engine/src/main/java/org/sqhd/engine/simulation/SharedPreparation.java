package org.sqhd.engine.simulation;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.numerics.storage.SavedState;

/**
 * A preparation that remembers what it is given to keep, so that the trials and the run find a
 * ground state once between them.
 */
public final class SharedPreparation implements Preparation {
  private final Preparation outer;
  private final String prefix;
  private final boolean reports;
  private final Map<Class<?>, Map.Entry<Object, Object>> done = new HashMap<>();
  private final Map<String, SavedState> kept = new HashMap<>();

  /** {@code prefix} sets its names apart from others that {@code outer} keeps. */
  public SharedPreparation(Preparation outer, String prefix) {
    this(outer, prefix, outer.reports());
  }

  /** For trials, whose warnings nobody reads. */
  public static Preparation unreported(Preparation outer) {
    return new SharedPreparation(outer, "", false);
  }

  private SharedPreparation(Preparation outer, String prefix, boolean reports) {
    this.reports = reports;
    this.outer = outer;
    this.prefix = prefix;
  }

  @Override
  public void progress(String activity, double share) {
    outer.progress(activity, share);
  }

  @Override
  public Optional<SavedState> recall(String name) {
    return Optional.ofNullable(kept.get(name)).or(() -> outer.recall(prefix + name));
  }

  @Override
  public ParallelLoop threads() {
    return outer.threads();
  }

  @Override
  public <T> T once(Class<T> type, Object key, Supplier<T> work) {
    Map.Entry<Object, Object> known = done.get(type);
    if (known != null && known.getKey().equals(key)) {
      return type.cast(known.getValue());
    }
    T result = outer.once(type, key, work);
    done.putIfAbsent(type, Map.entry(key, result));
    return result;
  }

  @Override
  public boolean reusesTrial() {
    return outer.reusesTrial();
  }

  @Override
  public boolean precedesRun() {
    return outer.precedesRun();
  }

  @Override
  public boolean due() {
    return outer.due();
  }

  @Override
  public void keep(String name, SavedState state) {
    kept.put(name, state);
    outer.keep(prefix + name, state);
  }

  @Override
  public boolean reports() {
    return reports;
  }
}
