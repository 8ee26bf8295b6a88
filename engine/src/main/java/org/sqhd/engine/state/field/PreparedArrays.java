package org.sqhd.engine.state.field;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.numerics.storage.StateFormat;
import org.sqhd.engine.numerics.storage.StateInput;
import org.sqhd.engine.simulation.Preparation;

/** Arrays that a {@link Preparation} keeps under one name, so that a resumed run has them. */
public record PreparedArrays(Preparation preparation, String name) {
  private static final StateFormat FORMAT = new StateFormat("preparation", 1);

  /** The name says the lattice's size, since a run may prepare its state on two. */
  public static PreparedArrays of(Preparation preparation, String what, Lattice lattice) {
    return new PreparedArrays(preparation, what + "-" + lattice.sites());
  }

  /** For work that shows its progress and can be stopped, but starts afresh on resuming. */
  public PreparedArrays forgetful() {
    return new PreparedArrays(
        new Preparation() {
          @Override
          public void progress(String activity, double share) {
            preparation.progress(activity, 0);
          }
        },
        name);
  }

  public void keep(List<double[]> arrays) {
    if (!preparation.equals(Preparation.UNWATCHED)) {
      preparation.keep(
          name,
          FORMAT.write(
              out -> {
                out.integer(arrays.size());
                arrays.forEach(out::doubles);
              }));
    }
  }

  /** Empty if nothing was kept, or in another version's form. */
  public Optional<List<double[]>> recall() {
    return preparation
        .recall(name)
        .flatMap(bytes -> FORMAT.readIfSound(bytes, PreparedArrays::read));
  }

  /** Finished work: what was kept, or else what is found now, and then kept. */
  public List<double[]> recallOr(Supplier<List<double[]>> work) {
    return recall()
        .orElseGet(
            () -> {
              List<double[]> found = work.get();
              keep(found);
              return found;
            });
  }

  /** Overwrites as many of the arrays as were kept, and says how many. */
  public int restore(List<double[]> arrays) {
    List<double[]> kept = recall().orElse(List.of());
    for (int i = 0; i < kept.size(); i++) {
      System.arraycopy(kept.get(i), 0, arrays.get(i), 0, arrays.get(i).length);
    }
    return kept.size();
  }

  private static List<double[]> read(StateInput in) {
    List<double[]> arrays = new ArrayList<>();
    for (int left = in.count(Integer.BYTES); left > 0; left--) {
      arrays.add(in.doubles());
    }
    return arrays;
  }
}
