package org.sqhd.engine.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.kernel.MatrixFilter.Entry;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.meanfield.MeanFieldWalk;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.numerics.fourier.Lines;
import org.sqhd.engine.numerics.noise.NoisePath;
import org.sqhd.engine.problem.Method;
import org.sqhd.engine.problem.Problem;
import org.sqhd.engine.problem.Stepper;
import org.sqhd.engine.scheme.FieldGroup;
import org.sqhd.engine.scheme.Scheme;
import org.sqhd.engine.scheme.stage.StageEquations;
import org.sqhd.engine.simulation.Preparation;
import org.sqhd.engine.state.MeanField;
import org.sqhd.engine.state.PreparedState;
import org.sqhd.engine.testing.Case;

/** The kernel of large single fields against the scalar one, and on several threads. */
class SingleFieldKernelTest {
  private static final Kernel VECTOR = KernelChoice.get().kernel();
  private static final Kernel SCALAR = ScalarKernel.INSTANCE;

  private static Kernel single(int threads) {
    return VECTOR.forSingleField(
        new ParallelLoop(task -> new Thread(task).start(), threads, Long.MAX_VALUE));
  }

  private static ComplexField random(int sites, long seed) {
    Random random = new Random(seed);
    return new ComplexField(
        random.doubles(sites, -1, 1).toArray(), random.doubles(sites, -1, 1).toArray());
  }

  /** What a filter makes of a random field in the last lane. */
  private static double[] result(Kernel kernel, int sites, Function<Kernel, Filter> filter) {
    Lanes lanes = kernel.lanes();
    double[] field = lanes.newField(sites);
    ComplexField values = random(sites, 2);
    lanes.write(values, field, lanes.count() - 1);
    filter.apply(kernel).apply(field);
    lanes.read(field, lanes.count() - 1, values);
    return numbers(Stream.of(values));
  }

  private static double[] numbers(Stream<ComplexField> fields) {
    return fields.flatMap(f -> Stream.of(f.re(), f.im())).flatMapToDouble(Arrays::stream).toArray();
  }

  private static void assertClose(double[] actual, double[] expected) {
    assertThat(
            IntStream.range(0, expected.length)
                .filter(i -> !(Math.abs(actual[i] - expected[i]) < 1e-11)))
        .isEmpty();
  }

  /** Lanes round alike whatever they hold, so an ensemble's lane has the single field's bits. */
  private static void assertAgree(int sites, Function<Kernel, Filter> filter) {
    double[] actual = result(single(1), sites, filter);
    assertClose(actual, result(SCALAR, sites, filter));
    assertThat(actual).isEqualTo(result(VECTOR, sites, filter));
  }

  @Property(tries = 25, seed = "1")
  void filtersAnyAxesOfAnyBox(
      @ForAll @IntRange(min = 2, max = 13) int x,
      @ForAll @IntRange(min = 2, max = 9) int y,
      @ForAll @IntRange(min = 2, max = 21) int z,
      @ForAll @IntRange(min = 1, max = 7) int chosen,
      @ForAll Boundary boundary) {
    Lattice lattice = Case.box(boundary, new int[] {x, y, z}, 1, 2, 3).problem().lattice();
    List<Integer> axes = Stream.of(0, 1, 2).filter(a -> (chosen >> a & 1) == 1).toList();
    Lines lines = Lines.along(lattice, axes.get(0));
    assertAgree(lattice.sites(), k -> k.filter(lines, random(lines.ringSize(), 1)));
    assertAgree(lattice.sites(), k -> k.filter(lattice, axes, random(lattice.sites(), 1)));
  }

