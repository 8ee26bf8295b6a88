package org.sqhd.app.web;

/**
 * How much of a result goes to a page. Beyond these bounds points and times are left out, evenly.
 *
 * @param linePoints the most points in a curve
 * @param mapSide the most points along the side of a map
 * @param values about the most points that a curve or map has over all its times
 */
record Detail(int linePoints, int mapSide, int values) {
  static final Detail FILE = new Detail(4096, 512, 500_000);
  static final Detail LIVE = new Detail(2048, 320, 125_000);

  /** Maps give up points before they have fewer times than this. */
  private static final int MAP_TIMES = 21;

  /** For each of that many sections that together may be as large as one. */
  Detail sharedBy(int sections) {
    return new Detail(linePoints, mapSide, values / sections);
  }

  /** The most points along each axis of a section with that many axes and times. */
  int side(int axes, int times) {
    return axes < 2
        ? linePoints
        : Math.min(mapSide, (int) Math.sqrt((double) values / Math.min(times, MAP_TIMES)));
  }

  /** The most times of a section with that many points. */
  int times(int points) {
    return Math.max(MAP_TIMES, Math.min(linePoints, values / points));
  }

  /** The smallest stride that leaves at most {@code most} of {@code count} items. */
  static int stride(int count, int most) {
    return Math.max(1, (count + most - 1) / most);
  }
}
