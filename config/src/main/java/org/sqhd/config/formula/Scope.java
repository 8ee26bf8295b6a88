package org.sqhd.config.formula;

import java.util.Set;
import org.sqhd.engine.formula.Formula;

/** The names that a formula may use beside x, y, z, t and pi. */
public interface Scope {
  Set<String> names();

  /** Whether names may be missing because of a mistake that is reported elsewhere. */
  default boolean incomplete() {
    return false;
  }

  /**
   * The value of one of the names.
   *
   * @param depth how deeply the use is nested, for {@link FormulaParser#parse}
   */
  Formula value(String name, int depth) throws FormulaException;
}