  /** The last field is only read, and the third is in no entry. */
  @Property(tries = 12, seed = "1")
  void mixesFieldsInEachModeOfAnyBox(
      @ForAll @IntRange(min = 1, max = 13) int x,
      @ForAll @IntRange(min = 1, max = 9) int y,
      @ForAll @IntRange(min = 1, max = 21) int z,
      @ForAll Boundary boundary) {
    Lattice lattice = Case.box(boundary, new int[] {x, y, z}, 1, 2, 3).problem().lattice();
    int sites = lattice.sites();
    List<Entry> entries =
        List.of(new Entry(0, 0), new Entry(0, 3), new Entry(1, 0), new Entry(0, 1));
    for (int seen : new int[] {0, 1, 2}) {
      assertAgree(
          sites,
          k -> {
            MatrixFilter filter = k.filter(lattice, entries);
            filter.set(random(sites, 5), random(sites, 6), random(sites, 7), random(sites, 8));
            double[][] fields = k.lanes().newFields(4, sites);
            for (int f = 0; f < 4; f++) {
              k.lanes().write(random(sites, 10 + f), fields[f], k.lanes().count() - 1);
            }
            return field -> {
              fields[seen] = field;
              filter.apply(fields);
            };
          });
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {60, 97, 128, 300, 1000})
  void transformsLongLines(int points) {
    Lattice lattice = Case.box(Boundary.PERIODIC, new int[] {points, 5}, 1, 2).problem().lattice();
    assertAgree(lattice.sites(), k -> k.filter(lattice, List.of(0, 1), random(5 * points, 1)));
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 0.01, 0.2, 3})
  void turnsPhasesByAnyAngleFusedOrNot(double rate) {
    Lattice lattice = Case.box(Boundary.PERIODIC, new int[] {159, 29}, 1, 2).problem().lattice();
    int sites = lattice.sites();
    Function<Kernel, Filter> apart =
        k -> {
          Filter filter = k.filter(Lines.along(lattice, 1), random(29, 3));
          Filter turn = KernelTest.turn(k, sites, rate);
          return field -> {
            filter.apply(field);
            turn.apply(field);
          };
        };
    assertAgree(sites, apart);
    assertAgree(sites, k -> field -> k.fuse(() -> apart.apply(k).apply(field)));
  }

  private static Case gas(Boundary boundary, int... points) {
    return Case.box(boundary, points, Arrays.stream(points).mapToDouble(n -> n / 2.0).toArray())
        .method(Method.GPE)
        .coupling(t -> 1 + t)
        .potential(Formula.of("trap", (x, y, z) -> 0.1 * x * x + 0.2 * y + 0.3 * y * z))
        .state(x -> 2 + Math.cos(x), x -> 0.3 * Math.sin(x))
        .time(0.03, 3, 1);
  }

  static Stream<Case> gases() {
    Term rotation = new Term.Rotation("rotation", Formula.of(0.4));
    Term pairs = new Term.Nonlocal("pairs", Formula.of("U", (x, y, z) -> 1 / (1 + x * x + z * z)));
    return Stream.of(
        gas(Boundary.PERIODIC, 37, 36, 38),
        gas(Boundary.WALLS, 239, 211),
        gas(Boundary.PERIODIC, 20, 16, 18).emptyComponent("b"),
        gas(Boundary.PERIODIC, 45, 30, 27).term(rotation).term(pairs).emptyComponent("b"),
        gas(Boundary.WALLS, 7, 9, 11).term(pairs));
  }

