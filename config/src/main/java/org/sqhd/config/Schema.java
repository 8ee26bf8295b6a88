package org.sqhd.config;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.sqhd.config.text.Spelling;
import org.sqhd.config.text.Typography;

/** Which paths a scenario may hold, and which one a user meant by any other. */
final class Schema {
  /** Keys and blocks. */
  private static final Set<String> KNOWN = new LinkedHashSet<>();

  static {
    for (String key : Key.PATHS) {
      for (String path = key; !path.isEmpty(); path = Key.parent(path)) {
        KNOWN.add(path);
      }
    }
    KNOWN.add(Key.PARAMETERS);
  }

  private Schema() {}

  /** A path in lower case, but for a parameter's name: N and n may both be parameters. */
  static String normalise(List<String> typed) {
    List<String> path = new ArrayList<>();
    for (String name : typed) {
      boolean parameter = path.equals(List.of(Key.PARAMETERS));
      path.add(parameter ? Typography.plain(name).strip() : Typography.fold(name));
    }
    return String.join(".", path);
  }

  static boolean takesValue(String path) {
    return Key.PATHS.contains(path) || Key.isParameter(path);
  }

  static boolean isBlock(String path) {
    return KNOWN.contains(path) && !takesValue(path);
  }

  /** The outermost part of a path that is not a block: a key, or else the part at fault. */
  static String head(String path) {
    for (int dot = path.indexOf('.'); dot >= 0; dot = path.indexOf('.', dot + 1)) {
      if (!isBlock(path.substring(0, dot))) {
        return path.substring(0, dot);
      }
    }
    return path;
  }

  /** The names that a block may hold; "" is the top. */
  static List<String> children(String block) {
    return KNOWN.stream().filter(path -> Key.parent(path).equals(block)).map(Key::leaf).toList();
  }

  /** The likely intent of an unknown path: a neighbour misspelled, or a key in the wrong block. */
  static Optional<String> meant(String path) {
    String block = Key.parent(path);
    String name = Key.leaf(path);
    Stream<String> shortened = children(block).stream().filter(child -> shortens(name, child));
    List<String> leaves = KNOWN.stream().map(Key::leaf).toList();
    return anywhere(name)
        .or(() -> Spelling.nearest(name, children(block)).map(child -> join(block, child)))
        .or(() -> Spelling.nearest(name, leaves).flatMap(Schema::anywhere))
        .or(() -> shortened.findFirst().map(child -> join(block, child)));
  }

  private static Optional<String> anywhere(String name) {
    return KNOWN.stream().filter(path -> Key.leaf(path).equals(name)).findFirst();
  }

  private static boolean shortens(String typed, String name) {
    return typed.length() >= 3 && (name.contains(typed) || typed.contains(name));
  }

  private static String join(String block, String name) {
    return block.isEmpty() ? name : block + "." + name;
  }
}
