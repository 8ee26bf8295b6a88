package org.sqhd.engine.result;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The estimates so far.
 *
 * @param warnings those known before the run and those that the numbers show; the breakdown is
 *     reported by whoever holds the horizon
 * @param diagnostics figures of merit for the summary, by snake_case name
 */
public record Results(
    List<Series> series, List<Warning> warnings, Map<String, Double> diagnostics) {

  public Optional<Series> find(String name) {
    return series.stream().filter(s -> s.name().equals(name)).findFirst();
  }
}
