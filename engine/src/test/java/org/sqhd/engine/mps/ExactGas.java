package org.sqhd.engine.mps;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.hipparchus.complex.Complex;
import org.sqhd.engine.lattice.Boundary;
import org.sqhd.engine.model.ContactGas;
import org.sqhd.engine.problem.InitialState;
import org.sqhd.engine.problem.Problem;

/** The lattice gas in its whole Fock space, evolved by Runge-Kutta. It shares no code with mps. */
final class ExactGas {
  private static final double STEP = 2.5e-3;

  /** A coherent state of about one atom has a weight below 1e-9 beyond this many. */
  private static final int MOST_ATOMS = 11;

  private final Problem problem;
  private final int sites;
  private final double dx;
  private final List<int[]> states = new ArrayList<>();
  private final Map<String, Integer> index = new HashMap<>();
  private final List<Hop> hops = new ArrayList<>();
  private final Map<Integer, List<Hop>> knownMoves = new HashMap<>();

  /** Real and imaginary parts in turn. */
  private double[] psi = {};

  private double time;
  private ContactGas gas;
  private double hopping;
  double groundEnergy;

  private record Hop(int from, int to, double amplitude) {}

  ExactGas(Problem problem) {
    this.problem = problem;
    sites = problem.lattice().sites();
    dx = problem.lattice().cellVolume();
    enter(problem.gas());
    if (problem.initial().get(0) instanceof InitialState.GroundState ground) {
      enumerate(new int[sites], 0, (int) ground.particles());
      connect();
      groundState(ground);
    } else if (problem.initial().get(0) instanceof InitialState.Fock fock) {
      int[] atoms = fock.atomsOn(problem.lattice());
      enumerate(new int[sites], 0, Arrays.stream(atoms).sum());
      connect();
      psi = new double[2 * states.size()];
      psi[2 * Objects.requireNonNull(index.get(Arrays.toString(atoms)))] = 1;
    } else {
      for (int atoms = 0; atoms <= MOST_ATOMS; atoms++) {
        enumerate(new int[sites], 0, atoms);
      }
      connect();
      coherentState((InitialState.Coherent) problem.initial().get(0));
    }
    enter(problem.gas(0));
  }

  private void enter(ContactGas next) {
    gas = next;
    hopping = Math.pow(gas.hbar() / dx, 2) / (2 * gas.mass());
  }

  private void enumerate(int[] n, int site, int left) {
    if (site == sites) {
      if (left == 0) {
        index.put(Arrays.toString(n), states.size());
        states.add(n.clone());
      }
      return;
    }
    for (n[site] = 0;
        n[site] <= Math.min(left, problem.mps().maxOccupation().orElse(left));
        n[site]++) {
      enumerate(n, site + 1, left - n[site]);
    }
  }

  private void connect() {
    for (int j = 0; j < (problem.lattice().boundary() == Boundary.WALLS ? sites - 1 : sites); j++) {
      hops.addAll(moves(j, (j + 1) % sites));
      hops.addAll(moves((j + 1) % sites, j));
    }
  }

  /** The elements of b†_i b_j. */
  private List<Hop> moves(int i, int j) {
    return knownMoves.computeIfAbsent(i * sites + j, pair -> findMoves(i, j));
  }

  private List<Hop> findMoves(int i, int j) {
    List<Hop> moves = new ArrayList<>();
    for (int s = 0; s < states.size(); s++) {
      int[] n = states.get(s).clone();
      double amplitude = Math.sqrt(n[j]--) * Math.sqrt(++n[i]);
      Integer to = index.get(Arrays.toString(n));
      if (amplitude > 0 && to != null) {
        moves.add(new Hop(s, to, amplitude));
      }
    }
    return moves;
  }

  private double onSite(int[] n, double[] potential, double g) {
    double energy = 0;
    for (int j = 0; j < sites; j++) {
      energy += n[j] * (2 * hopping + potential[j]) + g / dx * n[j] * (n[j] - 1) / 2;
    }
    return energy;
  }

  private void groundState(InitialState.GroundState ground) {
    int size = states.size();
    DMatrixRMaj h = new DMatrixRMaj(size, size);
    double[] trap = problem.lattice().sample(ground.potential());
    for (int s = 0; s < size; s++) {
      h.set(s, s, onSite(states.get(s), trap, gas.couplingAt(0)));
    }
    hops.forEach(hop -> h.add(hop.to, hop.from, -hopping * hop.amplitude));
    var eigen = DecompositionFactory_DDRM.eig(size, true, true);
    eigen.decompose(h);
    int lowest = 0;
    for (int s = 0; s < size; s++) {
      lowest = eigen.getEigenvalue(s).real < eigen.getEigenvalue(lowest).real ? s : lowest;
    }
    groundEnergy = eigen.getEigenvalue(lowest).real;
    imprint(eigen.getEigenVector(lowest).data, problem.lattice().sample(ground.phase()));
  }

