package org.sqhd.app.results;

import java.util.List;
import org.sqhd.actors.ConvergencePoint;
import org.sqhd.engine.result.Results;

/**
 * All that is known of a run at one moment, whether it is live or read back from its folder.
 *
 * @param scenario the text of {@code scenario.conf}
 * @param history in order of trajectories; empty for a method that is not sampled
 */
public record RunRecord(
    String name,
    String scenario,
    Summary summary,
    Results results,
    List<ConvergencePoint> history) {}
