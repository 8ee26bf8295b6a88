package org.sqhd.app.results;

import java.util.Objects;

/** The version of this build. */
public final class Version {
  /** From the jar's manifest; classes that are in no jar have none. */
  public static final String SQHD =
      Objects.requireNonNullElse(
          Version.class.getPackage().getImplementationVersion(), "unpackaged");

  private Version() {}
}
