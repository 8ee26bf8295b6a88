package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.LANES;
import static org.sqhd.engine.kernel.vector.Simd.SITE;

import java.util.Arrays;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.kernel.PositivePFlow;
import org.sqhd.engine.kernel.PositivePStep;

/** {@link VectorPositiveP} for one trajectory, with neighbouring sites in the lanes. */
final class TiledPositiveP implements PositivePFlow {
  /** The sites of a tile, each of which holds one of the field's in every lane. */
  private static final int TILE = 64;

  private static final int SITES = TILE * LANES;

  private final PositivePFlow flow = new VectorPositiveP();
  private final double[][] fields = new Lanes(LANES).newFields(2, TILE);
  private final double[][] noises = {
    new Lanes(LANES).newNoise(TILE), new Lanes(LANES).newNoise(TILE)
  };

  /** Where the last few sites are made up to a whole tile, with no atoms. */
  private final double[] rest = new double[2 * SITES];

  @Override
  public int apply(double[] psi, double[] phi, double[] eta1, double[] eta2, PositivePStep step) {
    int sites = (psi.length - Lanes.PAD) / 2;
    int spiked = 0;
    for (int first = 0; first < sites; first += SITES) {
      int count = Math.min(SITES, sites - first);
      load(psi, first, count, fields[0]);
      load(phi, first, count, fields[1]);
      loadNoise(eta1, first, count, noises[0]);
      loadNoise(eta2, first, count, noises[1]);
      spiked |= flow.apply(fields[0], fields[1], noises[0], noises[1], step);
      store(fields[0], psi, first, count);
      store(fields[1], phi, first, count);
    }
    return spiked == 0 ? 0 : 1;
  }

  private void load(double[] field, int first, int count, double[] tile) {
    if (count == SITES) {
      Tiles.split(field, Lanes.PAD + 2 * first, SITE, tile, Lanes.PAD, SITE, TILE);
    } else {
      System.arraycopy(field, Lanes.PAD + 2 * first, rest, 0, 2 * count);
      Arrays.fill(rest, 2 * count, rest.length, 0);
      Tiles.split(rest, 0, SITE, tile, Lanes.PAD, SITE, TILE);
    }
  }

  private void store(double[] tile, double[] field, int first, int count) {
    if (count == SITES) {
      Tiles.join(tile, Lanes.PAD, SITE, field, Lanes.PAD + 2 * first, TILE);
    } else {
      Tiles.join(tile, Lanes.PAD, SITE, rest, 0, TILE);
      System.arraycopy(rest, 0, field, Lanes.PAD + 2 * first, 2 * count);
    }
  }

  /** In the order of {@link Tiles#split}. */
  private static void loadNoise(double[] noise, int first, int count, double[] tile) {
    for (int site = 0; site < count; site++) {
      int within = site & (LANES - 1);
      int lane = (2 * within & (LANES - 1)) + 2 * within / LANES;
      tile[Lanes.PAD + site - within + lane] = noise[Lanes.PAD + first + site];
    }
  }
}
