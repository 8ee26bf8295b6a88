package org.sqhd.engine.reference;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Kinetic;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.reference.OpenGas.Decay;
import org.sqhd.engine.reference.OpenGas.Species;

/**
 * Draws experiments with about one atom in a mode, in which every rate times the duration is a few
 * tenths: quantum noise then changes the moments by as much.
 */
final class RandomExperiment {
  /**
   * What may be drawn. In a word, a and b stand for any two components, which may be the same. The
   * first list is for the Hamiltonian; a jump operator mixes the words of one of the others.
   */
  enum Family {
    /** Pumps, Rabi coupling and squeezing; loss, gain and their mixtures. */
    QUADRATIC("a' a'a a'b a'a' a'b'", "a b 1", "a b a' b' 1"),
    /** What has a Fokker-Planck equation in the positive-P representation. */
    FOKKER_PLANCK(
        "a' a'b a'a' a'b' a'a'b a'b'a a'a'aa a'b'ab a'a'bb a'a'ab",
        "a b a' b' 1",
        "aa ab a b 1",
        "a'a b'b a'b a b'"),
    GENERAL(
        "a' a'b a'b' a'a'b a'a'a' a'b'ab a'a'bb a'a'a'b a'a'b'aab",
        "a b a' b' 1",
        "aaa aab aa b",
        "a'a a'b aa b' a'b' a'aa");

    private final String terms;
    private final String jumps;

    Family(String terms, String... jumps) {
      this.terms = terms;
      this.jumps = String.join(",", jumps);
    }
  }

  private static final double DURATION = 0.5;

  private final Family family;
  private final SplittableRandom random;

  /** For what links the sites. */
  private final SplittableRandom linking;

  private final int components;
  private final Lattice lattice;
  private final double hbar;

  /** Whether the second component is a single mode. */
  private final boolean cavity;

  private RandomExperiment(Family family, long seed, int mostModes, boolean cavity) {
    this.family = family;
    this.cavity = cavity;
    random = new SplittableRandom(seed);
    components = cavity ? 2 : 1 + random.nextInt(2);
    linking = new SplittableRandom(~seed);
    int few = 1 + random.nextInt(Math.min(2, mostModes / components));
    // Only from three sites on does k differ from -k.
    int sites =
        cavity ? mostModes - 1 : 3 * components <= mostModes && linking.nextBoolean() ? 3 : few;
    double spacing = random.nextBoolean() ? random.nextDouble(0.3, 0.7) : random.nextDouble(1.5, 3);
    lattice =
        sites > 1 && random.nextBoolean()
            ? new Lattice(
                List.of(new Axis(sites, (sites + 1) * spacing, Boundary.WALLS)), Kinetic.LATTICE)
            : Lattice.ring(sites, sites * spacing);
    hbar = random.nextBoolean() ? 0.6 : 1.7;
  }

  static Experiment draw(Family family, long seed, int mostModes) {
    return new RandomExperiment(family, seed, mostModes, false).experiment();
  }

  /** A field on all of the modes but one, which is a single mode. */
  static Experiment drawInCavity(Family family, long seed, int modes) {
    return new RandomExperiment(family, seed, modes, true).experiment();
  }

  private Experiment experiment() {
    boolean vacuum = random.nextInt(4) == 0;
    List<Complex> amplitudes =
        IntStream.range(0, cavity ? lattice.sites() + 1 : components * lattice.sites())
            .mapToObj(mode -> vacuum && mode >= lattice.sites() ? Complex.ZERO : complex(1))
            .toList();
    return new Experiment(amplitudes, some(random.nextInt(3) == 0 ? 2 : 1, this::gas), DURATION);
  }

  private OpenGas gas() {
    return new OpenGas(
        lattice,
        hbar,
        IntStream.range(0, components).mapToObj(this::species).toList(),
        some(random.nextInt(4) + (cavity ? 2 : 0), this::term),
        some(random.nextInt(3), this::decay),
        links(),
        cavity);
  }

  /** The components that are fields. */
  private int fields() {
    return cavity ? 1 : components;
  }

  /** The factors of a product that are. */
  private int fields(Product product) {
    return product.degree() - (cavity ? product.power(1) : 0);
  }

