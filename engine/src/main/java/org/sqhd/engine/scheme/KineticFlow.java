package org.sqhd.engine.scheme;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.hipparchus.util.FastMath;
import org.jspecify.annotations.Nullable;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.fourier.Dispersion;
import org.sqhd.engine.fourier.Modes;
import org.sqhd.engine.kernel.Filter;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.problem.TimeGrid;

/**
 * The flow of the terms that are diagonal in momentum, exp(response × ε Δt), for the fields of a
 * worker in every stage. Not for use by two threads at once.
 *
 * <p>Where ε is a sum over axes the flow is a filter along each in turn. Rotation adds Ω(y px - x
 * py), which is diagonal along one axis at a time, and is taken as X/2, Y, X/2.
 */
public final class KineticFlow {
  /** A filter, and what sets its factors for a time if they depend on it. */
  private record Pass(Filter filter, @Nullable DoubleConsumer update) {}

  /** Components that move alike share their filters. */
  private record Motion(double mass, Optional<Formula> dispersion) {}

  private final List<StageEquations> stages;
  private final TimeGrid time;

  /** By stage, component, and whole or half step. */
  private final Pass[][][][] passes;

  public KineticFlow(List<StageEquations> stages) {
    this.stages = stages;
    time = stages.get(0).time();
    passes = new Pass[stages.size()][][][];
  }

  public void apply(double[] field, int component, int step, KineticSpan span) {
    int stage = time.stageOfStep(step);
    if (passes[stage] == null) {
      passes[stage] = passes(stages.get(stage));
    }
    double atoms = stages.get(stage).imaginary() ? Lanes.squaredNorm(field) : 0;
    for (Pass pass : passes[stage][component][span == KineticSpan.WHOLE ? 0 : 1]) {
      if (pass.update != null) {
        pass.update.accept(span.midpoint(time, step));
      }
      pass.filter.apply(field);
    }
    if (atoms > 0) {
      Lanes.scale(field, Math.sqrt(atoms / Lanes.squaredNorm(field)));
    }
  }

  private static Pass[][][] passes(StageEquations stage) {
    Map<Motion, Pass[][]> known = new HashMap<>();
    Pass[][][] all = new Pass[stage.model().size()][][];
    Arrays.setAll(
        all,
        c ->
            known.computeIfAbsent(
                new Motion(
                    stage.model().component(c).mass(), stage.model().component(c).dispersion()),
                motion ->
                    Stream.of(KineticSpan.WHOLE, KineticSpan.FIRST_HALF)
                        .map(span -> new Builder(stage, c).passes(span.share() * stage.step()))
                        .toArray(Pass[][]::new)));
    return all;
  }

  private static final class Builder {
    private final StageEquations stage;
    private final int component;
    private final Lattice lattice;
    private final Formula rotation;
    private final Coefficient response;
    private final List<Pass> passes = new ArrayList<>();

    Builder(StageEquations stage, int component) {
      this.stage = stage;
      this.component = component;
      lattice = stage.lattice();
      rotation = stage.model().rotation();
      response = stage.equations().response();
    }

    Pass[] passes(double dt) {
      Optional<double[][]> byAxis =
          stage.cutoff() < Double.POSITIVE_INFINITY || response.usesTime() || lattice.sites() == 1
              ? Optional.empty()
              : Dispersion.byAxis(lattice, stage.model(), component);
      boolean rotates = !rotation.is(0);
      if (byAxis.isEmpty()) {
        Pass whole = overAllAxes(rotates ? dt / 2 : dt);
        passes.add(whole);
        if (rotates) {
          rotate(
              new double[][] {
                new double[lattice.axis(0).points()], new double[lattice.axis(1).points()]
              },
              dt);
          passes.add(whole);
        }
      } else if (rotates) {
        rotate(byAxis.get(), dt);
      }
      for (int axis = rotates ? 2 : 0; byAxis.isPresent() && axis < lattice.dimensions(); axis++) {
        double[] energies = byAxis.get()[axis];
        if (energies.length > 1 || energies[0] != 0) {
          ComplexField factors = ComplexField.zeros(energies.length);
          fill(factors, mode -> energies[mode] * dt, 0);
          passes.add(new Pass(ModeFilters.along(stage.kernel(), lattice, axis, factors), null));
        }
      }
      return passes.stream()
          .filter(pass -> !pass.filter.equals(Filter.IDENTITY))
          .toArray(Pass[]::new);
    }

    private Pass overAllAxes(double dt) {
      double[] energies = Dispersion.energies(lattice, stage.model(), component);
      ComplexField factors = ComplexField.zeros(energies.length);
      DoubleConsumer update =
          t -> {
            fill(factors, mode -> energies[mode] * dt, t);
            for (int mode = 0; mode < energies.length; mode++) {
              factors.setProduct(mode, factors, energies[mode] <= stage.cutoff() ? 1 : 0, 0);
            }
          };
      update.accept(stage.firstTime());
      return response.usesTime()
          ? new Pass(stage.kernel().filter(lattice, ModeFilters.allAxes(lattice), factors), update)
          : new Pass(ModeFilters.of(stage.kernel(), lattice, factors), null);
    }

    private void rotate(double[][] energies, double dt) {
      Pass alongX = shear(0, energies[0], dt / 2);
      passes.addAll(List.of(alongX, shear(1, energies[1], dt), alongX));
    }

    /** ε(k) ± ħΩ k times the other coordinate of the plane. */
    private Pass shear(int axis, double[] energies, double dt) {
      double[] momenta = Modes.derivativeWavenumbers(lattice, axis);
      double sign = axis == 0 ? 1 : -1;
      ComplexField factors = ComplexField.zeros(lattice.sites());
      DoubleConsumer update =
          t -> {
            double rate = sign * stage.model().hbar() * rotation.at(0, 0, 0, t);
            fill(
                factors,
                entry -> {
                  int mode = lattice.index(entry, axis);
                  return (energies[mode] + rate * momenta[mode] * lattice.position(entry, 1 - axis))
                      * dt;
                },
                t);
          };
      update.accept(stage.firstTime());
      return new Pass(
          stage.kernel().filter(lattice, List.of(axis), factors),
          rotation.usesTime() || response.usesTime() ? update : null);
    }

    /** exp(response × action). */
    private void fill(ComplexField factors, IntToDoubleFunction action, double t) {
      Complex rate = response.at(0, 0, 0, t);
      for (int mode = 0; mode < factors.sites(); mode++) {
        double value = action.applyAsDouble(mode);
        double modulus = FastMath.exp(rate.getReal() * value);
        factors.re()[mode] = modulus * FastMath.cos(rate.getImaginary() * value);
        factors.im()[mode] = modulus * FastMath.sin(rate.getImaginary() * value);
      }
    }
  }
}
