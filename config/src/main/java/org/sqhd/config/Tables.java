package org.sqhd.config;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.sqhd.config.table.Column;
import org.sqhd.config.table.Table;
import org.sqhd.config.table.TableReader;
import org.sqhd.config.text.Typography;
import org.sqhd.engine.lattice.Profile;

/** Loads the tables that a scenario names, and keeps their bytes to go with the resolved text. */
final class Tables {
  private final KeyReader keys;
  private final GridBlock grid;
  private final TableSource source;
  private final Map<String, byte[]> files;

  /** By path: each stage reads its potentials again. */
  private final Map<String, Optional<Table>> tables;

  Tables(KeyReader keys, GridBlock grid, TableSource source) {
    this(keys, grid, source, new TreeMap<>(), new HashMap<>());
  }

  private Tables(
      KeyReader keys,
      GridBlock grid,
      TableSource source,
      Map<String, byte[]> files,
      Map<String, Optional<Table>> tables) {
    this.files = files;
    this.tables = tables;
    this.keys = keys;
    this.grid = grid;
    this.source = source;
  }

  /** The same tables, for the keys of a component or a stage. */
  Tables with(KeyReader other) {
    return new Tables(other, grid, source, files, tables);
  }

  Map<String, byte[]> files() {
    return files;
  }

  Optional<Profile> potential(Key key) {
    return read(key, List.of(Column.POTENTIAL)).flatMap(table -> table.profile(Column.POTENTIAL));
  }

  /** The key's table, which must have the first of the columns and may have the others. */
  Optional<Table> read(Key key, List<Column> columns) {
    Optional<Table> table =
        tables.computeIfAbsent(
            keys.path(key), path -> keys.text(key).flatMap(name -> read(key, name, columns)));
    table.ifPresent(
        found ->
            keys.resolved()
                .put(key, Resolved.Entry.string(copy(key), Resolved.hash(found.bits()))));
    if (table.isEmpty()) {
      keys.mistakes().markBroken(key.path());
    }
    return table;
  }

  private Optional<Table> read(Key key, String name, List<Column> columns) {
    Mistakes mistakes = keys.mistakes();
    byte[] bytes;
    try {
      bytes = source.load(name);
    } catch (IOException e) {
      mistakes.reject(key, "cannot read " + Typography.quote(name) + ": " + e.getMessage());
      return Optional.empty();
    }
    if (!grid.placed()) {
      return Optional.empty();
    }
    Optional<Table> table =
        TableReader.read(
            bytes,
            grid.lattice(),
            columns,
            fault -> mistakes.add(new Mistake(name, fault.line(), keys.path(key), fault.reason())));
    files.put(copy(key), bytes);
    return table;
  }

  /** A fixed name cannot leave the results folder, or collide with density.csv in it. */
  private String copy(Key key) {
    return keys.path(key).replaceAll("[^\\w]", "-").replaceFirst("-file$", "-table.txt");
  }
}
