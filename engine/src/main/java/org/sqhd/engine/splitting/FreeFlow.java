package org.sqhd.engine.splitting;

import java.util.ArrayList;
import java.util.List;
import org.hipparchus.util.FastMath;
import org.sqhd.engine.fourier.Lines;
import org.sqhd.engine.kernel.Filter;
import org.sqhd.engine.kernel.Kernel;
import org.sqhd.engine.lattice.ComplexField;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.problem.Problem;

/**
 * The exact kinetic flow exp(-iεΔt/ħ), over a whole or a half step. ε is a sum over axes, so the
 * flow is a filter along each in turn. Not for use by two threads at once.
 */
public final class FreeFlow {
  private final Filter[] whole;
  private final Filter[] half;

  public FreeFlow(Kernel kernel, Problem problem) {
    whole = filters(kernel, problem, problem.time().step());
    half = filters(kernel, problem, problem.time().step() / 2);
  }

  public void apply(double[] field, boolean halfStep) {
    for (Filter filter : halfStep ? half : whole) {
      filter.apply(field);
    }
  }

  private static Filter[] filters(Kernel kernel, Problem problem, double duration) {
    Lattice lattice = problem.lattice();
    double scale = problem.gas().hbar() / (2 * problem.gas().mass()) * duration;
    List<Filter> filters = new ArrayList<>();
    for (int axis = 0; axis < lattice.dimensions(); axis++) {
      Lines lines = Lines.along(lattice, axis);
      ComplexField factors = ComplexField.zeros(lines.ringSize());
      for (int mode = 0; mode < lines.ringSize(); mode++) {
        double angle = scale * lattice.laplacian(axis, lines.wavenumber(mode));
        factors.re()[mode] = FastMath.cos(angle);
        factors.im()[mode] = -FastMath.sin(angle);
      }
      if (lines.ringSize() > 1) {
        filters.add(kernel.filter(lines, factors));
      }
    }
    return filters.toArray(Filter[]::new);
  }
}
