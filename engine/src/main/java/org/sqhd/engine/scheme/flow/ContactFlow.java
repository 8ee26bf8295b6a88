package org.sqhd.engine.scheme.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.Computation;
import org.sqhd.engine.kernel.row.Graph;
import org.sqhd.engine.kernel.row.Slot;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.model.SingleModes;
import org.sqhd.engine.numerics.noise.WhiteNoise;
import org.sqhd.engine.representation.Held;
import org.sqhd.engine.scheme.local.SiteFields;
import org.sqhd.engine.scheme.spike.SpikeCriterion;
import org.sqhd.engine.scheme.stage.Noises;
import org.sqhd.engine.scheme.stage.Portion;
import org.sqhd.engine.scheme.stage.Side;
import org.sqhd.engine.scheme.stage.SiteProgram;
import org.sqhd.engine.scheme.stage.SiteSums;
import org.sqhd.engine.scheme.stage.StageEquations;

/**
 * Positive-P's local flow for one field with a potential and a contact coupling. With φ = conj(ψ~),
 * ρ = ψ conj(φ), rate = gΔt/ħ, κ = rate/ΔV and s = sqrt(-iκ), it is
 *
 * <pre>
 * ψ ← ψ exp(-i rate ρ' + s ξ1 + iκ/2),   φ ← φ exp(-i rate conj(ρ') + s ξ2 + iκ/2),
 * </pre>
 *
 * and then the potential's turn. ρ' = ρ (1 + (s ξ1 + conj(s) ξ2)/2) is the density in the middle of
 * the step, which makes the step weakly second order.
 *
 * <p>That is the general {@link CompiledFlow}, but for two things on which a seed's trajectories
 * depend. The noises are ξ1,2 = (η1 ± sign(g) η2)/√2, so that η1 drives Re ρ and η2 drives Im ρ.
 * And for small arguments exp is its Taylor series of degree 6, which leaves out less than the bias
 * of the noise, whose moments are Gaussian only to the fifth.
 *
 * <p>Rates that single modes give to the field join the exponents, and ρ'. The flow then adds up
 * the sums that the modes hold.
 */
public final class ContactFlow implements LocalFlow.Factory {
  /** Bounds on the two parts of the exponent, within which the series is used. */
  private static final double LARGEST_NOISE_TERM = 0.45;

  private static final double LARGEST_DRIFT_TERM = 0.2;

  private static final Operator PSI = Operator.field(0);

  private final StageEquations stage;
  private final SpikeCriterion spikes;
  private final boolean itoPhase;
  private final Optional<SiteSums> sums;
  private final SiteProgram program;

  /** Without {@code itoPhase} it leaves out the uniform phase κ/2. */
  public ContactFlow(StageEquations stage, SpikeCriterion spikes, boolean itoPhase) {
    this.stage = stage;
    this.spikes = spikes;
    this.itoPhase = itoPhase;
    sums = stage.coupling().map(own -> SiteSums.of(Side.ofFields(stage), own.ofFields()));
    program = SiteProgram.mirrored(stage, stage.isKerr() ? 4 : 6, this::arithmetic);
  }

  /** Whether these are such equations. Beside modes, a gas with no coupling is spared its noise. */
  public static boolean takes(StageEquations stage) {
    if (!stage.hasKerrField() || stage.isKerr()) {
      return stage.isKerr();
    }
    Model whole = stage.problem().stageModels().get(stage.stage());
    return !stage.model().component(0).coupling().is(0)
        && SingleModes.jointJumps(whole) == 0
        && ofModes(stage).terms().keySet().stream().allMatch(term -> Held.isRate(term, PSI));
  }

  private static Polynomial ofModes(StageEquations stage) {
    return stage.equations().drift(PSI).filter(Held::in);
  }

  /** sqrt|κ|/2. */
  public static double kick(Lattice lattice, double rate) {
    return Math.sqrt(Math.abs(rate) / lattice.cellVolume()) / 2;
  }

  /** Its arrays are ψ, φ, η1 and η2, and beside single modes the held values and the sums. */
  SiteProgram program() {
    return program;
  }

