package org.sqhd.actors;

import java.util.Map;

/**
 * The largest standard error of each observable when that many trajectories were counted.
 *
 * @param errors by key, positive and finite; an observable with no such error is left out
 */
public record ConvergencePoint(long trajectories, Map<String, Double> errors) {}
