package org.sqhd.engine.model;

import org.sqhd.engine.formula.Formula;

/**
 * The thermal cloud of the stochastic projected Gross-Pitaevskii equation. Its formulas are of t.
 *
 * @param temperature an energy
 * @param cutoff the largest kinetic energy of a mode that is kept; infinite for the whole grid
 */
public record Reservoir(
    Formula temperature, Formula chemicalPotential, Formula damping, double cutoff) {}
