/* The trapped gas of bench/race-3d, by Strang splitting on FFTW's threads.
 * Arguments: points a side, steps, step. Prints the seconds of its loop and the central density. */
#include <complex.h>
#include <fftw3.h>
#include <math.h>
#include <omp.h>
#include <stdio.h>
#include <stdlib.h>

static const double LENGTH = 16, COUPLING = 20;

static int side;
static double complex *psi;
static fftw_plan to_modes, to_sites;

static double position(int j) { return LENGTH * ((double)j / side - 0.5); }

static void kinetic_step(double dt) {
  double complex factor[side];
  for (int j = 0; j < side; j++) {
    double k = 2 * M_PI / LENGTH * fmin(j, side - j);
    factor[j] = cexp(-0.5 * I * dt * k * k) / side;
  }
  fftw_execute(to_modes);
#pragma omp parallel for collapse(2)
  for (int i = 0; i < side; i++)
    for (int j = 0; j < side; j++) {
      double complex *line = psi + ((size_t)i * side + j) * side, outer = factor[i] * factor[j];
      for (int k = 0; k < side; k++) line[k] *= outer * factor[k];
    }
  fftw_execute(to_sites);
}

static void local_step(double dt) {
#pragma omp parallel for collapse(2)
  for (int i = 0; i < side; i++)
    for (int j = 0; j < side; j++) {
      double *line = (double *)(psi + ((size_t)i * side + j) * side);
      double x = position(i), y = position(j), phase[side], cosine[side], sine[side];
      for (int k = 0; k < side; k++) {
        double z = position(k), density = line[2 * k] * line[2 * k] + line[2 * k + 1] * line[2 * k + 1];
        phase[k] = dt * ((x * x + 2 * y * y + 3 * z * z) / 2 + COUPLING * density);
        cosine[k] = cos(phase[k]);
      }
      /* Apart from cos, or GCC joins them into a sincos that it cannot vectorise. */
      for (int k = 0; k < side; k++) sine[k] = sin(phase[k]);
      for (int k = 0; k < side; k++) {
        double re = line[2 * k], im = line[2 * k + 1];
        line[2 * k] = re * cosine[k] + im * sine[k];
        line[2 * k + 1] = im * cosine[k] - re * sine[k];
      }
    }
}

int main(int argc, char **argv) {
  if (argc != 4) return 2;
  side = atoi(argv[1]);
  int steps = atoi(argv[2]);
  double dt = atof(argv[3]);

  fftw_init_threads();
  fftw_plan_with_nthreads(omp_get_max_threads());
  psi = fftw_alloc_complex((size_t)side * side * side);
  to_modes = fftw_plan_dft_3d(side, side, side, psi, psi, FFTW_FORWARD, FFTW_MEASURE);
  to_sites = fftw_plan_dft_3d(side, side, side, psi, psi, FFTW_BACKWARD, FFTW_MEASURE);
  double complex *site = psi;
  for (int i = 0; i < side; i++)
    for (int j = 0; j < side; j++)
      for (int k = 0; k < side; k++)
        *site++ = exp(-0.5 * (pow(position(i), 2) + pow(position(j), 2) + pow(position(k), 2)));

  double began = omp_get_wtime();
  kinetic_step(dt / 2);
  for (int step = 1; step <= steps; step++) {
    local_step(dt);
    kinetic_step(step < steps ? dt : dt / 2);
  }
  double seconds = omp_get_wtime() - began;
  size_t half = side / 2;
  printf("%f %.15g\n", seconds, pow(cabs(psi[(half * side + half) * side + half]), 2));
}
