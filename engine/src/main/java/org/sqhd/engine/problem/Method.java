package org.sqhd.engine.problem;

import java.util.Locale;

/** The theories that can evolve a problem. */
public enum Method {
  GPE(false),
  POSITIVE_P(true),
  LSQHD(true),
  STOCHASTIC_BOGOLIUBOV(true),
  TWA(true),
  BDG(false),
  SQHD(true),
  SQHD_SECOND_ORDER(true),
  LOW_ENERGY(true),
  LUTTINGER(true),
  SUPERFLUID(false),
  EULER(false),
  MPS(false),
  SPGPE(true);

  private final boolean sampled;

  Method(boolean sampled) {
    this.sampled = sampled;
  }

  /** The name in scenarios and result files. */
  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Whether it averages random trajectories, and so has a sampling error. */
  public boolean sampled() {
    return sampled;
  }

  /** Whether it derives its equations from the model; the others take a contact gas only. */
  public boolean takesAnyModel() {
    return switch (this) {
      case GPE, SPGPE, TWA, POSITIVE_P, BDG, STOCHASTIC_BOGOLIUBOV -> true;
      default -> false;
    };
  }
}
