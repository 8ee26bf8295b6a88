package org.sqhd.actors;

import java.util.Map;
import org.sqhd.engine.problem.Observable;

/**
 * The largest standard error of each observable when that many trajectories were counted.
 *
 * @param errors positive and finite; an observable with no such error is left out
 */
public record ConvergencePoint(long trajectories, Map<Observable, Double> errors) {}
