package org.sqhd.engine.numerics.noise;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.kernel.Lanes;

/**
 * One channel of lattice white noise of unit variance, for a group of trajectories in lanes.
 *
 * <p>A draw costs three random bits: it is ±a with probability 1/4 and ±b otherwise, where a² = 1 +
 * √6 and b² = 1 - √6/3. That matches the Gaussian's moments up to the fifth, so its bias is of the
 * same order as the splitting's, Δt², and far smaller.
 */
public final class WhiteNoise {
  /** The size of the largest draw for a whole step. */
  public static final double LARGE = Math.sqrt(1 + Math.sqrt(6));

  private static final double SMALL = Math.sqrt(1 - Math.sqrt(6) / 3);

  private final Kernel kernel;
  private final int sites;
  private final long seed;
  private final RandomStream stream;
  private final RandomStream bridgeStream;
  private final UniformRandomProvider[] generators;
  private final UniformRandomProvider[] bridgeGenerators;
  private final long[] majorSigns;
  private final long[] minorSigns;
  private final double[] noise;

  /** The steps that are drawn at once, and one step's share of them. */
  private final int steps;

  private final double[] share;
  private int turn;
  private double[] secondHalf = new double[0];
  private NoisePath path = NoisePath.PLAIN;
  private boolean inSecondHalf;

  /** Each channel has random numbers of its own: 0 is η1 and 1 is η2. */
  public WhiteNoise(Kernel kernel, int sites, long seed, int channel) {
    this(kernel, sites, seed, channel, 1, kernel.lanes().newNoise(sites));
  }

  /** For so few sites that a word of random bits serves several steps. */
  public static WhiteNoise ofFewSites(Kernel kernel, int sites, long seed, int channel) {
    int steps = Math.max(1, Kernel.SITES_PER_WORD / sites);
    return new WhiteNoise(
        kernel, steps * sites, seed, channel, steps, kernel.lanes().newNoise(steps * sites));
  }

  private WhiteNoise(Kernel kernel, int sites, long seed, int channel, int steps, double[] noise) {
    this.kernel = kernel;
    this.sites = sites;
    this.seed = seed;
    stream = RandomStream.noise(channel);
    bridgeStream = RandomStream.bridge(channel);
    int lanes = kernel.lanes().count();
    generators = new UniformRandomProvider[lanes];
    bridgeGenerators = new UniformRandomProvider[lanes];
    majorSigns = new long[lanes * ((sites - 1) / Kernel.SITES_PER_WORD + 1)];
    minorSigns = new long[majorSigns.length];
    this.noise = noise;
    this.steps = steps;
    share = steps == 1 ? noise : kernel.lanes().newNoise(sites / steps);
  }

  /** Another source that writes to this one's buffer, for draws that are used one at a time. */
  public WhiteNoise sharingBuffer(int channel) {
    return new WhiteNoise(kernel, sites, seed, channel, steps, noise);
  }

  /** Returns to t = 0, with trajectory {@code first} in lane 0 and its successors beside it. */
  public void start(long first, NoisePath path) {
    this.path = path;
    inSecondHalf = false;
    turn = steps - 1;
    Arrays.setAll(generators, lane -> stream.open(seed, first + lane));
    if (path.bridged()) {
      Arrays.setAll(bridgeGenerators, lane -> bridgeStream.open(seed, first + lane));
      if (secondHalf.length == 0) {
        secondHalf = kernel.lanes().newNoise(sites);
      }
    }
  }

  /** The next step's noise, valid until the next call. */
  public double[] next() {
    if (inSecondHalf) {
      inSecondHalf = false;
      return shareOf(secondHalf);
    }
    inSecondHalf = path.bridged();
    if (++turn == steps) {
      turn = 0;
      draw(generators, noise);
      if (path.bridged()) {
        draw(bridgeGenerators, secondHalf);
        double sign = path == NoisePath.REFINED ? 1 : -1;
        kernel.lanes().sumAndDifference(noise, secondHalf, sign, Math.sqrt(0.5));
      }
    }
    return shareOf(noise);
  }

  private double[] shareOf(double[] drawn) {
    if (steps == 1) {
      return drawn;
    }
    int length = share.length - Lanes.PAD;
    System.arraycopy(drawn, Lanes.PAD + turn * length, share, Lanes.PAD, length);
    return share;
  }

  private void draw(UniformRandomProvider[] sources, double[] into) {
    Lanes lanes = kernel.lanes();
    long reversal = path == NoisePath.OPPOSITE ? -1 : 0;
    for (int lane = 0; lane < sources.length; lane++) {
      UniformRandomProvider source = sources[lane];
      for (int word = lanes.placeOfBits(lane); word < majorSigns.length; word += sources.length) {
        long signs = source.nextLong() ^ reversal;
        long large = source.nextLong();
        large &= source.nextLong();
        majorSigns[word] = signs;
        minorSigns[word] = signs ^ ~large;
      }
    }
    lanes.arrangeBits(majorSigns);
    lanes.arrangeBits(minorSigns);
    double half = path == NoisePath.SILENT ? 0 : 0.5;
    kernel.expandNoise(
        majorSigns, half * (LARGE + SMALL), minorSigns, half * (LARGE - SMALL), into);
  }
}