  private void coherentState(InitialState.Coherent coherent) {
    double[] density = coherent.densityOn(problem.lattice());
    double[] moduli = new double[states.size()];
    for (int s = 0; s < moduli.length; s++) {
      moduli[s] = 1;
      for (int j = 0; j < sites; j++) {
        moduli[s] *= Math.exp(-density[j] * dx / 2);
        for (int k = 1; k <= states.get(s)[j]; k++) {
          moduli[s] *= Math.sqrt(density[j] * dx / k);
        }
      }
    }
    imprint(moduli, coherent.phaseOn(problem.lattice()));
  }

  private void imprint(double[] moduli, double[] phases) {
    psi = new double[2 * moduli.length];
    for (int s = 0; s < moduli.length; s++) {
      double phase = 0;
      for (int j = 0; j < sites; j++) {
        phase += phases[j] * states.get(s)[j];
      }
      psi[2 * s] = moduli[s] * Math.cos(phase);
      psi[2 * s + 1] = moduli[s] * Math.sin(phase);
    }
  }

  /** (H - offset N) v. */
  private double[] apply(double[] v, double t, double offset) {
    double[] potential = problem.lattice().sample(gas.potentialAt(t));
    Arrays.setAll(potential, j -> potential[j] - offset);
    double g = gas.couplingAt(t);
    double[] image = new double[v.length];
    for (int s = 0; s < states.size(); s++) {
      double energy = onSite(states.get(s), potential, g);
      image[2 * s] = energy * v[2 * s];
      image[2 * s + 1] = energy * v[2 * s + 1];
    }
    for (Hop hop : hops) {
      image[2 * hop.to] -= hopping * hop.amplitude * v[2 * hop.from];
      image[2 * hop.to + 1] -= hopping * hop.amplitude * v[2 * hop.from + 1];
    }
    return image;
  }

  /** The slope at ψ + h × slope, in a frame that turns with the potential at the origin. */
  private double[] slope(double[] slope, double h, double t) {
    double[] v = new double[psi.length];
    Arrays.setAll(v, i -> psi[i] + h * slope[i]);
    double[] image = apply(v, t + h, gas.potential().at(0, 0, 0, 0));
    Arrays.setAll(v, i -> (i % 2 == 0 ? image[i + 1] : -image[i - 1]) / gas.hbar());
    return v;
  }

  ExactGas evolveTo(double end) {
    double stageEnd = 0;
    for (int stage = 0; stage < problem.stageModels().size() && time < end - 1e-12; stage++) {
      stageEnd += problem.time().stage(stage).duration();
      if (time < stageEnd - 1e-12) {
        enter(problem.gas(stage));
        integrateTo(Math.min(end, stageEnd));
      }
    }
    return this;
  }

  private void integrateTo(double end) {
    int steps = (int) Math.ceil((end - time) * hopping / gas.hbar() / STEP);
    for (int step = 0; step < steps; step++) {
      double h = (end - time) / steps;
      double t = time + step * h;
      double[] k1 = slope(psi, 0, t);
      double[] k2 = slope(k1, h / 2, t);
      double[] k3 = slope(k2, h / 2, t);
      double[] k4 = slope(k3, h, t);
      Arrays.setAll(psi, i -> psi[i] + h / 6 * (k1[i] + 2 * k2[i] + 2 * k3[i] + k4[i]));
    }
    time = end;
  }

  double energy() {
    double[] image = apply(psi, time, 0);
    double sum = 0;
    for (int i = 0; i < psi.length; i++) {
      sum += psi[i] * image[i];
    }
    return sum;
  }

  private Complex amplitude(int s) {
    return new Complex(psi[2 * s], psi[2 * s + 1]);
  }

  private Complex oneBody(int i, int j) {
    return moves(i, j).stream()
        .map(m -> amplitude(m.to).conjugate().multiply(amplitude(m.from)).multiply(m.amplitude))
        .reduce(Complex.ZERO, Complex::add);
  }

  double density(int j) {
    return oneBody(j, j).getReal() / dx;
  }

  Complex g1(int i, int j) {
    return oneBody(i, j).divide(Math.sqrt(density(i) * density(j)) * dx);
  }

  double g2(int i, int j) {
    double sum = 0;
    for (int s = 0; s < states.size(); s++) {
      int[] n = states.get(s);
      sum += Math.pow(amplitude(s).norm(), 2) * n[i] * (n[j] - (i == j ? 1 : 0));
    }
    return sum / (density(i) * density(j) * dx * dx);
  }
}
