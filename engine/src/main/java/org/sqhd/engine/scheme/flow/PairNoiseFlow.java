package org.sqhd.engine.scheme.flow;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.Graph;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.representation.Held;
import org.sqhd.engine.representation.ModeCoupling.Pair;
import org.sqhd.engine.representation.PairKicks;
import org.sqhd.engine.scheme.local.SiteFields;
import org.sqhd.engine.scheme.stage.Noises;
import org.sqhd.engine.scheme.stage.Side;
import org.sqhd.engine.scheme.stage.SiteProgram;
import org.sqhd.engine.scheme.stage.StageEquations;

/**
 * {@link PairKicks} that are no mere rates, one after another and in the same order on both sides:
 *
 * <pre>
 * v ← v + z s + z² (s·∂s)/2.
 * </pre>
 */
final class PairNoiseFlow implements LocalFlow.Factory {
  private record Kick(SortedMap<Operator, Polynomial> shape, Polynomial z) {
    Kick adjoint() {
      SortedMap<Operator, Polynomial> adjoint = new TreeMap<>();
      shape.forEach((v, s) -> adjoint.put(v.adjoint(), s.adjoint()));
      return new Kick(adjoint, z.adjoint());
    }
  }

  private final LocalFlow.Factory both;

  PairNoiseFlow(Side fields, Side modes, PairKicks kicks) {
    List<Kick> onFields = new ArrayList<>();
    List<Kick> onModes = new ArrayList<>();
    for (int j = 0; j < kicks.coupling().pairs().size(); j++) {
      Pair pair = kicks.coupling().pairs().get(j);
      Kick field = new Kick(pair.onFields(), kicks.onFields(j));
      Kick mode = new Kick(new TreeMap<>(Map.of(pair.mode(), pair.onMode())), kicks.onMode(j));
      onFields.addAll(List.of(field, field.adjoint()));
      onModes.addAll(List.of(mode, mode.adjoint()));
    }
    both = flow(fields, onFields).then(flow(modes, onModes));
  }

  /** It reads the modes' held values. */
  @Override
  public LocalFlow create(Noises noises) {
    return both.create(noises);
  }

  private static LocalFlow.Factory flow(Side side, List<Kick> kicks) {
    SiteProgram odd = compile(side.stage(), kicks, false);
    SiteProgram even = compile(side.stage(), kicks, true);
    int fields = side.stage().fields();
    return noises -> {
      SiteProgram.Runner first = odd.newRunner(noises.draws());
      SiteProgram.Runner second = even.newRunner(noises.draws());
      Side.Picker picker = side.newPicker();
      double[][] own = new double[fields + 1][];
      own[fields] = noises.held();
      return (arrays, step, subStep) -> {
        picker.pick(arrays, own);
        return (step % 2 == 1 ? first : second).run(own, step, subStep);
      };
    };
  }

  /** Even steps take the kicks in reverse. */
  private static SiteProgram compile(StageEquations stage, List<Kick> kicks, boolean even) {
    Lanes lanes = stage.kernel().lanes();
    SiteFields site = SiteFields.load(new Graph(), lanes, stage.model().size(), true);
    site.hold(Held.in(kicks.stream().map(Kick::z)), lanes, stage.fields(), true);
    for (int i = 0; i < kicks.size(); i++) {
      Kick kick = kicks.get(even ? kicks.size() - 1 - i : i);
      kick(site, kick.shape, site.of(kick.z));
    }
    return new SiteProgram(stage, stage.fields() + 1, site.store(lanes));
  }

  private static void kick(SiteFields site, SortedMap<Operator, Polynomial> shape, ComplexValue z) {
    SortedMap<Operator, ComplexValue> moved = new TreeMap<>();
    shape.forEach(
        (v, s) -> {
          Polynomial along =
              Polynomial.sum(
                  shape.entrySet().stream().map(u -> u.getValue().times(s.derivative(u.getKey()))));
          moved.put(
              v, site.get(v).plus(z.times(site.of(s).plus(z.times(site.of(along.times(0.5)))))));
        });
    moved.forEach(site::set);
  }
}
