package org.sqhd.engine.result;

/** An axis of a result: x, y, z; x2, y2, z2 for a matrix's second point; kx, ky, kz. */
public record Coordinate(String name, double[] values) {}
