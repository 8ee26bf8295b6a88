package org.sqhd.config;

import java.io.IOException;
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
  private final Fields fields;
  private final GridBlock grid;
  private final TableSource source;
  private final Map<String, byte[]> files = new TreeMap<>();

  Tables(Fields fields, GridBlock grid, TableSource source) {
    this.fields = fields;
    this.grid = grid;
    this.source = source;
  }

  Map<String, byte[]> files() {
    return files;
  }

  Optional<Profile> potential(Key key) {
    return read(key, List.of(Column.POTENTIAL)).flatMap(table -> table.profile(Column.POTENTIAL));
  }

  /** The key's table, which must have the first of the columns and may have the others. */
  Optional<Table> read(Key key, List<Column> columns) {
    Optional<Table> table = fields.text(key).flatMap(name -> read(key, name, columns));
    if (table.isEmpty()) {
      fields.mistakes().markBroken(key.path());
    }
    return table;
  }

  private Optional<Table> read(Key key, String name, List<Column> columns) {
    Mistakes mistakes = fields.mistakes();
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
            fault -> mistakes.add(new Mistake(name, fault.line(), key.path(), fault.reason())));
    // A fixed name cannot leave the results folder, or collide with density.csv in it.
    String copy = key.path().replace('.', '-').replace("-file", "-table.txt");
    files.put(copy, bytes);
    table.ifPresent(
        found ->
            fields.resolved().put(key, Resolved.Entry.string(copy, Resolved.hash(found.bits()))));
    return table;
  }
}
