package org.sqhd.api;

import java.util.List;
import java.util.NoSuchElementException;
import java.util.OptionalDouble;
import org.sqhd.app.results.RunRecord;
import org.sqhd.engine.result.Warning;

/** The results of a run at one moment. They never change, and threads may share them. */
public final class Estimates {
  private final RunRecord run;

  Estimates(RunRecord run) {
    this.run = run;
  }

  /** {@code running}, {@code complete}, {@code target-reached} or {@code interrupted}. */
  public String status() {
    return run.summary().status().key();
  }

  /** How many trajectories are counted; 0 for a method that samples none. */
  public long trajectories() {
    return run.summary().trajectories();
  }

  /** When the method broke down, if it did. Later samples are withheld. */
  public OptionalDouble breakdownTime() {
    return run.summary().breakdownTime();
  }

  /** The time of the last sample; empty while there is none. */
  public OptionalDouble validUntil() {
    return run.summary().validUntil();
  }

  /** What a physicist should know before trusting the numbers. */
  public List<String> warnings() {
    return run.summary().warnings().stream().map(Warning::message).toList();
  }

  /**
   * An observable by its name. In 2D and 3D a vector has a series a component: {@code current-x}.
   *
   * @throws NoSuchElementException if it was not observed, or if there is no sample yet
   */
  public Series series(String name) {
    List<String> names = run.results().series().stream().map(series -> series.name()).toList();
    return run.results()
        .find(name)
        .map(Series::new)
        .orElseThrow(() -> new NoSuchElementException("no series '" + name + "' among " + names));
  }
}
