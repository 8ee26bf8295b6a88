package org.sqhd.app.equations;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Coefficient;
import org.sqhd.engine.model.Model;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.model.SingleModes;
import org.sqhd.engine.representation.DensityJump;
import org.sqhd.engine.representation.Equations;
import org.sqhd.engine.representation.Held;
import org.sqhd.engine.representation.ModeCoupling;
import org.sqhd.engine.representation.Noise;

/**
 * A {@link ModeCoupling} in the modes' own amplitudes c = √ΔV χ. The fields' equations name the
 * modes, and those of the modes name sums S over the sites.
 */
final class SingleModeParagraphs {
  private final Model model;
  private final Lattice lattice;
  private final ModeCoupling coupling;

  /** What each complex noise multiplies, by variable. The adjoint noises are among them. */
  private final List<Map<Operator, Polynomial>> shared = new ArrayList<>();

  SingleModeParagraphs(Model model, Lattice lattice, Function<Model, Equations> rule) {
    this.model = model;
    this.lattice = lattice;
    coupling = ModeCoupling.of(model, lattice.cellVolume(), rule);
    for (ModeCoupling.Pair pair : coupling.pairs()) {
      Polynomial onMode = physical(pair.onMode());
      double scale = 1 / Math.pow(lattice.cellVolume(), (1 + pair.onMode().degree()) / 2.0);
      SortedMap<Operator, Polynomial> own = new TreeMap<>(pair.onFields());
      own.replaceAll((field, shape) -> shape.times(scale));
      own.put(inModel(pair.mode()), Polynomial.of(onMode.terms().firstKey(), Coefficient.ONE));
      SortedMap<Operator, Polynomial> adjoint = new TreeMap<>();
      own.forEach((variable, shape) -> adjoint.put(variable.adjoint(), shape.adjoint()));
      shared.addAll(List.of(own, adjoint));
    }
  }

  private Operator inModel(Operator mode) {
    return new Operator(model.fields() + mode.component(), mode.dagger());
  }

  /** A polynomial of the modes' χ, in the model's own c. */
  private Polynomial physical(Polynomial ofModes) {
    return SingleModes.scaled(
        SingleModes.renumbered(ofModes, model.fields()), model, 1 / lattice.cellVolume());
  }

  /** The same for the modes' equations, where sum k is the component k beyond the model's. */
  private Polynomial withSums(Polynomial ofModes) {
    // physical divides a sum by √ΔV as it does a mode, and the printed sum has a factor ΔV.
    double scale = 1 / Math.sqrt(lattice.cellVolume());
    int first = coupling.modes().components();
    return physical(
        Held.given(ofModes, k -> Polynomial.of(Operator.field(first + k)).times(scale)));
  }

  List<Paragraph> whole(String name) {
    return paragraphs(false, fields().whole(name));
  }

  List<Paragraph> linearised(String name) {
    return paragraphs(true, fields().linearised(name));
  }

  private List<Paragraph> paragraphs(boolean linear, Paragraph ofFields) {
    return model.fields() > 0 ? List.of(ofFields, modes(linear)) : List.of(modes(linear));
  }

  private FieldParagraphs fields() {
    Equations own = coupling.fields();
    UnaryOperator<Polynomial> named = p -> Held.given(p, k -> physical(coupling.ofModes().get(k)));
    Equations written =
        own.with(
            own.drift().stream().map(named).toList(),
            own.noises().stream()
                .map(n -> new Noise(named.apply(n.radicand()), n.pattern()))
                .toList());
    return new FieldParagraphs(written, lattice, model, this::sharedNoise);
  }

  private PrintedSum sharedNoise(Operator variable, FieldSymbols symbols) {
    PrintedSum sum = PrintedSum.ZERO;
    for (int j = 0; j < shared.size(); j++) {
      Notation index = Notation.Numeral.of(j + 1);
      PrintedSum noise =
          variable.component() < model.fields()
              ? PrintedSum.of("λ_# w_#", index, index)
              : PrintedSum.of("{w*_#}/{λ_#}", index, index);
      sum =
          sum.plus(symbols.of(shared.get(j).getOrDefault(variable, Polynomial.ZERO)).times(noise));
    }
    return sum.plus(jointNoise(variable, symbols));
  }

