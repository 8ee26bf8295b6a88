package org.sqhd.config;

import java.util.Map;
import org.sqhd.engine.problem.Objection;
import org.sqhd.engine.problem.Problem;

/** A validated problem, with the text and tables that reproduce it. */
@SuppressWarnings("DoNotCallSuggester")
public final class Scenario {
  private Scenario() {}

  public Problem problem() {
    throw new UnsupportedOperationException();
  }

  public String name() {
    throw new UnsupportedOperationException();
  }

  public String text() {
    throw new UnsupportedOperationException();
  }

  public Map<String, byte[]> files() {
    throw new UnsupportedOperationException();
  }

  public Scenario withTrajectories(long trajectories) {
    throw new UnsupportedOperationException();
  }

  /** SHA-256, in hexadecimal. */
  public String fingerprint() {
    throw new UnsupportedOperationException();
  }

  /** An objection that the engine raised later, placed at its key's line. */
  public Mistake mistake(Objection objection) {
    throw new UnsupportedOperationException();
  }
}
