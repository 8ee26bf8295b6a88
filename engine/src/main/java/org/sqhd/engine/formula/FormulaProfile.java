package org.sqhd.engine.formula;

import java.util.Arrays;
import org.sqhd.engine.lattice.Profile;

/**
 * A formula of position. On a grid it goes a line at a time, and a part that does not change along
 * the line, or from one line to the next, is evaluated once. The bits are those of {@link #at}.
 */
record FormulaProfile(Formula formula, double time) implements Profile {
  @Override
  public double at(double x, double y, double z) {
    return formula.at(x, y, z, time);
  }

  @Override
  public Lines along(int axis, double[] positions) {
    Node root = new Node(formula, axis, positions);
    return (point, values, start) ->
        System.arraycopy(root.valuesThrough(point), 0, values, start, positions.length);
  }

  private final class Node {
    private final Formula part;
    private final int axis;
    private final double[] positions;
    private final double[] values;
    private final Node[] operands;
    private final boolean alongLine;
    private final boolean acrossLines;
    private boolean known;

    Node(Formula part, int axis, double[] positions) {
      this.part = part;
      this.axis = axis;
      this.positions = positions;
      values = new double[positions.length];
      Variable[] axes = {Variable.X, Variable.Y, Variable.Z};
      alongLine = part.uses(axes[axis]);
      acrossLines = Arrays.stream(axes, 0, axis).anyMatch(part::uses);
      if (alongLine && acrossLines && part instanceof Formula.Unary unary) {
        operands = new Node[] {new Node(unary.argument(), axis, positions)};
      } else if (alongLine && acrossLines && part instanceof Formula.Binary binary) {
        operands =
            new Node[] {
              new Node(binary.left(), axis, positions), new Node(binary.right(), axis, positions)
            };
      } else {
        operands = new Node[0];
      }
    }

    double[] valuesThrough(double[] point) {
      if (known) {
        return values;
      }
      known = !acrossLines;
      if (!alongLine) {
        Arrays.fill(values, part.at(point[0], point[1], point[2], time));
      } else if (operands.length == 0) {
        for (int i = 0; i < values.length; i++) {
          point[axis] = positions[i];
          values[i] = part.at(point[0], point[1], point[2], time);
        }
      } else if (part instanceof Formula.Binary binary) {
        double[] left = operands[0].valuesThrough(point);
        double[] right = operands[1].valuesThrough(point);
        for (int i = 0; i < values.length; i++) {
          values[i] = binary.function().apply(left[i], right[i]);
        }
      } else if (part instanceof Formula.Unary unary) {
        double[] argument = operands[0].valuesThrough(point);
        for (int i = 0; i < values.length; i++) {
          values[i] = unary.function().apply(argument[i]);
        }
      }
      return values;
    }
  }
}
