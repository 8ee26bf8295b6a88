package org.sqhd.engine.lattice;

import java.util.List;
import java.util.stream.IntStream;

/** The grid in one to three dimensions. Sites are numbered row-major: x slowest. */
public record Lattice(List<Axis> axes, Kinetic kinetic) {
  /** The most sites: a field in eight lanes must fit one Java array. */
  public static final int MAX_SITES = 1 << 26;

  public static final List<String> AXIS_NAMES = List.of("x", "y", "z");

  public Lattice {
    axes = List.copyOf(axes);
    if (axes.isEmpty() || axes.size() > AXIS_NAMES.size()) {
      throw new IllegalArgumentException("a lattice has one, two or three axes");
    }
    if (axes.stream().map(Axis::boundary).distinct().count() > 1) {
      throw new IllegalArgumentException("all axes must have the same boundary");
    }
    if (axes.stream().mapToDouble(Axis::points).reduce(1, (a, b) -> a * b) > MAX_SITES) {
      throw new IllegalArgumentException("a lattice has at most " + MAX_SITES + " sites");
    }
  }

  /** A periodic 1D lattice with the spectral kinetic term. */
  public static Lattice ring(int points, double length) {
    return new Lattice(List.of(new Axis(points, length, Boundary.PERIODIC)), Kinetic.SPECTRAL);
  }

  public int dimensions() {
    return axes.size();
  }

  public Axis axis(int axis) {
    return axes.get(axis);
  }

  public Boundary boundary() {
    return axis(0).boundary();
  }

  public int sites() {
    return axis(0).points() * stride(0);
  }

  /** ΔV. */
  public double cellVolume() {
    double volume = 1;
    for (int a = 0; a < axes.size(); a++) {
      volume *= axis(a).spacing();
    }
    return volume;
  }

  /** How far apart neighbours along an axis are in the site numbering. */
  public int stride(int axis) {
    int stride = 1;
    for (int a = axis + 1; a < axes.size(); a++) {
      stride *= axis(a).points();
    }
    return stride;
  }

  /** A site's index along an axis. */
  public int index(int site, int axis) {
    return site / stride(axis) % axis(axis).points();
  }

  /** A site's coordinate, or 0 on an axis that the lattice lacks. */
  public double position(int site, int axis) {
    return axis < axes.size() ? axis(axis).position(index(site, axis)) : 0;
  }

  /** The site at -x. */
  public int opposite(int site) {
    int opposite = 0;
    for (int a = 0; a < axes.size(); a++) {
      opposite += axis(a).opposite(index(site, a)) * stride(a);
    }
    return opposite;
  }

  /** The site with index floor(M/2) on each axis. */
  public int origin() {
    int origin = 0;
    for (int a = 0; a < axes.size(); a++) {
      origin += axis(a).points() / 2 * stride(a);
    }
    return origin;
  }

  public double valueAt(Profile profile, int site) {
    return profile.at(position(site, 0), position(site, 1), position(site, 2));
  }

  public double[] sample(Profile profile) {
    double[] values = new double[sites()];
    sample(profile, values);
    return values;
  }

  /** Writes the value at each site to the start of an array. */
  public void sample(Profile profile, double[] values) {
    int last = dimensions() - 1;
    Profile.Lines lines = profile.along(last, axis(last).positions());
    double[] point = new double[AXIS_NAMES.size()];
    for (int site = 0, sites = sites(); site < sites; site += axis(last).points()) {
      for (int a = 0; a < last; a++) {
        point[a] = position(site, a);
      }
      lines.fill(point, values, site);
    }
  }

  /** The values at every {@code stride}-th site. */
  public double[] sample(Profile profile, int stride) {
    return stride == 1
        ? sample(profile)
        : IntStream.iterate(0, site -> site < sites(), site -> site + stride)
            .mapToDouble(site -> valueAt(profile, site))
            .toArray();
  }

  /** Σ f ΔV. */
  public double integrate(double[] values) {
    double sum = 0;
    for (double value : values) {
      sum += value;
    }
    return sum * cellVolume();
  }

  /** 2mε(k)/ħ² along an axis: k² or its nearest-neighbour form. */
  public double laplacian(int axis, double k) {
    double dx = axis(axis).spacing();
    double effective = kinetic == Kinetic.SPECTRAL ? k : 2 * StrictMath.sin(k * dx / 2) / dx;
    return effective * effective;
  }
}
