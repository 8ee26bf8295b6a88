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

  private final Fields fields;
  private final GridBlock grid;
  private final Tables tables;

  InitialBlock(Fields fields, GridBlock grid, Tables tables) {
    this.fields = fields;
    this.grid = grid;
    this.tables = tables;
  }

  InitialState read() {
    List<String> kinds = KINDS.stream().filter(fields::has).toList();
    kinds.stream().skip(1).forEach(kind -> fields.exclusive(kinds.get(0), kind));
    if (kinds.isEmpty()) {
      if (KINDS.stream().noneMatch(fields.mistakes()::broken)) {
        fields.require(Key.DENSITY, "\"1 + exp(-x^2)\", or give file, ground-state or thermal");
      }
      fields.mistakes().markBroken(Key.DENSITY.path());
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
    if (!grid.sized() && !fields.mistakes().broken(Key.LENGTH)) {
      Arrays.stream(grid.lattice().axis(0).positions())
          .filter(x -> density.at(x, 0, 0) < 0)
          .findFirst()
          .ifPresent(
              x ->
                  fields
                      .mistakes()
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
        fields.positive(Key.PARTICLES).map(OptionalDouble::of).orElse(OptionalDouble.empty());
    return new InitialState.Coherent(density, phase, particles);
  }

  private InitialState tabulated() {
    Optional<Table> table = tables.read(Key.INITIAL_FILE, List.of(Column.DENSITY, Column.PHASE));
    Optional<Profile> phase = table.flatMap(found -> found.profile(Column.PHASE));
    if (phase.isPresent()) {
      fields.forbid(Key.PHASE, "the table has a phase column too; remove one");
    }
    return coherent(
        table.flatMap(found -> found.profile(Column.DENSITY)).orElse(UNIFORM),
        phase.orElseGet(this::phase));
  }

  private InitialState groundState() {
    fields.exclusive(Key.TRAP.path(), Key.TRAP_FILE.path());
    fields.require(Key.PARTICLES, "1000: a ground state needs it");
    Optional<Profile> trap;
    if (fields.has(Key.TRAP_FILE)) {
      trap = tables.potential(Key.TRAP_FILE);
    } else {
      fields.require(Key.TRAP, "\"x^2/2\"");
      trap = profile(Key.TRAP);
    }
    return new InitialState.GroundState(
        trap.orElse(Profile.ZERO), fields.positive(Key.PARTICLES).orElse(1.0), phase());
  }

  private InitialState thermal() {
    fields.require(Key.TEMPERATURE, "2, which is k_B T");
    fields.require(Key.CHEMICAL_POTENTIAL, "-0.1, below the lowest energy of one atom");
    fields.forbid(Key.PARTICLES, "a thermal state's chemical-potential sets this; remove it");
    fields.forbid(Key.PHASE, "a thermal state has no phase; remove it");
    return new InitialState.Thermal(
        fields.positive(Key.TEMPERATURE).orElse(1.0),
        fields.number(Key.CHEMICAL_POTENTIAL).orElse(-1.0));
  }

  private Profile phase() {
    fields.byDefault(Key.PHASE, "0");
    return profile(Key.PHASE).orElse(Profile.ZERO);
  }

  private Optional<Profile> profile(Key key) {
    return fields.formula(key, grid.coordinates()).map(GasBlock::profile);
  }
}
