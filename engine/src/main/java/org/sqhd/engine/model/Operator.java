package org.sqhd.engine.model;

/** The field ψ of a component, or its adjoint ψ†. Adjoints come first, as in normal order. */
public record Operator(int component, boolean dagger) implements Comparable<Operator> {
  public static Operator field(int component) {
    return new Operator(component, false);
  }

  public Operator adjoint() {
    return new Operator(component, !dagger);
  }

  @Override
  public int compareTo(Operator other) {
    return dagger != other.dagger
        ? Boolean.compare(other.dagger, dagger)
        : Integer.compare(component, other.component);
  }
}
