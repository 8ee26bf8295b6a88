package org.sqhd.engine.scheme.stage;

import java.util.SortedMap;
import java.util.TreeMap;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.model.SingleModes;
import org.sqhd.engine.numerics.noise.NoisePath;
import org.sqhd.engine.numerics.noise.WhiteNoise;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.random.Draws;
import org.sqhd.engine.term.FlowForm;
import org.sqhd.engine.term.Hamiltonian;

/** A group's random parameters, and its white noises, each made when a flow first asks for it. */
public final class Noises {
  /** The streams of random numbers; the first two are the contact flow's. */
  public static final int LOCAL = 2;

  public static final int NONLOCAL = 3;
  public static final int LINEAR_LEADING = 4;
  public static final int LINEAR_TRAILING = 5;

  /** The vacuum that a loss in momentum admits. */
  public static final int MODES_LEADING = 10;

  public static final int MODES_TRAILING = 11;

  /** Of the jump operators that have both fields and single modes. */
  public static final int JOINT = 16;

  /** Single modes have each stream's number raised by this. */
  private static final int OF_SINGLE_MODES = 100;

  private final Kernel kernel;
  private final Problem problem;
  private final Draws draws;
  private final int localChannels;
  private final int linearChannels;
  private final int modeChannels;
  private final SortedMap<Integer, WhiteNoise> made;
  private final boolean ofModes;
  private final double[] held;
  private final double[] sums;

  /**
   * The channels are the most that any stage takes from {@link #LOCAL}, for a linear part, and for
   * single modes.
   */
  public Noises(
      Kernel kernel, Problem problem, int localChannels, int linearChannels, int modeChannels) {
    this.kernel = kernel;
    this.problem = problem;
    draws = new Draws(problem, kernel.lanes());
    this.localChannels = localChannels;
    this.linearChannels = linearChannels;
    this.modeChannels = modeChannels;
    made = new TreeMap<>();
    ofModes = false;
    held = new double[0];
    sums = held;
  }

  private Noises(Noises all, boolean ofModes, double[] held, double[] sums) {
    kernel = all.kernel;
    problem = all.problem;
    draws = all.draws;
    localChannels = all.localChannels;
    linearChannels = all.linearChannels;
    modeChannels = all.modeChannels;
    made = all.made;
    this.ofModes = ofModes;
    this.held = held;
    this.sums = sums;
  }

  /** Other streams, of one site, for the flows of single modes. They start with these. */
  public Noises ofModes() {
    return new Noises(this, true, held, sums);
  }

  /** The same, for flows that read their held values from one array, and add up in another. */
  public Noises holding(double[] values, double[] parts) {
    return new Noises(this, ofModes, values, parts);
  }

  /** For {@link SiteSums#outputs}. */
  public double[] sums() {
    return sums;
  }

  public double[] held() {
    return held;
  }

  /** Its draws are laid out [channel][site][lane]. */
  public WhiteNoise get(int stream) {
    if (ofModes) {
      return made.computeIfAbsent(
          OF_SINGLE_MODES + stream,
          s -> WhiteNoise.ofFewSites(kernel, modeChannels, problem.ensemble().seed(), s));
    }
    int nonlocal =
        problem.stageModels().stream()
                .flatMap(model -> Hamiltonian.of(problem.lattice(), model).convolution().stream())
                .anyMatch(FlowForm.Convolution::isolated)
            ? 4
            : 2;
    int channels =
        switch (stream) {
          case LOCAL -> localChannels;
          case NONLOCAL -> nonlocal;
          case LINEAR_LEADING, LINEAR_TRAILING -> linearChannels;
          case MODES_LEADING, MODES_TRAILING -> 2 * problem.components();
          case JOINT ->
              2
                  * problem.stageModels().stream()
                      .mapToInt(SingleModes::jointJumps)
                      .max()
                      .orElseThrow();
          default -> 1;
        };
    return made.computeIfAbsent(
        stream,
        s ->
            new WhiteNoise(
                kernel,
                Math.multiplyExact(channels, problem.lattice().sites()),
                problem.ensemble().seed(),
                s));
  }

  public Draws draws() {
    return draws;
  }

  public void start(long first, NoisePath path) {
    draws.start(first, path);
    for (WhiteNoise noise : made.values()) {
      noise.start(first, path);
    }
  }
}
