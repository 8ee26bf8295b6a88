package org.sqhd.actors;

import java.util.Locale;

/** Whether a run goes on, or why it ended. */
public enum RunState {
  RUNNING,
  COMPLETE,
  TARGET_REACHED,
  TIME_LIMIT,
  INTERRUPTED,
  FAILED;

  /** The name in {@code summary.json}. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether no work is left, unless the ensemble is extended. */
  public boolean finished() {
    return this == COMPLETE || this == TARGET_REACHED;
  }
}
