package org.sqhd.engine.scheme;

import java.util.SortedMap;
import java.util.TreeMap;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.noise.NoisePath;
import org.sqhd.engine.noise.WhiteNoise;
import org.sqhd.engine.problem.Problem;

/** A group's white noises, each made when a flow first asks for it. */
final class Noises {
  /** The streams of random numbers; the first two are the Kerr flow's. */
  static final int LOCAL = 2;

  static final int NONLOCAL = 3;

  private final Kernel kernel;
  private final Problem problem;
  private final int localChannels;
  private final SortedMap<Integer, WhiteNoise> made = new TreeMap<>();

  /** {@code localChannels} is the most that any stage takes from {@link #LOCAL}. */
  Noises(Kernel kernel, Problem problem, int localChannels) {
    this.kernel = kernel;
    this.problem = problem;
    this.localChannels = localChannels;
  }

  /** Its draws are laid out [channel][site][lane]. */
  WhiteNoise get(int stream) {
    int channels = stream == LOCAL ? localChannels : stream == NONLOCAL ? 2 : 1;
    return made.computeIfAbsent(
        stream,
        s ->
            new WhiteNoise(
                kernel,
                Math.multiplyExact(channels, problem.lattice().sites()),
                problem.ensemble().seed(),
                s));
  }

  void start(long first, NoisePath path) {
    for (WhiteNoise noise : made.values()) {
      noise.start(first, path);
    }
  }
}
