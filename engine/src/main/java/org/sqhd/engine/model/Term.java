package org.sqhd.engine.model;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.sqhd.engine.formula.Formula;

/**
 * A part of the Hamiltonian beyond the components' own, as a scenario gives it. The package {@code
 * term} has the physics of each kind.
 */
public sealed interface Term {
  /** The scenario key to blame, such as {@code hamiltonian[2]}. */
  String key();

  /** What a message calls it; empty if it is 0. */
  Optional<String> description();

  /** Its formulas of position and time, which the steps must resolve. */
  List<ModelFormula> formulas();

  /** Whether it acts at each site alone. */
  default boolean local() {
    return false;
  }

  /** Whether it needs a periodic grid. */
  default boolean needsPlaneWaves() {
    return false;
  }

  /** Whether it goes with the kinetic energy: each atom feels it alone, through its motion. */
  default boolean kinetic() {
    return false;
  }

  /** With each formula that may be random, or hold a table of time, changed. */
  default Term map(UnaryOperator<Formula> change) {
    return this;
  }

  /** Σ ΔV density, for a Hermitian polynomial. */
  record Local(String key, Polynomial density) implements Term {
    @Override
    public Term map(UnaryOperator<Formula> change) {
      return new Local(key, density.map(change));
    }

    @Override
    public Optional<String> description() {
      return Optional.of("a further term").filter(text -> !density.isZero());
    }

    @Override
    public List<ModelFormula> formulas() {
      return ModelFormula.coefficients(key, density, ModelFormula.Kind.ENERGY);
    }

    @Override
    public boolean local() {
      return true;
    }
  }

  /** Σ ΔV f, where {@link Formula.Argument} c of f is the density of component c. */
  record DensityFunction(String key, Formula function) implements Term {
    @Override
    public Term map(UnaryOperator<Formula> change) {
      return new DensityFunction(key, change.apply(function));
    }

    @Override
    public Optional<String> description() {
      return Optional.of("a function of the density").filter(text -> !function.is(0));
    }

    @Override
    public List<ModelFormula> formulas() {
      return List.of(new ModelFormula(key, function, ModelFormula.Kind.DENSITY_FUNCTION, 0));
    }

    @Override
    public boolean local() {
      return true;
    }
  }

  /**
   * (1/2) ΣΣ ΔV² U(x - x') :ρ(x)ρ(x'):, between total densities.
   *
   * @param transform Ũ(k), as a formula in which x, y and z stand for kx, ky and kz
   * @param dipoles if it is their potential, which reaches beyond the box
   * @param inSites whether it is a {@link NeighbourInteraction}, which counts its range in sites
   */
  record Nonlocal(String key, Formula transform, Optional<Dipoles> dipoles, boolean inSites)
      implements Term {
    public Nonlocal(String key, Formula transform) {
      this(key, transform, Optional.empty(), false);
    }

    public Nonlocal(String key, Dipoles dipoles) {
      this(key, dipoles.transform(), Optional.of(dipoles), false);
    }

    public Nonlocal(String key, NeighbourInteraction interaction) {
      this(key, interaction.transform(), Optional.empty(), true);
    }

    @Override
    public Optional<String> description() {
      return Optional.of("a non-local interaction").filter(text -> !transform.is(0));
    }

    @Override
    public List<ModelFormula> formulas() {
      return List.of();
    }

    @Override
    public boolean needsPlaneWaves() {
      return !inSites;
    }
  }

  /** -Ω Lz, with Ω a formula of t. */
  record Rotation(String key, Formula frequency) implements Term {
    @Override
    public Optional<String> description() {
      return Optional.of("rotation").filter(text -> !frequency.is(0));
    }

    @Override
    public List<ModelFormula> formulas() {
      return List.of(new ModelFormula(key, frequency, ModelFormula.Kind.FREQUENCY, 2));
    }

    @Override
    public boolean kinetic() {
      return true;
    }

    @Override
    public boolean needsPlaneWaves() {
      return true;
    }
  }

  /**
   * Σ ΔV density, where each product is a {@link Hop} with a field at another site, as {@link
   * Moves} gives it: places run round the box, and a coefficient is 0 where one lies beyond a wall.
   * The sum is Hermitian, though the density need not be.
   */
  record Hopping(String key, Polynomial density) implements Term {
    @Override
    public Term map(UnaryOperator<Formula> change) {
      return new Hopping(key, density.map(change));
    }

    @Override
    public Optional<String> description() {
      return Optional.of("hopping").filter(text -> !density.isZero());
    }

    @Override
    public boolean kinetic() {
      return true;
    }

    @Override
    public List<ModelFormula> formulas() {
      return ModelFormula.coefficients(key, density, ModelFormula.Kind.ENERGY);
    }
  }

  /**
   * Σ_k modes, where each product is a {@link Hop} between the amplitudes of one mode, and x, y and
   * z stand for kx, ky and kz. It is Hermitian, and between walls even in each wavenumber.
   */
  record Momentum(String key, Polynomial modes) implements Term {
    @Override
    public Term map(UnaryOperator<Formula> change) {
      return new Momentum(key, modes.map(change));
    }

    @Override
    public Optional<String> description() {
      return Optional.of("a term in momentum").filter(text -> !modes.isZero());
    }

    @Override
    public List<ModelFormula> formulas() {
      return ModelFormula.coefficients(key, modes, ModelFormula.Kind.ENERGY).stream()
          .map(ModelFormula::inMomentum)
          .toList();
    }

    @Override
    public boolean kinetic() {
      return true;
    }
  }

  /**
   * No energy, but the jump operator a_k of each of a component's modes, at a rate of t in which x,
   * y and z stand for kx, ky and kz.
   */
  record MomentumLoss(String key, int component, Formula rate) implements Term {
    @Override
    public Term map(UnaryOperator<Formula> change) {
      return new MomentumLoss(key, component, change.apply(rate));
    }

    @Override
    public Optional<String> description() {
      return Optional.of("a loss that depends on momentum").filter(text -> !rate.is(0));
    }

    @Override
    public List<ModelFormula> formulas() {
      return List.of(new ModelFormula(key, rate, ModelFormula.Kind.RATE, 2).inMomentum());
    }

    @Override
    public boolean kinetic() {
      return true;
    }
  }
}
