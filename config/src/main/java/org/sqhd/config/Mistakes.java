package org.sqhd.config;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The mistakes found so far, and the keys whose values they leave unknown. */
final class Mistakes {
  private static final int MOST_SHOWN = 50;

  private final Places places;
  private final Set<Mistake> found = new LinkedHashSet<>();
  private final Set<String> broken = new HashSet<>();

  Mistakes(Places places) {
    this.places = places;
  }

  void add(Mistake mistake) {
    found.add(mistake);
  }

  /** Reports a key whose value cannot be used. */
  void reject(String path, String message) {
    add(places.mistake(path, message));
    markBroken(path);
  }

  void reject(Key key, String message) {
    reject(key.path(), message);
  }

  /** Notes that a key or block is unknown because of a mistake that is reported elsewhere. */
  void markBroken(String path) {
    broken.add(path);
  }

  /** Whether this path, a block around it or a key inside it is broken. */
  boolean broken(String path) {
    return broken.stream().anyMatch(other -> Key.within(path, other) || Key.within(other, path));
  }

  boolean broken(Key key) {
    return broken(key.path());
  }

  boolean isEmpty() {
    return found.isEmpty();
  }

  /** The mistakes by source and line. */
  InvalidScenarioException exception() {
    List<String> sources = found.stream().map(Mistake::source).distinct().toList();
    List<Mistake> sorted = new ArrayList<>(found);
    sorted.sort(
        Comparator.<Mistake>comparingInt(mistake -> sources.indexOf(mistake.source()))
            .thenComparingInt(Mistake::line));
    if (sorted.size() > MOST_SHOWN) {
      sorted.subList(MOST_SHOWN, sorted.size()).clear();
      sorted.add(places.mistake("", "and " + (found.size() - MOST_SHOWN) + " more"));
    }
    return new InvalidScenarioException(sorted);
  }
}
