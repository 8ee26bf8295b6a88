package org.sqhd.engine.state.ground;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.sqhd.engine.formula.Formula;
import org.sqhd.engine.kernel.ParallelLoop;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Charges;
import org.sqhd.engine.model.Component;
import org.sqhd.engine.model.Hop;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.model.Term;
import org.sqhd.engine.problem.InitialState.Population;
import org.sqhd.engine.state.field.FieldAlgebra;
import org.sqhd.engine.state.field.KineticTerm;
import org.sqhd.engine.state.field.SingleParticle;
import org.sqhd.engine.term.EnergyTerm;
import org.sqhd.engine.term.Hamiltonian;
import org.sqhd.engine.term.HessianParts;

/**
 * The mean-field energy at t = 0, over ΔV, as a function of the fields that relax. The other
 * components are held at their given fields. Not for use by two threads at once.
 */
public final class MeanFieldEnergy {
  private final Lattice lattice;
  private final Model model;
  private final int[] relaxing;
  private final List<SingleParticle> particles;
  private final KineticTerm kinetic;

  /** The local polynomial less the potentials. */
  private final Polynomial polynomial;

  /** The hopping, and the terms in momentum. */
  private final List<Polynomial> hops;

  private final Hamiltonian hamiltonian;
  private final EnergyTerm.Gradient[] gradients;
  private final ComplexField[] all;

  /**
   * @param relaxing the components that relax; arrays of fields follow this order
   * @param given a field for every component, ignored for those that relax
   * @param phaseless the components that have a density but no mean field, for which {@code given}
   *     is the density's root
   */
  public MeanFieldEnergy(
      Lattice lattice,
      Model model,
      int[] relaxing,
      ComplexField[] given,
      Set<Integer> phaseless,
      ParallelLoop threads) {
    this.lattice = lattice;
    this.model = model;
    this.relaxing = relaxing;
    particles =
        Arrays.stream(relaxing).mapToObj(c -> SingleParticle.of(lattice, model, c)).toList();
    polynomial = model.localEnergy().filter(product -> acts(product, phaseless));
    hops =
        Stream.of(model.hopping(), model.momentumEnergy())
            .map(all -> all.filter(product -> involves(product, phaseless)))
            .toList();
    hamiltonian = Hamiltonian.of(lattice, model, polynomial);
    kinetic = new KineticTerm(lattice, hamiltonian.newActions(relaxing), threads);
    gradients =
        Stream.concat(
                hamiltonian.terms(EnergyTerm.Interaction.class).stream()
                    .map(term -> term.newGradient(relaxing, threads)),
                drive(given, phaseless).stream())
            .toArray(EnergyTerm.Gradient[]::new);
    all = given.clone();
  }

  /**
   * Some components alone, with their potentials, the one-body terms and what couples them
   * linearly, but no interaction.
   */
  public static MeanFieldEnergy ideal(
      Lattice lattice, Model model, int[] components, ParallelLoop threads) {
    return ideal(lattice, model, components, c -> SingleParticle.potential(model, c), threads);
  }

  /** The relaxing components as ideal gases, with each potential everywhere at its least. */
  MeanFieldEnergy free() {
    IntFunction<Formula> least =
        c ->
            Formula.of(
                FieldAlgebra.min(lattice.sample(SingleParticle.potential(model, c).profileAt(0))));
    return ideal(lattice, model, relaxing, least, kinetic.sites().threads());
  }

  private static MeanFieldEnergy ideal(
      Lattice lattice,
      Model model,
      int[] components,
      IntFunction<Formula> potentials,
      ParallelLoop threads) {
    Set<Integer> others = IntStream.range(0, model.size()).boxed().collect(Collectors.toSet());
    Arrays.stream(components).forEach(others::remove);
    Polynomial couplings =
        model.localEnergy().filter(product -> Hop.is(product) && !product.diagonal());
    List<Term> terms = new ArrayList<>(List.of(new Term.Local("hamiltonian", couplings)));
    model.terms().stream().filter(Term::kinetic).forEach(terms::add);
    List<Component> free =
        IntStream.range(0, model.size())
            .mapToObj(c -> model.component(c).ideal(potentials.apply(c)))
            .toList();
    Model ideal = new Model(model.hbar(), free, terms, List.of(), Optional.empty());
    return new MeanFieldEnergy(
        lattice, ideal, components, new ComplexField[model.size()], others, threads);
  }

  /**
   * The energy 2 Re ψ*·(A given) of the hops between the fields that relax and those that are held.
   */
  private Optional<EnergyTerm.Gradient> drive(ComplexField[] given, Set<Integer> phaseless) {
    int[] held =
        IntStream.range(0, given.length)
            .filter(c -> !phaseless.contains(c) && Arrays.stream(relaxing).noneMatch(r -> r == c))
            .toArray();
    if (held.length == 0 || !hasHops()) {
      return Optional.empty();
    }
    int[] both = IntStream.concat(Arrays.stream(relaxing), Arrays.stream(held)).toArray();
    ComplexField[] in = ComplexField.zeros(both.length, lattice.sites());
    ComplexField[] pull = ComplexField.zeros(both.length, lattice.sites());
    for (int i = relaxing.length; i < both.length; i++) {
      in[i].copyFrom(given[both[i]]);
    }
    hamiltonian.newActions(both).forEach(action -> action.add(in, pull));
    return Optional.of(
        (fields, slopes, from, to) -> {
          double energy = 0;
          for (int c = 0; c < slopes.length; c++) {
            for (int site = from; site < to; site++) {
              slopes[c].re()[site] += pull[c].re()[site];
              slopes[c].im()[site] += pull[c].im()[site];
              energy += 2 * fields[relaxing[c]].dot(pull[c], site);
            }
          }
          return energy;
        });
  }