  private SiteProgram.Arithmetic arithmetic(int subStep) {
    Graph graph = new Graph();
    Lanes lanes = stage.kernel().lanes();
    Lattice lattice = stage.lattice();
    double scale = Portion.WHOLE.length(stage, subStep) / stage.model().hbar();
    Value rate = graph.of(stage.model().component(0).coupling()).times(scale);
    Value kick = of(rate, r -> kick(lattice, r));
    Value sign = rate.sign();

    SiteFields site = SiteFields.load(graph, lanes, 1, true);
    ComplexValue rho = site.density(0);
    List<Computation.Bound> besideModes = stage.isKerr() ? List.of() : spikes.bounds(site);
    Value norm = rho.squaredModulus();
    Value seriesLimit = of(rate, stage.isKerr() ? this::seriesLimit : this::exponentLimit);
    Value margin = norm.minus(seriesLimit);
    Value eta1 = kick.times(graph.input(lanes.noiseSlot(2, 0, lattice.sites())));
    Value eta2 = kick.times(graph.input(lanes.noiseSlot(3, 0, lattice.sites())));

    site.hold(stage.equations(), lanes, 4, true);
    Polynomial held = ofModes(stage).derivative(PSI).times(Portion.WHOLE.length(stage, subStep));
    ComplexValue grown = add(new ComplexValue(eta1, eta2), held, site);
    Value p = grown.re();
    Value q = grown.im();
    Value middleRe = rho.re().plus(rho.re().times(p)).plus(rho.im().times(q));
    Value middleIm = rho.im().plus(rho.im().times(p)).minus(rho.re().times(q));
    Value shift = rate.times(itoPhase ? 0.5 / lattice.cellVolume() : 0);
    ComplexValue own =
        new ComplexValue(
            shift.minus(sign.times(eta1)).minus(rate.times(middleRe)),
            rate.times(middleIm).plus(sign.times(eta2)));
    ComplexValue phase = add(own, held.times(Coefficient.I.conjugate()), site);
    Value turn = phase.re();
    Value split = phase.im();

    Value angle = graph.of(stage.model().component(0).potential()).times(-scale);
    ComplexValue potential = new ComplexValue(angle.cos(), angle.sin());
    boolean expands = !rate.isZero() && seriesLimit.constant() != -1;
    ComplexValue ofPsi = new ComplexValue(p.plus(split), turn.minus(q));
    ComplexValue ofPhi = new ComplexValue(p.minus(split), turn.plus(q));
    ComplexValue z1 = new ComplexValue(graph.copy(ofPsi.re()), graph.copy(ofPsi.im()));
    ComplexValue z2 = new ComplexValue(graph.copy(ofPhi.re()), graph.copy(ofPhi.im()));
    Value beyond =
        stage.isKerr() ? margin : z1.squaredModulus().plus(z2.squaredModulus()).minus(seriesLimit);
    for (Operator v : List.of(PSI, PSI.adjoint())) {
      ComplexValue exact = (v.dagger() ? ofPhi : ofPsi).exp();
      ComplexValue factor =
          expands ? series(graph, v.dagger() ? z2 : z1).within(beyond, exact) : exact;
      ComplexValue turned = lanes.load(graph, v.dagger() ? 1 : 0).times(factor).times(potential);
      site.set(v, v.dagger() ? turned.conjugate() : turned);
    }

    if (sums.isPresent()) {
      Map<Slot, Value> outputs = site.store(lanes);
      outputs.putAll(sums.get().outputs(site, 4, 5));
      return new SiteProgram.Arithmetic(outputs, besideModes);
    }
    List<Computation.Bound> bounds = new ArrayList<>();
    bounds.add(new Computation.Bound(norm, of(rate, r -> spike(r) * spike(r))));
    if (spikes.phaseSensitive()) {
      bounds.addAll(spikes.amplitudeBounds(site));
    }
    return new SiteProgram.Arithmetic(site.store(lanes), bounds);
  }

  /**
   * Adds the conjugate of a rate's Hermitian part. Signs go into the tables, so that each product
   * is fused.
   */
  private static ComplexValue add(ComplexValue start, Polynomial rate, SiteFields site) {
    Polynomial hermitian = rate.plus(rate.adjoint()).times(0.5);
    ComplexValue sum = start;
    for (Map.Entry<Monomial, Coefficient> term : hermitian.terms().entrySet()) {
      ComplexValue value = site.of(Polynomial.of(term.getKey(), Coefficient.ONE));
      Value factor = site.graph().of(term.getValue().real());
      Value opposite = site.graph().of(term.getValue().times(-1).real());
      sum = sum.plus(new ComplexValue(value.re().times(factor), value.im().times(opposite)));
    }
    return sum;
  }

  private static Value of(Value rate, DoubleUnaryOperator function) {
    return rate.apply((r, unused) -> function.applyAsDouble(r), rate);
  }

  /** The density above which a trajectory has spiked, as a step begins. */
  private double spike(double rate) {
    return spikes.densityAt(Math.abs(rate) / stage.step());
  }

  /** The largest |ρ|² that takes the series, or -1 if the noise is too strong for it. */
  private double seriesLimit(double rate) {
    double density = Math.min(spike(rate), LARGEST_DRIFT_TERM / Math.abs(rate));
    return noiseTerm(rate) <= LARGEST_NOISE_TERM ? density * density : -1;
  }

  /**
   * The same for the sum of the exponents' squares, as the density does not bound the rates of
   * modes.
   */
  private double exponentLimit(double rate) {
    double largest = noiseTerm(rate) + LARGEST_DRIFT_TERM;
    return noiseTerm(rate) <= LARGEST_NOISE_TERM ? 2 * largest * largest : -1;
  }

  private double noiseTerm(double rate) {
    return Math.sqrt(8) * kick(stage.lattice(), rate) * WhiteNoise.LARGE;
  }

  /**
   * exp z by Goertzel's recurrence, modulo z² - 2xz + |z|²: two real products a degree. z is a
   * copy, and copies keep their signs, so that each product is fused with a sum.
   */
  private static ComplexValue series(Graph graph, ComplexValue z) {
    Value x = z.re();
    Value y = z.im();
    Value trace = x.plus(x);
    Value minusNorm = graph.copy(x.times(x).plus(y.times(y)).negate());
    Value earlier = graph.constant(0);
    Value last = graph.constant(1 / 720.0);
    for (double coefficient : new double[] {1 / 120.0, 1 / 24.0, 1 / 6.0, 0.5, 1}) {
      Value next = earlier.times(minusNorm).plus(coefficient).plus(last.times(trace));
      earlier = last;
      last = next;
    }
    return new ComplexValue(earlier.times(minusNorm).plus(1).plus(last.times(x)), last.times(y));
  }

  @Override
  public LocalFlow create(Noises noises) {
    SiteProgram.Runner runner = program.newRunner(noises.draws());
    WhiteNoise eta1 = noises.get(0);
    WhiteNoise eta2 = noises.get(1);
    double[][] arrays = new double[6][];
    arrays[4] = noises.held();
    arrays[5] = noises.sums();
    return (fields, step, subStep) -> {
      Computation.bind(fields, 0, arrays, 0, 2);
      arrays[2] = eta1.next();
      arrays[3] = eta2.next();
      return runner.run(arrays, step, subStep);
    };
  }
}
