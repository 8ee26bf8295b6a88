package org.sqhd.engine.kernel.vector;

import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.sqhd.engine.kernel.Lanes;

/**
 * A table of two numbers a site that never change, as tiles in the order of each axis's rings.
 * Fetching its lines anew takes a tenth of a large field's step, so the tiles are kept while the
 * heap has room. Threads may share it.
 */
final class RingTable {
  /** Before a tile's first ring. Nothing writes to these tiles, so a cache line is enough. */
  static final int PAD = Lanes.PAD % Lanes.MOST;

  /** The tiles of one axis may take one in so many of the heap's bytes. */
  private static final int HEAP_SHARE = 32;

  /** The lines from one on, in the rings. */
  private record Tile(int count, double[] rings) {}

  /** The tiles along the axis with that stride, by their first lines. */
  private record Along(int stride, SoftReference<@Nullable Tile[]> tiles) {}

  private final int base;
  private final long room = Runtime.getRuntime().maxMemory() / HEAP_SHARE / Double.BYTES;
  private volatile Along[] axes = {};

  /** Its first site is at {@code base} of its array. */
  RingTable(int base) {
    this.base = base;
  }

  /** The tile of those lines, which is {@code scratch} if it cannot be kept. */
  double[] tile(double[] table, LineSweep lines, int line, int count, double[] scratch) {
    if ((long) lines.length(count) * (lines.count() / count) > room) {
      lines.load(table, base, line, count, scratch, PAD);
      return scratch;
    }
    @Nullable Tile[] tiles = along(lines);
    Tile tile = tiles[line];
    if (tile == null || tile.count != count) {
      double[] rings = new double[PAD + lines.length(count)];
      lines.load(table, base, line, count, rings, PAD);
      tile = new Tile(count, rings);
      tiles[line] = tile;
    }
    return tile.rings;
  }

  /** Threads that race here, or for a tile, only repeat each other's work. */
  private @Nullable Tile[] along(LineSweep lines) {
    for (Along axis : axes) {
      @Nullable Tile[] tiles = axis.stride == lines.stride() ? axis.tiles.get() : null;
      if (tiles != null) {
        return tiles;
      }
    }
    @Nullable Tile[] tiles = new Tile[lines.count()];
    axes =
        Stream.concat(
                Arrays.stream(axes).filter(axis -> axis.stride != lines.stride()),
                Stream.of(new Along(lines.stride(), new SoftReference<>(tiles))))
            .toArray(Along[]::new);
    return tiles;
  }
}