  private Links links() {
    if (lattice.sites() == 1) {
      return Links.NONE;
    }
    double spacing = lattice.cellVolume();
    double perWave = spacing / Math.PI;
    double slope = lattice.boundary() == Boundary.WALLS ? perWave * perWave : perWave;
    return new Links(
        some(
            linking.nextInt(3),
            () ->
                new Links.Hop(
                    link(linking.nextBoolean() ? 0 : 0.4 / spacing),
                    linking.nextBoolean() ? 1 : -1)),
        some(linking.nextInt(2), () -> link(linking.nextDouble(-2, 2) * slope)),
        some(
            linking.nextInt(2),
            () ->
                new Links.Damping(
                    linking.nextInt(fields()),
                    linking.nextDouble(0.5, 1) * perWave * perWave,
                    linking.nextInt(3) == 0 ? 0.8 : 0)));
  }

  /** a'b, for any two components. */
  private Product link(double slope) {
    return new Product(
        new Complex(0, linking.nextDouble(2 * Math.PI)).exp().multiply(0.5 * hbar),
        linking.nextInt(3) == 0 ? linking.nextDouble(-4, 4) : 0,
        slope,
        List.of(linking.nextInt(fields())),
        List.of(linking.nextInt(fields())));
  }

  private Species species(int component) {
    boolean field = component < fields();
    double spacing = field ? lattice.cellVolume() : 1;
    boolean interacting = family != Family.QUADRATIC && random.nextBoolean();
    return new Species(
        hbar / (spacing * spacing) * random.nextDouble(1.5, 4),
        random.nextBoolean() && field ? hbar / spacing * random.nextDouble(-1, 1) : 0,
        interacting ? hbar * spacing * random.nextDouble(-0.5, 0.5) : 0);
  }

  private Product term() {
    Product product = product(family.terms, random.nextInt(components));
    double strength = 0.8 / Math.pow(2, Math.max(0, product.degree() - 1.5));
    // Pairs from the vacuum have a long tail of quanta.
    strength /= product.destroyed().isEmpty() && product.degree() > 1 ? 2 : 1;
    return product.times(hbar * strength / (fields(product) > 0 ? lattice.cellVolume() : 1));
  }

  private Decay decay() {
    String words = pick(family.jumps, ",");
    int first = random.nextInt(components);
    List<Product> operator =
        some(1 + random.nextInt(2), () -> product(words, first)).stream()
            .map(p -> p.times(1 / Math.sqrt(Math.max(1, p.degree() * p.degree() / 2.0))))
            .toList();
    boolean once = cavity && operator.stream().allMatch(p -> fields(p) == 0);
    double rate =
        random.nextDouble(0.2, 0.5)
            / (once ? 1 : lattice.cellVolume())
            / Math.sqrt(Math.max(1, operator.size()));
    return new Decay(operator, rate, random.nextInt(3) == 0 ? 0.8 : 0);
  }

  /** About 1 in the modes. */
  private Product product(String words, int first) {
    Product word = Product.of(pick(words, " "));
    Complex value = random.nextInt(3) == 0 ? Complex.ONE : complex(1);
    Product bare =
        Product.of(
            value,
            word.created().stream().map(c -> (first + c) % components).toList(),
            word.destroyed().stream().map(c -> (first + c) % components).toList());
    double frequency = random.nextInt(3) == 0 ? random.nextDouble(-4, 4) : 0;
    double slope = random.nextInt(3) == 0 ? random.nextDouble(-0.4, 0.4) / lattice.cellVolume() : 0;
    return new Product(
        value.multiply(Math.pow(lattice.cellVolume(), fields(bare) / 2.0)),
        frequency,
        cavity && fields(bare) == 0 ? 0 : slope,
        bare.created(),
        bare.destroyed());
  }

  private Complex complex(double size) {
    return new Complex(0, random.nextDouble(2 * Math.PI))
        .exp()
        .multiply(size * random.nextDouble(0.6, 1));
  }

  private String pick(String choices, String separator) {
    String[] all = choices.split(separator, -1);
    return all[random.nextInt(all.length)];
  }

  private static <T> List<T> some(int count, Supplier<T> draw) {
    return IntStream.range(0, count).mapToObj(i -> draw.get()).toList();
  }
}