  static Stream<Case> coupledGases() {
    Polynomial flip =
        Polynomial.of(
            Monomial.of(Operator.field(0).adjoint(), Operator.field(1)),
            Coefficient.of(Formula.of("M", (x, y, z) -> Math.cos(x * y) + z * z)));
    return Stream.of(
            gas(Boundary.PERIODIC, 21, 45, 40),
            gas(Boundary.PERIODIC, 72, 59),
            gas(Boundary.WALLS, 63, 71))
        .map(g -> g.emptyComponent("b").term(new Term.Momentum("M", flip.plus(flip.adjoint()))));
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("coupledGases")
  void theSameHoldsWithAMatrixInEachMode(Case gas) {
    meanFieldIsTheScalarKernelsAndHasTheSameBitsOnAnyThreads(gas);
    theBitsDoNotDependOnHowManyStepsAreTakenAtOnce(gas);
  }

  /** A step at a time. */
  private static double[] walk(Problem problem, List<MeanField> start, Kernel kernel) {
    MeanFieldWalk walk = new MeanFieldWalk(problem, start, kernel);
    for (int step = 0; step < problem.time().steps(); step++) {
      walk.advance();
    }
    return numbers(walk.sample().stream().map(MeanField::field));
  }

  @ParameterizedTest
  @MethodSource("gases")
  void meanFieldIsTheScalarKernelsAndHasTheSameBitsOnAnyThreads(Case gas) {
    Problem problem = gas.problem();
    List<MeanField> start = PreparedState.of(problem, Preparation.UNWATCHED).meanFields();
    double[] alone = walk(problem, start, single(1));
    assertClose(alone, walk(problem, start, SCALAR));
    assertThat(Arrays.equals(walk(problem, start, single(3)), alone)).isTrue();
  }

  /** Steps that are taken at once run each local flow between the filters on its two sides. */
  @ParameterizedTest
  @MethodSource("gases")
  void theBitsDoNotDependOnHowManyStepsAreTakenAtOnce(Case gas) {
    Problem problem = gas.time(0.06, 6, 1).problem();
    List<MeanField> start = PreparedState.of(problem, Preparation.UNWATCHED).meanFields();
    Function<List<Integer>, double[]> inRuns =
        ends -> {
          FieldGroup group = Scheme.of(StageEquations.ofMeanField(problem, single(2))).newGroup();
          // No component is empty.
          group.write(
              Stream.generate(start.get(0)::field).limit(start.size()).toArray(ComplexField[]::new),
              false,
              0);
          group.start(0, 1, NoisePath.PLAIN);
          int first = 1;
          for (int end : ends) {
            group.steps(first, end);
            first = end + 1;
          }
          for (int step = first; step <= 6; step++) {
            group.step(step, problem.time());
          }
          return Stream.of(group.psi()).flatMapToDouble(Arrays::stream).toArray();
        };
    double[] atOnce = inRuns.apply(List.of(6));
    assertThat(Arrays.equals(inRuns.apply(List.of(1, 4, 6)), atOnce)).isTrue();
    assertClose(atOnce, inRuns.apply(List.of()));
  }

  @Tag("slow")
  @ParameterizedTest
  @MethodSource("gases")
  void soIsItAtFourthOrder(Case gas) {
    Problem given = gas.time(0.03, 1, 1).problem();
    Problem problem = given.withTime(given.time().withSteppers(List.of(Stepper.FOURTH)));
    List<MeanField> start = PreparedState.of(problem, Preparation.UNWATCHED).meanFields();
    assertClose(walk(problem, start, single(3)), walk(problem, start, SCALAR));
  }

  @Test
  void onlyLongRunsOnManyLinesLeaveTheScalarKernel() {
    Function<Case, Kernel> kernel = gas -> MeanFieldWalk.kernel(gas.problem(), ParallelLoop.SERIAL);
    assertThat(kernel.apply(gas(Boundary.PERIODIC, 64, 64))).isSameAs(SCALAR);
    assertThat(kernel.apply(gas(Boundary.PERIODIC, 4096).time(1, 10_000, 1))).isSameAs(SCALAR);
    assertThat(kernel.apply(gas(Boundary.PERIODIC, 64, 64).time(1, 10_000, 1)).name())
        .isEqualTo("vector");
  }

  @Test
  void shortTrialsOnALargeGridShareTheRunsKernel() {
    Problem given = gas(Boundary.PERIODIC, 256, 128).time(1, 4, 1).problem();
    Problem trial = given.withTime(given.time().withSteppers(List.of(Stepper.FOURTH)));
    assertThat(MeanFieldWalk.kernel(given, ParallelLoop.SERIAL)).isSameAs(SCALAR);
    assertThat(MeanFieldWalk.kernel(trial, ParallelLoop.SERIAL).name()).isEqualTo("vector");
  }
}
