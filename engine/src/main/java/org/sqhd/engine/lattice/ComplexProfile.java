package org.sqhd.engine.lattice;

import org.hipparchus.util.FastMath;

/** A complex function of position. */
public record ComplexProfile(Profile re, Profile im) {
  /** |f|². */
  public Profile squaredModulus() {
    return (x, y, z) -> {
      double a = re.at(x, y, z);
      double b = im.at(x, y, z);
      return a * a + b * b;
    };
  }

  /** arg f, above -π and up to π; 0 where f is 0. */
  public Profile argument() {
    return (x, y, z) -> FastMath.atan2(im.at(x, y, z) + 0.0, re.at(x, y, z) + 0.0);
  }
}
