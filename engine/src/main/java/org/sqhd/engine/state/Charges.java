package org.sqhd.engine.state;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.sqhd.engine.model.Monomial;
import org.sqhd.engine.model.Operator;

/**
 * The sums Σ q_c N_c over the relaxing components that the energy conserves. Turning each ψ_c by
 * the angle q_c θ then costs nothing. With density interactions alone, each N_c is one.
 */
final class Charges {
  private Charges() {}

  /** A q that is 1 for its own component, and 0 for the own components of the other charges. */
  record Charge(int own, double[] q) {}

  /** How many atoms of a component a product adds. */
  static int gain(Monomial product, int component) {
    Operator field = Operator.field(component);
    return product.power(field.adjoint()) - product.power(field);
  }

  /** A basis of the q with Σ q_c gain_c = 0 for every product, by elimination. */
  static List<Charge> of(MeanFieldEnergy energy) {
    int size = energy.size();
    List<Charge> charges = new ArrayList<>();
    for (int c = 0; c < size; c++) {
      charges.add(new Charge(c, new double[size]));
      charges.get(c).q[c] = 1;
    }
    energy
        .polynomial()
        .terms()
        .forEach(
            (product, coefficient) -> {
              // A coupling that is off at t = 0 breaks nothing.
              if (!coefficient.real().atTime(0).is(0) || !coefficient.imaginary().atTime(0).is(0)) {
                int[] gains = new int[size];
                Arrays.setAll(gains, c -> gain(product, energy.component(c)));
                conserve(charges, gains);
              }
            });
    return charges;
  }

  private static void conserve(List<Charge> charges, int[] gains) {
    for (int last = charges.size() - 1; last >= 0; last--) {
      double change = change(charges.get(last), gains);
      if (Math.abs(change) > 1e-9) {
        double[] broken = charges.remove(last).q;
        for (Charge charge : charges) {
          double share = change(charge, gains) / change;
          Arrays.setAll(charge.q, c -> charge.q[c] - share * broken[c]);
        }
        return;
      }
    }
  }

  private static double change(Charge charge, int[] gains) {
    return IntStream.range(0, gains.length).mapToDouble(c -> charge.q[c] * gains[c]).sum();
  }
}
