package org.sqhd.config;

import java.util.Arrays;
import java.util.List;

/** Every key but the user's own parameters, in the order of a resolved scenario. */
enum Key {
  NAME("name"),
  METHOD("method"),
  POINTS("grid.points"),
  LENGTH("grid.length"),
  BOUNDARY("grid.boundary"),
  KINETIC("grid.kinetic"),
  HBAR("gas.hbar"),
  MASS("gas.mass"),
  COUPLING("gas.coupling"),
  SCATTERING_LENGTH("gas.scattering-length"),
  TRANSVERSE_FREQUENCY("gas.transverse-frequency"),
  POTENTIAL("gas.potential"),
  POTENTIAL_FILE("gas.potential-file"),
  DENSITY("initial.density"),
  INITIAL_FILE("initial.file"),
  TRAP("initial.ground-state.potential"),
  TRAP_FILE("initial.ground-state.potential-file"),
  TEMPERATURE("initial.thermal.temperature"),
  CHEMICAL_POTENTIAL("initial.thermal.chemical-potential"),
  PHASE("initial.phase"),
  PARTICLES("initial.particles"),
  END("time.end"),
  STEPS("time.steps"),
  SAMPLES("time.samples"),
  CHECK_STEP("time.check-step"),
  TRAJECTORIES("ensemble.trajectories"),
  SEED("ensemble.seed"),
  TARGET_OBSERVABLE("ensemble.target.observable"),
  TARGET_ERROR("ensemble.target.error"),
  BOND_DIMENSION("mps.bond-dimension"),
  CUTOFF("mps.cutoff"),
  MAX_OCCUPATION("mps.max-occupation"),
  OBSERVABLES("observables"),
  MATRICES("matrices");

  static final String PARAMETERS = "parameters";
  static final List<String> PATHS = Arrays.stream(values()).map(Key::path).toList();

  private final String path;

  Key(String path) {
    this.path = path;
  }

  String path() {
    return path;
  }

  /** The path of the block that holds it. */
  String block() {
    return parent(path);
  }

  /** The block around a path, or "" at the top. */
  static String parent(String path) {
    return path.substring(0, Math.max(0, path.lastIndexOf('.')));
  }

  static String leaf(String path) {
    return path.substring(path.lastIndexOf('.') + 1);
  }

  /** Whether a path is that block or lies inside it. */
  static boolean within(String path, String block) {
    return path.startsWith(block)
        && (path.length() == block.length() || path.charAt(block.length()) == '.');
  }

  static boolean isParameter(String path) {
    return parent(path).equals(PARAMETERS);
  }
}
