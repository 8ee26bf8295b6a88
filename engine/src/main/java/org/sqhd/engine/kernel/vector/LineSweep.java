package org.sqhd.engine.kernel.vector;

import static org.sqhd.engine.kernel.vector.Simd.LANES;
import static org.sqhd.engine.kernel.vector.Simd.SITE;

import java.util.Arrays;
import org.sqhd.engine.kernel.Lanes;
import org.sqhd.engine.numerics.fourier.Lines;

/** Maps the lines of a single field along one axis, with a line in each lane. */
final class LineSweep implements Sweep {
  /** Lines that lie side by side are copied together, so that memory is read in long runs. */
  static final int ABREAST = 64;

  /** Lines whose sites lie within this many are in cache, and go a ring at a time. */
  private static final int NEAR = 1 << 12;

  /** The doubles of a tile that fits the second-level cache. */
  private static final int LARGEST_TILE = 1 << 15;

  private final RingMap map;
  private final Lines lines;
  private final int mostRings;
  private final boolean transposed;

  LineSweep(RingMap map) {
    this.map = map;
    lines = map.lines();
    int abreast = lines.stride() * lines.points() <= NEAR ? LANES : ABREAST;
    mostRings =
        Math.max(
            1, Math.min(Math.min(abreast, lines.stride()) / LANES, LARGEST_TILE / map.pitch()));
    transposed = lines.stride() == 1 && map.keepsOrder() && Transposition.takes(2 * lines.points());
  }

  @Override
  public int points() {
    return lines.points();
  }

  @Override
  public int stride() {
    return lines.stride();
  }

  @Override
  public int tileLength() {
    return mostRings * map.pitch();
  }

  @Override
  public void run(double[] field, int from, int to, double[] tile) {
    for (int line = from, count; line < to; line += count) {
      count = together(line, to);
      load(field, Lanes.PAD, line, count, tile);
      for (int ring = 0; ring * LANES < count; ring++) {
        map(tile, ring);
      }
      store(tile, field, Lanes.PAD, line, count);
    }
  }

  /** How many lines from that one on go into a tile at once. */
  int together(int line, int to) {
    int rings = Math.min(mostRings, Math.min(to - line, stride() - line % stride()) / LANES);
    return rings > 0 ? rings * LANES : Math.min(LANES, to - line);
  }

  /** The lines of the field. */
  int count() {
    return lines.count();
  }

  /** The doubles in the rings of that many lines. */
  int length(int count) {
    return (count + LANES - 1) / LANES * map.pitch();
  }

  /** Counted in sites from the tile's start. */
  int firstSiteInTile(int ring) {
    return (ring * map.pitch() + map.input()) / SITE;
  }

  void map(double[] tile, int ring) {
    map.apply(tile, Lanes.PAD + ring * map.pitch());
  }

  /** Copies those lines to the rings, from a field whose first site is at {@code base}. */
  void load(double[] field, int base, int line, int count, double[] tile) {
    load(field, base, line, count, tile, Lanes.PAD);
  }

  /** The same to rings that begin elsewhere in their tile. */
  void load(double[] field, int base, int line, int count, double[] tile, int rings) {
    int start = base + 2 * lines.firstSite(line);
    int input = rings + map.input();
    if (count > LANES) {
      loadAbreast(field, start, count / LANES, tile, input);
    } else if (fillOneRing(line, count)) {
      Tiles.split(field, start, 2 * stride(), tile, input, SITE, points());
    } else if (transposed && count == LANES) {
      Transposition.gather(field, start, 2 * points(), tile, input);
    } else {
      // Any other lines go a number at a time.
      if (count < LANES) {
        Arrays.fill(tile, rings, rings + map.pitch(), 0);
      }
      for (int lane = 0; lane < count; lane++) {
        int from = base + 2 * lines.firstSite(line + lane);
        gather(field, from, 2 * stride(), tile, input + lane, points());
      }
    }
  }

  /** Copies the rings' results back. */
  void store(double[] tile, double[] field, int base, int line, int count) {
    int start = base + 2 * lines.firstSite(line);
    if (count > LANES) {
      storeAbreast(tile, field, start, count / LANES);
    } else if (fillOneRing(line, count)) {
      Tiles.join(tile, map.results(), field, start, 2 * stride());
    } else if (transposed && count == LANES) {
      Transposition.scatter(tile, Lanes.PAD + map.input(), field, start, 2 * points());
    } else {
      for (int lane = 0; lane < count; lane++) {
        int to = base + 2 * lines.firstSite(line + lane);
        scatter(tile, Lanes.PAD + lane, map.results(), field, to, 2 * stride());
      }
    }
  }

  /** Whether they do so side by side. */
  private boolean fillOneRing(int line, int count) {
    return count == LANES && line % stride() + LANES <= stride();
  }

  private void loadAbreast(double[] field, int start, int rings, double[] tile, int input) {
    int step = 2 * stride();
    int pitch = map.pitch();
    for (int j = 0, n = points(), at = input; j < n; j++, at += SITE) {
      Tiles.split(field, start + j * step, SITE, tile, at, pitch, rings);
    }
  }

  private void storeAbreast(double[] tile, double[] field, int start, int rings) {
    int step = 2 * stride();
    int pitch = map.pitch();
    int[] results = map.results();
    for (int j = 0; j < results.length; j++) {
      Tiles.join(tile, Lanes.PAD + results[j], pitch, field, start + j * step, rings);
    }
  }

  private static void gather(double[] field, int from, int step, double[] tile, int to, int n) {
    for (int j = 0; j < n; j++) {
      tile[to + j * SITE] = field[from + j * step];
      tile[to + j * SITE + LANES] = field[from + j * step + 1];
    }
  }

  private static void scatter(
      double[] tile, int from, int[] results, double[] field, int to, int step) {
    for (int j = 0; j < results.length; j++) {
      field[to + j * step] = tile[from + results[j]];
      field[to + j * step + 1] = tile[from + results[j] + LANES];
    }
  }
}
