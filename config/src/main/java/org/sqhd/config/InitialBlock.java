package org.sqhd.config;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.sqhd.config.table.Column;
import org.sqhd.config.table.Table;
import org.sqhd.config.text.Typography;
import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.problem.InitialState;

/** The {@code initial} block, with placeholders for what is broken. */
final class InitialBlock {
  private static final Profile UNIFORM = (x, y, z) -> 1;
  private static final String GROUND_STATE = Key.TRAP.block();
  private static final String THERMAL = Key.TEMPERATURE.block();
  private static final List<String> KINDS =
      List.of(Key.DENSITY.path(), Key.INITIAL_FILE.path(), GROUND_STATE, THERMAL);

  private final KeyReader keys;
  private final GridBlock grid;
  private final Tables tables;

  InitialBlock(KeyReader keys, GridBlock grid, Tables tables) {
    this.keys = keys;
    this.grid = grid;
    this.tables = tables;
  }

  InitialState read() {
    if (keys.flag(Key.VACUUM).orElse(false)) {
      KINDS.forEach(kind -> keys.exclusive(Key.VACUUM.path(), kind));
      keys.forbid(Key.PARTICLES, "a vacuum has no atoms; remove it");
      keys.forbid(Key.PHASE, "a vacuum has no phase; remove it");
      return new InitialState.Vacuum();
    }
    List<String> kinds = KINDS.stream().filter(keys::has).toList();
    kinds.stream().skip(1).forEach(kind -> keys.exclusive(kinds.get(0), kind));
    if (kinds.isEmpty()) {
      if (KINDS.stream().noneMatch(keys.mistakes()::broken)) {
        keys.require(Key.DENSITY, "\"1 + exp(-x^2)\", or give file, ground-state or thermal");
      }
      keys.mistakes().markBroken(Key.DENSITY.path());
    }
    String kind = kinds.isEmpty() ? Key.DENSITY.path() : kinds.get(0);
    if (kind.equals(THERMAL)) {
      return thermal();
    }
    if (kind.equals(GROUND_STATE)) {
      return groundState();
    }
    return kind.equals(Key.INITIAL_FILE.path()) ? tabulated() : coherent(density(), phase());
  }

  /** The engine checks a density on the user's sites; lacking those, look along the box. */
  private Profile density() {
    Profile density = profile(Key.DENSITY).orElse(UNIFORM);
    if (!grid.sized() && !keys.mistakes().broken(Key.LENGTH)) {
      Arrays.stream(grid.lattice().axis(0).positions())
          .filter(x -> density.at(x, 0, 0) < 0)
          .findFirst()
          .ifPresent(
              x ->
                  keys.mistakes()
                      .reject(
                          Key.DENSITY,
                          "is negative at x = "
                              + Typography.number(x)
                              + "; it must be at least 0"));
    }
    return density;
  }

  private InitialState coherent(Profile density, Profile phase) {
    OptionalDouble particles =
        keys.positive(Key.PARTICLES).map(OptionalDouble::of).orElse(OptionalDouble.empty());
    return new InitialState.Coherent(density, phase, particles);
  }

  private InitialState tabulated() {
    Optional<Table> table = tables.read(Key.INITIAL_FILE, List.of(Column.DENSITY, Column.PHASE));
    Optional<Profile> phase = table.flatMap(found -> found.profile(Column.PHASE));
    if (phase.isPresent()) {
      keys.forbid(Key.PHASE, "the table has a phase column too; remove one");
    }
    return coherent(
        table.flatMap(found -> found.profile(Column.DENSITY)).orElse(UNIFORM),
        phase.orElseGet(this::phase));
  }

  private InitialState groundState() {
    keys.exclusive(Key.TRAP.path(), Key.TRAP_FILE.path());
    keys.require(Key.PARTICLES, "1000: a ground state needs it");
    Optional<Profile> trap;
    if (keys.has(Key.TRAP_FILE)) {
      trap = tables.potential(Key.TRAP_FILE);
    } else {
      keys.require(Key.TRAP, "\"x^2/2\"");
      trap = profile(Key.TRAP);
    }
    return new InitialState.GroundState(
        trap.orElse(Profile.ZERO), keys.positive(Key.PARTICLES).orElse(1.0), phase());
  }

  private InitialState thermal() {
    keys.require(Key.TEMPERATURE, "2, which is k_B T");
    keys.require(Key.CHEMICAL_POTENTIAL, "-0.1, below the lowest energy of one atom");
    keys.forbid(Key.PARTICLES, "a thermal state's chemical-potential sets this; remove it");
    keys.forbid(Key.PHASE, "a thermal state has no phase; remove it");
    return new InitialState.Thermal(
        keys.positive(Key.TEMPERATURE).orElse(1.0),
        keys.number(Key.CHEMICAL_POTENTIAL).orElse(-1.0));
  }

  private Profile phase() {
    keys.byDefault(Key.PHASE, "0");
    return profile(Key.PHASE).orElse(Profile.ZERO);
  }

  private Optional<Profile> profile(Key key) {
    return keys.formula(key, grid.coordinates()).map(formula -> formula.profileAt(0));
  }
}
