package org.sqhd.engine.reference;

import org.hipparchus.complex.Complex;

/** A square matrix. A product skips the zeros of its left factor, which for operators are most. */
final class ComplexMatrix {
  final int size;

  /** By rows, with real and imaginary parts in turn. */
  final double[] data;

  ComplexMatrix(int size) {
    this(size, new double[2 * size * size]);
  }

  ComplexMatrix(int size, double[] data) {
    this.size = size;
    this.data = data;
  }

  Complex get(int row, int column) {
    return new Complex(data[2 * (row * size + column)], data[2 * (row * size + column) + 1]);
  }

  void add(int row, int column, Complex value) {
    data[2 * (row * size + column)] += value.getReal();
    data[2 * (row * size + column) + 1] += value.getImaginary();
  }

  /** Adds (re + i im) × other in place, and returns this. */
  ComplexMatrix add(double re, double im, ComplexMatrix other) {
    accumulate(0, re, im, other, 0, data.length);
    return this;
  }

  private void accumulate(int to, double re, double im, ComplexMatrix other, int from, int length) {
    for (int i = 0; i < length; i += 2) {
      double x = other.data[from + i];
      double y = other.data[from + i + 1];
      data[to + i] += re * x - im * y;
      data[to + i + 1] += re * y + im * x;
    }
  }

  ComplexMatrix times(ComplexMatrix right) {
    ComplexMatrix product = new ComplexMatrix(size);
    for (int row = 0; row < size; row++) {
      for (int k = 0; k < size; k++) {
        double re = data[2 * (row * size + k)];
        double im = data[2 * (row * size + k) + 1];
        if (re != 0 || im != 0) {
          product.accumulate(2 * row * size, re, im, right, 2 * k * size, 2 * size);
        }
      }
    }
    return product;
  }

  ComplexMatrix adjoint() {
    ComplexMatrix adjoint = new ComplexMatrix(size);
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        adjoint.data[2 * (column * size + row)] = data[2 * (row * size + column)];
        adjoint.data[2 * (column * size + row) + 1] = -data[2 * (row * size + column) + 1];
      }
    }
    return adjoint;
  }

  /** Tr(this × right). */
  Complex traceWith(ComplexMatrix right) {
    double re = 0;
    double im = 0;
    for (int row = 0; row < size; row++) {
      for (int column = 0; column < size; column++) {
        int i = 2 * (row * size + column);
        int j = 2 * (column * size + row);
        re += data[i] * right.data[j] - data[i + 1] * right.data[j + 1];
        im += data[i] * right.data[j + 1] + data[i + 1] * right.data[j];
      }
    }
    return new Complex(re, im);
  }
}
