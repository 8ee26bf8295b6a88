package org.sqhd.config;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.sqhd.config.text.Typography;
import org.sqhd.engine.problem.Objection;

/** Where each key and block was written. */
final class Places {
  /** A line of a source, or 0 for none. */
  record Place(String source, int line) {
    static final Place COMMAND_LINE = new Place("--set", 0);

    Mistake mistake(String key, String message) {
      return new Mistake(source, line, Typography.clip(key), message);
    }
  }

  /** The engine names a quantity by its usual key; these keys can give it instead. */
  private static final Map<Key, Key> STAND_INS =
      Map.of(
          Key.INITIAL_FILE, Key.DENSITY,
          Key.POTENTIAL_FILE, Key.POTENTIAL,
          Key.TRAP_FILE, Key.TRAP,
          Key.SCATTERING_LENGTH, Key.COUPLING);

  private final String source;
  private final Map<String, Place> places = new HashMap<>();

  Places(String source) {
    this.source = source;
  }

  void put(String path, Place place) {
    places.put(path, place);
    for (String block = Key.parent(path); !block.isEmpty(); block = Key.parent(block)) {
      places.putIfAbsent(block, place);
    }
  }

  void remove(String block) {
    places.keySet().removeIf(path -> Key.within(path, block));
  }

  Optional<Place> of(String path) {
    return Optional.ofNullable(places.get(path));
  }

  /** A mistake at a key's line, or at its block's if the key is absent. */
  Mistake mistake(String key, String message) {
    String path = key;
    while (!path.isEmpty() && !places.containsKey(path)) {
      path = Key.parent(path);
    }
    return of(path).orElse(new Place(source, 0)).mistake(key, message);
  }

  Mistake mistake(Objection objection) {
    String key = objection.key();
    for (Map.Entry<Key, Key> standIn : STAND_INS.entrySet()) {
      if (standIn.getValue().path().equals(key) && places.containsKey(standIn.getKey().path())) {
        key = standIn.getKey().path();
      }
    }
    return mistake(key, objection.message());
  }
}
