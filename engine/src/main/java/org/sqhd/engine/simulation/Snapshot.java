package org.sqhd.engine.simulation;

/**
 * Mergeable moments at one sample time. Only the simulation that made them knows their layout.
 *
 * @param moments finite numbers, {@link Simulation#snapshotLength} of them
 */
public record Snapshot(int sample, double[] moments) {}