  /** Whether hopping or a term in momentum moves the atoms that relax. */
  boolean hasHops() {
    return hops.stream().anyMatch(products -> !products.isZero());
  }

  /** Whether it has an interaction between neighbouring sites. */
  boolean joinsSites() {
    return model.terms().stream()
        .anyMatch(term -> term instanceof Term.Nonlocal pairs && pairs.inSites());
  }

  private boolean acts(Monomial product, Set<Integer> phaseless) {
    return Arrays.stream(relaxing).noneMatch(c -> product.equals(SingleParticle.density(c)))
        && involves(product, phaseless);
  }

  /** Whether a product has a field that relaxes, and a mean. */
  private boolean involves(Monomial product, Set<Integer> phaseless) {
    return Arrays.stream(relaxing)
            .anyMatch(c -> product.factors().stream().anyMatch(o -> o.component() == c))
        && phaseless.stream().allMatch(c -> Charges.gain(product, c) == 0);
  }

  public Lattice lattice() {
    return lattice;
  }

  Model model() {
    return model;
  }

  /** How many components relax. */
  int size() {
    return relaxing.length;
  }

  /** The model's index of a relaxing component. */
  int component(int c) {
    return relaxing[c];
  }

  /** Whether a relaxing component is a single mode, which has only its first site. */
  public boolean singleMode(int c) {
    return model.component(relaxing[c]).singleMode();
  }

  /** The atoms in a particle of each component that shares a total, and 0 for the others. */
  double[] weights(List<Population> populations) {
    IntPredicate shares = c -> populations.get(c) instanceof Population.Shared;
    List<int[]> among =
        charges().exchanges().stream()
            .map(
                gains ->
                    IntStream.range(0, size()).map(c -> shares.test(c) ? gains[c] : 0).toArray())
            .toList();
    double[] atoms = new Charges(size(), among).atomsPerParticle();
    Arrays.setAll(atoms, c -> shares.test(c) ? atoms[c] : 0);
    return atoms;
  }

  public SingleParticle particle(int c) {
    return particles.get(c);
  }

  public List<SingleParticle> particles() {
    return particles;
  }

  KineticTerm kinetic() {
    return kinetic;
  }

  /** Makes one for each thread, and keeps none of this energy's arrays alive. */
  public Supplier<KineticTerm> kinetics() {
    Lattice grid = lattice;
    Hamiltonian terms = hamiltonian;
    int[] components = relaxing;
    return () -> new KineticTerm(grid, terms.newActions(components), ParallelLoop.SERIAL);
  }

  /** A bound on the size of the one-body terms; 0 if there are none. */
  public double oneBodyBound() {
    return kinetic.oneBodyBound();
  }

  /** The size of a component's kinetic energy, with the one-body terms. */
  double bandwidth(int c) {
    return particle(c).bandwidth() + oneBodyBound();
  }

  /** out = (ε + the one-body terms) fields. */
  void applyKinetic(ComplexField[] fields, ComplexField[] out) {
    kinetic.apply(particles, fields, out);
  }

  Polynomial polynomial() {
    return polynomial;
  }

  /** The terms beyond the {@link SingleParticle} ones. */
  public Hamiltonian hamiltonian() {
    return hamiltonian;
  }

  /** What it conserves among the relaxing components. */
  public Charges charges() {
    return hops.stream()
        .map(products -> Charges.atStart(products, relaxing))
        .reduce(Charges.atStart(polynomial, relaxing), Charges::and);
  }

  public ComplexField[] newFields() {
    return ComplexField.zeros(size(), lattice.sites());
  }

  /** The energy of the interactions. Sets {@code slopes} to its ∂/∂ψ*. */
  double interaction(ComplexField[] fields, ComplexField[] slopes) {
    place(fields);
    for (EnergyTerm.Gradient gradient : gradients) {
      gradient.prepare(all);
    }
    return kinetic.sites().sum((from, to) -> interaction(slopes, from, to));
  }

  private double interaction(ComplexField[] slopes, int from, int to) {
    for (ComplexField slope : slopes) {
      Arrays.fill(slope.re(), from, to, 0);
      Arrays.fill(slope.im(), from, to, 0);
    }
    double energy = 0;
    for (EnergyTerm.Gradient gradient : gradients) {
      energy += gradient.add(all, slopes, from, to);
    }
    return energy;
  }

  /** Their second derivatives at these fields. */
  public void addHessian(ComplexField[] fields, HessianParts parts) {
    place(fields);
    hamiltonian
        .terms(EnergyTerm.Interaction.class)
        .forEach(term -> term.addHessian(all.clone(), relaxing, parts));
  }

  private void place(ComplexField[] fields) {
    for (int c = 0; c < relaxing.length; c++) {
      all[relaxing[c]] = fields[c];
    }
  }
}