  /** A mode gathers that of every site. */
  private PrintedSum jointNoise(Operator variable, FieldSymbols symbols) {
    boolean mode = variable.component() >= model.fields();
    double volume = lattice.cellVolume();
    List<Noise> noises = coupling.joint().noises();
    PrintedSum sum = PrintedSum.ZERO;
    for (int j = 0; j < noises.size(); j++) {
      Polynomial pattern = SingleModes.scaled(noises.get(j).on(variable), model, 1 / volume);
      sum =
          sum.plus(
              PrintedSum.of("√#", symbols.of(noises.get(j).radicand()).notation())
                  .times(symbols.of(pattern.times(mode ? 1 / Math.sqrt(volume) : 1)))
                  .times(PrintedSum.of("w_#", Notation.Numeral.of(j + 1))));
    }
    return mode && !sum.summands().isEmpty() ? PrintedSum.of("∑_x ΔV (#)", sum.notation()) : sum;
  }

  private Paragraph modes(boolean linear) {
    Equations own = coupling.modes();
    FieldSymbols symbols =
        new FieldSymbols(
            model,
            own.doubled() ? FieldSymbols.Adjoint.INDEPENDENT : FieldSymbols.Adjoint.CONJUGATE);
    FieldSymbols onPath =
        linear ? new FieldSymbols(model, FieldSymbols.Adjoint.CONJUGATE) : symbols;
    FieldParagraphs fields = fields();
    Function<Polynomial, PrintedSum> text = linear ? fields::firstOrder : symbols::of;
    Function<Operator, Notation> left =
        variable -> linear ? fields.departure(variable).notation() : symbols.field(variable);
    List<Notation> lines = new ArrayList<>();
    for (Operator mode : own.variables()) {
      PrintedSum rate =
          text.apply(withSums(own.drift(mode)).times(Math.sqrt(lattice.cellVolume())));
      List<Noise> noises = new ArrayList<>(own.independentNoises());
      List<PrintedSum> radicands = new ArrayList<>();
      noises.forEach(noise -> radicands.add(onPath.of(withSums(noise.radicand()))));
      for (DensityJump jump : own.densityJumps()) {
        PrintedSum follows =
            symbols.ofDensities(
                SingleModes.following(jump.rate(), model.fields(), 1 / lattice.cellVolume()));
        Polynomial drift = physical(jump.drift().get(mode.component()));
        rate = rate.plus(follows.times(symbols.of(drift.times(Math.sqrt(lattice.cellVolume())))));
        noises.addAll(jump.noises());
        jump.noises().forEach(noise -> radicands.add(follows.times(symbols.of(noise.radicand()))));
      }
      for (int j = 0; j < noises.size(); j++) {
        rate =
            rate.plus(
                PrintedSum.of("√#", radicands.get(j).notation())
                    .times(onPath.of(physical(noises.get(j).on(mode))))
                    .times(PrintedSum.of("η_#", Notation.Numeral.of(j + 1))));
      }
      lines.add(
          rate.plus(sharedNoise(inModel(mode), onPath))
              .defines("{d#}/{dt}", left.apply(inModel(mode))));
    }
    for (int k = 0; k < coupling.ofFields().size(); k++) {
      Polynomial summand = coupling.ofFields().get(k);
      if (!summand.isZero()) {
        lines.add(
            PrintedSum.of("∑_x ΔV (#)", text.apply(summand).notation())
                .defines("#", left.apply(Operator.field(model.size() + k))));
      }
    }
    if (own.noisy()) {
      lines.add(Template.of("⟨η_j(t) η_l(t′)⟩ = δ_{jl} δ(t - t′)"));
    }
    if (coupling.joint().noisy()) {
      lines.add(Template.of("⟨w_j(x, t) w_l(x′, t′)⟩ = δ_{jl} δ(x - x′) δ(t - t′)"));
      return new Paragraph(
          "The single modes, which share real white noises w with the fields:", lines);
    }
    if (shared.isEmpty()) {
      return new Paragraph(
          "The single modes" + (own.noisy() ? ", with real white noises η:" : ":"), lines);
    }
    lines.add(Template.of("⟨w*_j(t) w_l(t′)⟩ = δ_{jl} δ(t - t′)"));
    return new Paragraph(
        "The single modes, which share complex white noises w with the fields. Each λ balances the"
            + " two, and changes no mean:",
        lines);
  }
}
