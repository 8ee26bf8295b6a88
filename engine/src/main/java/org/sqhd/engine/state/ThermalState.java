package org.sqhd.engine.state;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.fourier.Modes;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.ObjectionException;
import org.sqhd.engine.problem.Problem;

/**
 * The ideal gas: each eigenstate of K + V has a complex Gaussian amplitude with ⟨|α|²⟩ = n =
 * 1/(exp((E - μ)/T) - 1).
 */
final class ThermalState {
  private ThermalState() {}

  static PreparedState.Part of(Problem problem, InitialState.Thermal thermal) {
    Lattice lattice = problem.lattice();
    ContactGas gas = problem.gas();
    double[] potential = lattice.sample(gas.potentialAt(0));
    double[] kinetic = Modes.energies(lattice, gas.hbar(), gas.mass());
    double[] occupations;
    double[] density;
    Supplier<Consumer<ComplexField>> toSites;
    if (Arrays.stream(potential).allMatch(v -> v == potential[0])) {
      occupations =
          occupations(Arrays.stream(kinetic).map(e -> e + potential[0]).toArray(), thermal);
      // Between walls this is the mean over the box; it serves only as a scale.
      density = new double[potential.length];
      Arrays.fill(density, Arrays.stream(occupations).average().orElseThrow());
      toSites = () -> new Modes(lattice)::toSites;
    } else {
      Orbitals orbitals = Orbitals.of(lattice, gas, potential);
      occupations = occupations(orbitals.energies(), thermal);
      density = occupations.clone();
      orbitals.populate(density);
      toSites = () -> orbitalsToSites(orbitals);
    }
    Arrays.setAll(density, site -> density[site] / lattice.cellVolume());
    double[] widths =
        Arrays.stream(occupations).map(n -> Math.sqrt(n / (2 * lattice.cellVolume()))).toArray();
    double[] zeros = new double[potential.length];
    MeanField empty = MeanField.of(lattice, ComplexField.zeros(zeros.length), zeros);
    Resolution resolution =
        Resolution.of(lattice, spectrum(kinetic, occupations, potential, thermal), density);
    return new PreparedState.Part(
        empty,
        () -> fluctuations(widths, toSites.get()),
        density,
        resolution,
        Map.of("thermal_atoms", lattice.integrate(density)));
  }

  private static double[] occupations(double[] energies, InitialState.Thermal thermal) {
    double lowest = Arrays.stream(energies).min().orElseThrow();
    if (!(thermal.chemicalPotential() < lowest)) {
      throw new ObjectionException(
          "initial.thermal.chemical-potential",
          String.format(
              Locale.ROOT, "must be below the lowest single-particle energy, %.6g", lowest));
    }
    double[] occupations = Arrays.stream(energies).map(e -> bose(e, thermal)).toArray();
    if (Arrays.stream(occupations).sum() < 1e-12) {
      throw new ObjectionException(
          "initial.thermal", "holds no atoms; raise the temperature or the chemical potential");
    }
    return occupations;
  }

  private static double bose(double energy, InitialState.Thermal thermal) {
    return 1 / FastMath.expm1((energy - thermal.chemicalPotential()) / thermal.temperature());
  }

  /** The momentum distribution at the bottom of the trap, to judge the cutoff by. */
  private static double[] spectrum(
      double[] kinetic, double[] occupations, double[] potential, InitialState.Thermal thermal) {
    double bottom = Arrays.stream(potential).min().orElseThrow();
    double most = Arrays.stream(occupations).max().orElseThrow();
    return Arrays.stream(kinetic)
        .map(e -> e + bottom > thermal.chemicalPotential() ? bose(e + bottom, thermal) : most)
        .map(n -> Math.min(n, most))
        .toArray();
  }

  private static Consumer<ComplexField> orbitalsToSites(Orbitals orbitals) {
    double[] line = new double[Orbitals.MAX_SIZE];
    return field -> {
      orbitals.toSites(field.re(), line);
      orbitals.toSites(field.im(), line);
    };
  }

  private static CoherentMixture.Fluctuations fluctuations(
      double[] widths, Consumer<ComplexField> toSites) {
    ComplexField draw = ComplexField.zeros(widths.length);
    return (random, field) -> {
      NormalizedGaussianSampler gaussian = ZigguratSampler.NormalizedGaussian.of(random);
      for (int state = 0; state < widths.length; state++) {
        draw.re()[state] = widths[state] * gaussian.sample();
        draw.im()[state] = widths[state] * gaussian.sample();
      }
      toSites.accept(draw);
      for (int site = 0; site < widths.length; site++) {
        field.re()[site] += draw.re()[site];
        field.im()[site] += draw.im()[site];
      }
    };
  }
}
