package org.sqhd.engine.observable.operator;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;
import org.sqhd.engine.lattice.Axis;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.lattice.Lattice;
import org.sqhd.engine.model.Operator;
import org.sqhd.engine.model.Polynomial;
import org.sqhd.engine.problem.Expectation;

/**
 * Expectation values of operators in a Gaussian state, by writing out each as strings of ψ and ψ†
 * at the sites and contracting them in the order written. It knows nothing of symbols.
 *
 * @param mean of each field, by component × sites + site
 * @param normal the normally ordered covariance of the fields' real and imaginary parts
 */
record OperatorStrings(Lattice lattice, Complex[] mean, double[][] normal) {
  /** ψ, or ψ†, of that index. */
  record Factor(int index, boolean dagger) {}

  record Term(Complex weight, List<Factor> factors) {}

  List<Term> at(Polynomial polynomial, int site) {
    List<Term> terms = new ArrayList<>();
    polynomial
        .terms()
        .forEach(
            (product, coefficient) ->
                terms.add(
                    new Term(
                        coefficient.at(lattice.position(site, 0), 0, 0, 0),
                        product.factors().stream().map(o -> factor(o, site)).toList())));
    return terms;
  }

  List<Term> of(Expectation.Sum sum) {
    List<Term> terms = new ArrayList<>();
    for (int i = 0; i < lattice.sites(); i++) {
      at(sum.sites(), i)
          .forEach(
              term ->
                  terms.add(new Term(term.weight.multiply(lattice.cellVolume()), term.factors)));
      int mode = i;
      sum.modes()
          .terms()
          .forEach(
              (product, coefficient) -> {
                List<Term> weight =
                    List.of(
                        new Term(
                            coefficient.at(lattice.axis(0).wavenumber(mode), 0, 0, 0), List.of()));
                List<Operator> pair = product.factors();
                terms.addAll(
                    times(weight, times(mode(pair.get(0), mode), mode(pair.get(1), mode))));
              });
    }
    return terms;
  }

  /** a_k, or its adjoint. */
  List<Term> mode(Operator operator, int mode) {
    Axis axis = lattice.axis(0);
    double k = axis.wavenumber(mode);
    List<Term> terms = new ArrayList<>();
    for (int site = 0; site < lattice.sites(); site++) {
      double x = axis.position(site);
      Complex wave =
          axis.boundary() == Boundary.WALLS
              ? new Complex(Math.sqrt(2) * Math.sin(k * (x + axis.length() / 2)))
              : new Complex(0, operator.dagger() ? k * x : -k * x).exp();
      terms.add(
          new Term(
              wave.multiply(axis.spacing() / Math.sqrt(axis.length())),
              List.of(factor(operator, site))));
    }
    return terms;
  }

  private Factor factor(Operator operator, int site) {
    return new Factor(operator.component() * lattice.sites() + site, operator.dagger());
  }

  static List<Term> times(List<Term> left, List<Term> right) {
    List<Term> terms = new ArrayList<>();
    for (Term a : left) {
      for (Term b : right) {
        terms.add(
            new Term(
                a.weight.multiply(b.weight),
                Stream.concat(a.factors.stream(), b.factors.stream()).toList()));
      }
    }
    return terms;
  }

  /** The real part. */
  double expectation(List<Term> terms) {
    return terms.stream()
        .mapToDouble(t -> t.weight.multiply(contracted(t.factors)).getReal())
        .sum();
  }

  private Complex contracted(List<Factor> factors) {
    if (factors.isEmpty()) {
      return Complex.ONE;
    }
    Factor first = factors.get(0);
    List<Factor> rest = factors.subList(1, factors.size());
    Complex sum =
        (first.dagger ? mean[first.index].conjugate() : mean[first.index])
            .multiply(contracted(rest));
    for (int i = 0; i < rest.size(); i++) {
      List<Factor> others = new ArrayList<>(rest);
      sum = sum.add(pair(first, others.remove(i)).multiply(contracted(others)));
    }
    return sum;
  }

  private Complex pair(Factor p, Factor q) {
    int s = p.dagger ? -1 : 1;
    int t = q.dagger ? -1 : 1;
    double[] x = normal[2 * p.index];
    double[] y = normal[2 * p.index + 1];
    int j = 2 * q.index;
    double commutator = p.index == q.index && !p.dagger && q.dagger ? 1 / lattice.cellVolume() : 0;
    return new Complex(x[j] - s * t * y[j + 1] + commutator, t * x[j + 1] + s * y[j]);
  }
}
