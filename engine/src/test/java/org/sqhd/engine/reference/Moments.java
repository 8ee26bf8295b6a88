package org.sqhd.engine.reference;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Stream;
import org.hipparchus.complex.Complex;

/** A quantum state of the modes, as far as its normally ordered moments tell. */
@FunctionalInterface
interface Moments {
  /** ⟨a†...a† a...a⟩. */
  Complex of(List<Integer> created, List<Integer> destroyed);

  /** Of a sum of products with constant coefficients. */
  default Complex mean(List<Product> sum) {
    return sum.stream()
        .map(p -> p.value().multiply(of(p.created(), p.destroyed())))
        .reduce(Complex.ZERO, Complex::add);
  }

  /** ⟨AB + BA⟩/2 - ⟨A⟩⟨B⟩. */
  default Complex covariance(List<Product> a, List<Product> b) {
    Complex sum = Complex.ZERO;
    for (Product p : a) {
      for (Product q : b) {
        sum = sum.add(product(p, q)).add(product(q, p));
      }
    }
    return sum.divide(2).subtract(mean(a).multiply(mean(b)));
  }

  /** ⟨pq⟩: moves p's annihilators to the right one by one, with [a, a†] = 1. */
  private Complex product(Product p, Product q) {
    if (p.destroyed().isEmpty()) {
      List<Integer> created = Stream.concat(p.created().stream(), q.created().stream()).toList();
      return p.value().multiply(q.value()).multiply(of(created, q.destroyed()));
    }
    Integer mode = p.destroyed().get(0);
    Product rest = Product.of(p.value(), p.created(), p.destroyed().stream().skip(1).toList());
    List<Integer> passed = Stream.concat(Stream.of(mode), q.destroyed().stream()).toList();
    Complex sum = product(rest, Product.of(q.value(), q.created(), passed));
    List<Integer> contracted = new ArrayList<>(q.created());
    if (contracted.remove(mode)) {
      Complex value = q.value().multiply(Collections.frequency(q.created(), mode));
      sum = sum.add(product(rest, Product.of(value, contracted, q.destroyed())));
    }
    return sum;
  }
}
