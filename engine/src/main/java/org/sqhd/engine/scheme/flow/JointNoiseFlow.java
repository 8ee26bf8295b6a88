package org.sqhd.engine.scheme.flow;

import java.util.function.IntFunction;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.row.Graph;
import org.sqhd.engine.kernel.row.RowProgram;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.numerics.noise.WhiteNoise;
import org.sqhd.engine.representation.ModeCoupling;
import org.sqhd.engine.scheme.local.SiteFields;
import org.sqhd.engine.scheme.stage.Noises;
import org.sqhd.engine.scheme.stage.SiteProgram;
import org.sqhd.engine.scheme.stage.StageEquations;

/**
 * The {@link ModeCoupling#joint} noises. Each site has its own, and they all drive the modes, so
 * they do not commute. The modes therefore visit the sites in turn, and take each one's noises as a
 * field would. Even steps go in reverse, which makes two steps symmetric and of weak second order.
 */
final class JointNoiseFlow implements LocalFlow.Factory {
  private final StageEquations joint;
  private final int fields;
  private final SiteProgram odd;
  private final SiteProgram even;

  JointNoiseFlow(StageEquations stage, ModeCoupling coupling) {
    joint = new StageEquations(stage.problem(), stage.stage(), coupling.joint(), stage.kernel());
    fields = stage.fields();
    odd = compile(joint, false);
    even = compile(joint, true);
  }

  /** Its arrays are those of all components, and the noise. */
  private static SiteProgram compile(StageEquations joint, boolean even) {
    Lanes lanes = joint.kernel().lanes();
    Graph graph = new Graph();
    SiteFields site = SiteFields.load(graph, lanes, joint.fields(), false);
    IntFunction<Value> noise =
        channel -> graph.input(lanes.noiseSlot(joint.fields(), channel, joint.lattice().sites()));
    joint.localSplitting().apply(site, joint.step() / 2, joint.step() / 2, even, noise);
    return new SiteProgram(joint, joint.fields() + 1, site.store(lanes));
  }

  @Override
  public LocalFlow create(Noises noises) {
    SiteProgram.Runner first = odd.newRunner(noises.draws(), runner -> inTurn(runner, false));
    SiteProgram.Runner second = even.newRunner(noises.draws(), runner -> inTurn(runner, true));
    WhiteNoise noise = noises.get(Noises.JOINT);
    int components = joint.model().size();
    double[][] own = new double[components + 1][];
    return (arrays, step, subStep) -> {
      System.arraycopy(arrays, 0, own, 0, components);
      own[components] = noise.next();
      return (step % 2 == 1 ? first : second).run(own, step, subStep);
    };
  }

  private RowProgram.Runner inTurn(RowProgram.Runner runner, boolean backwards) {
    Lanes lanes = joint.kernel().lanes();
    int components = joint.model().size();
    return (arrays, uniforms, from, to) -> {
      int at = 0;
      for (int k = from; k <= to; k++) {
        int site = k == to ? 0 : backwards ? from + to - 1 - k : k;
        for (int mode = fields; mode < components; mode++) {
          lanes.move(arrays[mode], at, site);
        }
        at = site;
        if (k < to) {
          runner.run(arrays, uniforms, site, site + 1);
        }
      }
      return 0;
    };
  }
}
