package org.sqhd.api;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.lattice.Profile;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.problem.Ensemble;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.MpsSettings;
import org.sqhd.engine.problem.Observable;
import org.sqhd.engine.problem.Output;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.TimeGrid;

/** What an {@link Experiment} has been told, in any order, and the problem that it amounts to. */
final class Description {
  @Nullable Method method;
  Boundary boundary = Boundary.PERIODIC;
  Kinetic kinetic = Kinetic.SPECTRAL;
  double hbar = 1;
  double mass = 1;
  @Nullable Formula coupling;
  Formula potential = Formula.of(0);
  @Nullable BiFunction<Profile, OptionalDouble, InitialState> state;
  Profile phase = Profile.ZERO;
  OptionalDouble particles = OptionalDouble.empty();
  @Nullable TimeGrid time;
  @Nullable Ensemble ensemble;
  @Nullable List<Observable> observables;
  private @Nullable List<Axis> sides;

  void setSides(int[] points, double[] lengths) {
    require(points.length == lengths.length, "a grid needs as many lengths as numbers of points");
    sides =
        IntStream.range(0, points.length)
            .mapToObj(a -> new Axis(points[a], lengths[a], Boundary.PERIODIC))
            .toList();
  }

  Problem problem() {
    Method chosen = given(method, "method");
    List<Axis> axes =
        given(sides, "grid").stream().map(a -> new Axis(a.points(), a.length(), boundary)).toList();
    Model model = new ContactGas(hbar, mass, given(coupling, "coupling"), potential).model();
    return new Problem(
        chosen,
        new Lattice(axes, kinetic),
        model,
        List.of(model),
        List.of(given(state, "density, groundState or thermal").apply(phase, particles)),
        given(time, "time"),
        chosen.sampled() ? given(ensemble, "ensemble") : new Ensemble(1, 0, Optional.empty()),
        new Output(given(observables, "observe"), Output.MatrixSamples.LAST),
        MpsSettings.ADAPTIVE);
  }

  static <E> E named(E[] choices, Function<E, String> key, String name) {
    List<String> keys =
        Arrays.stream(choices).map(key).map(k -> k.toLowerCase(Locale.ROOT)).toList();
    int index = keys.indexOf(name.toLowerCase(Locale.ROOT));
    require(index >= 0, "'" + name + "' is not one of " + String.join(", ", keys));
    return choices[index];
  }

  static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }

  static IllegalArgumentException missing(String setter) {
    return new IllegalArgumentException("call " + setter + " before run");
  }

  private static <T> T given(@Nullable T value, String setter) {
    if (value == null) {
      throw missing(setter);
    }
    return value;
  }
}
