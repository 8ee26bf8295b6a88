package org.sqhd.engine.problem;

import org.sqhd.engine.lattice.Profile;

/** The external potential V(x, y, z, t). */
public sealed interface Potential {
  static Potential none() {
    return new Static(Profile.ZERO);
  }

  double at(double x, double y, double z, double t);

  default Profile at(double t) {
    return (x, y, z) -> at(x, y, z, t);
  }

  /** A potential that does not change. */
  record Static(Profile profile) implements Potential {
    @Override
    public double at(double x, double y, double z, double t) {
      return profile.at(x, y, z);
    }
  }

  /** A potential that depends on time. */
  record Driven(Drive drive) implements Potential {
    @Override
    public double at(double x, double y, double z, double t) {
      return drive.at(x, y, z, t);
    }

    @Override
    public Profile at(double t) {
      return drive.at(t);
    }
  }

  /** A function of position and time; it is called from several threads at once. */
  @FunctionalInterface
  interface Drive {
    double at(double x, double y, double z, double t);

    /** The same numbers; an implementation may work out what depends on t alone just once. */
    default Profile at(double t) {
      return (x, y, z) -> at(x, y, z, t);
    }
  }
}
