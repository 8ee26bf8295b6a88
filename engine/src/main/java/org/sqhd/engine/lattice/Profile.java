package org.sqhd.engine.lattice;

/** A function of position. Coordinates that the lattice lacks are 0. */
@FunctionalInterface
public interface Profile {
  Profile ZERO = (x, y, z) -> 0;

  double at(double x, double y, double z);
}
