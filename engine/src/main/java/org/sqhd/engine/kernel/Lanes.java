package org.sqhd.engine.kernel;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;
import org.sqhd.engine.kernel.row.ComplexValue;
import org.sqhd.engine.kernel.row.Graph;
import org.sqhd.engine.kernel.row.LaneLayout;
import org.sqhd.engine.kernel.row.Slot;
import org.sqhd.engine.kernel.row.Value;
import org.sqhd.engine.lattice.ComplexField;

/**
 * The memory layout of a group of trajectories, one in each SIMD lane: [site][re, im][lane] for a
 * field, [site][lane] for noise. In {@code single} precision each double is a {@link FloatPair} of
 * two lanes, so only the kernel and these methods may read such an array.
 */
public record Lanes(int count, boolean single) {
  /** The most doubles in any kernel's vector. Batches are multiples of it. */
  public static final int MOST = 8;

  /**
   * Unused doubles at the start of an array. Six fill a cache line with the 16-byte header, so that
   * under -XX:ObjectAlignmentInBytes=64 no vector straddles two. The other 64 kB catch the
   * prefetches that run past the end of the array before, which may be another worker's.
   */
  public static final int PAD = 6 + 8192;

  /** The most doubles that an array holds beside its padding. */
  public static final int LARGEST_ARRAY = Integer.MAX_VALUE - 2 * PAD;

  /** In double precision. */
  public Lanes(int count) {
    this(count, false);
  }

  /** The doubles that hold one number of every lane. */
  public int width() {
    return single ? count / 2 : count;
  }

  public static void clear(double[] field) {
    Arrays.fill(field, PAD, field.length, 0);
  }

  public static void copy(double[] from, double[] to) {
    System.arraycopy(from, PAD, to, PAD, from.length - PAD);
  }

  /** Moves all lanes of a field's site to another, and leaves zero behind. */
  public void move(double[] field, int from, int to) {
    for (int i = 0, site = 2 * width(); i < site; i++) {
      double numbers = field[PAD + from * site + i];
      field[PAD + from * site + i] = 0;
      field[PAD + to * site + i] = numbers;
    }
  }

  /** The number that many after an array's padding. */
  double get(double[] array, int number) {
    return single ? FloatPair.get(array, PAD, number) : array[PAD + number];
  }

  void set(double[] array, int number, double value) {
    if (single) {
      FloatPair.set(array, PAD, number, value);
    } else {
      array[PAD + number] = value;
    }
  }

  private int numbers(double[] array) {
    return (array.length - PAD) * (single ? 2 : 1);
  }

  public double re(double[] field, int site, int lane) {
    return get(field, 2 * count * site + lane);
  }

  public double im(double[] field, int site, int lane) {
    return get(field, 2 * count * site + count + lane);
  }

  public void set(double[] field, int site, int lane, double re, double im) {
    set(field, 2 * count * site + lane, re);
    set(field, 2 * count * site + count + lane, im);
  }

  public double getNoise(double[] noise, int site, int lane) {
    return get(noise, count * site + lane);
  }

  public void setNoise(double[] noise, int site, int lane, double value) {
    set(noise, count * site + lane, value);
  }

  /** Empties that many sites of noise into one of another array, adding in double precision. */
  void gather(double[] noise, int first, int sites, double[] into, int site) {
    int width = width();
    int end = PAD + width * (first + sites);
    for (int i = 0; i < width; i++) {
      double even = 0;
      double odd = 0;
      for (int at = PAD + width * first + i; at < end; at += width) {
        even += single ? FloatPair.half(noise[at], 0) : noise[at];
        odd += single ? FloatPair.half(noise[at], 1) : 0;
        noise[at] = 0;
      }
      into[PAD + width * site + i] = single ? FloatPair.of(even, odd) : even;
    }
  }

  /** Where a lane's random bits for 64 sites go, among the {@code count} longs of all lanes. */
  public int placeOfBits(int lane) {
    return single ? (lane >> 1) + (lane & 1) * width() : lane;
  }

  /** Makes of bits so placed what the kernel reads: for floats, two words of 32 sites each. */
  public void arrangeBits(long[] words) {
    for (int word = 0, width = width(); single && word < words.length; word += count) {
      for (int at = word; at < word + width; at++) {
        long even = words[at];
        long odd = words[at + width];
        words[at] = (even >>> 32) | (odd & (-1L << 32));
        words[at + width] = (even & 0xFFFFFFFFL) | (odd << 32);
      }
    }
  }

  /** Σ |f|² over the sites of a lane. */
  public double squaredNorm(double[] field, int lane) {
    double sum = 0;
    for (int i = lane, end = numbers(field); i < end; i += count) {
      sum += get(field, i) * get(field, i);
    }
    return sum;
  }

  public void scale(double[] field, int lane, double factor) {
    for (int i = lane, end = numbers(field); i < end; i += count) {
      set(field, i, factor * get(field, i));
    }
  }

  /** Sets to zero every number that is smaller than that. */
  public void dropBelow(double least, double[] field) {
    for (int i = 0, end = numbers(field); i < end; i++) {
      if (Math.abs(get(field, i)) < least) {
        set(field, i, 0);
      }
    }
  }

  public void add(double[] part, double[] to) {
    add(1, part, to);
  }

  public void subtract(double[] part, double[] from) {
    add(-1, part, from);
  }

  /** Adds a multiple of one field, or noise, to another. */
  public void add(double factor, double[] part, double[] to) {
    if (single) {
      for (int at = PAD; at < to.length; at++) {
        to[at] =
            FloatPair.of(
                FloatPair.get(to, at, 0) + factor * FloatPair.get(part, at, 0),
                FloatPair.get(to, at, 1) + factor * FloatPair.get(part, at, 1));
      }
    } else {
      for (int at = PAD; at < to.length; at++) {
        to[at] += factor * part[at];
      }
    }
  }

  /** (a, b) ← scale × (a + sign b, a - sign b). */
  public void sumAndDifference(double[] a, double[] b, double sign, double scale) {
    for (int i = 0, end = numbers(a); i < end; i++) {
      double x = get(a, i);
      double y = sign * get(b, i);
      set(a, i, scale * (x + y));
      set(b, i, scale * (x - y));
    }
  }

  /** Gives every site of every lane one value. */
  public void fill(double[] field, double re, double im) {
    double x = single ? FloatPair.of(re, re) : re;
    double y = single ? FloatPair.of(im, im) : im;
    for (int at = PAD, width = width(); at < field.length; at += 2 * width) {
      for (int i = at; i < at + width; i++) {
        field[i] = x;
        field[i + width] = y;
      }
    }
  }

  public void conjugate(double[] field) {
    long signs = Double.doubleToRawLongBits(single ? FloatPair.of(-0.0, -0.0) : -0.0);
    for (int width = width(), at = PAD + width; at < field.length; at += 2 * width) {
      for (int i = at; i < at + width; i++) {
        field[i] = Double.longBitsToDouble(Double.doubleToRawLongBits(field[i]) ^ signs);
      }
    }
  }

  public double[] newField(int sites) {
    return new double[PAD + 2 * width() * sites];
  }

  public double[][] newFields(int fields, int sites) {
    return Stream.generate(() -> newField(sites)).limit(fields).toArray(double[][]::new);
  }

  /** The field that is a program's array of that number. */
  public ComplexValue load(Graph graph, int array) {
    return new ComplexValue(graph.input(part(array, 0)), graph.input(part(array, 1)));
  }

  /** Adds the outputs that write such a field. */
  public void store(ComplexValue value, int array, Map<Slot, Value> outputs) {
    outputs.put(part(array, 0), value.re());
    outputs.put(part(array, 1), value.im());
  }

  private Slot part(int array, int part) {
    return new Slot(array, PAD + part * width(), 2 * width());
  }

  public boolean isField(Slot slot) {
    return slot.stride() == 2 * width();
  }

  /** One channel of noise that is laid out [channel][site][lane]. */
  public Slot noiseSlot(int array, int channel, int sites) {
    return new Slot(array, PAD + width() * channel * sites, width());
  }

  /** One site of such an array, which a program reads at all of its own. */
  public Slot sharedSlot(int array, int site) {
    return new Slot(array, PAD + width() * site, 0);
  }

  public double[] newNoise(int sites) {
    return new double[PAD + width() * sites];
  }

  public int sites(double[] field) {
    return (field.length - PAD) / (2 * width());
  }

  /**
   * The index of a real part; the imaginary part is {@code count} further on. Only for code that
   * never runs in single precision.
   */
  public int at(int site, int lane) {
    return noiseAt(2 * site, lane);
  }

  public int noiseAt(int site, int lane) {
    if (single) {
      throw new IllegalStateException("a lane in single precision has no double of its own");
    }
    return PAD + count * site + lane;
  }

  public void read(double[] field, int lane, ComplexField into) {
    read(field, lane, into, 0, into.sites());
  }

  /** The sites from {@code first} up to {@code end}. */
  public void read(double[] field, int lane, ComplexField into, int first, int end) {
    double[] re = into.re();
    double[] im = into.im();
    int width = width();
    int at = PAD + 2 * width * first + (single ? lane >> 1 : lane);
    for (int site = first; site < end; site++, at += 2 * width) {
      re[site] = single ? FloatPair.half(field[at], lane) : field[at];
      im[site] = single ? FloatPair.half(field[at + width], lane) : field[at + width];
    }
  }

  public void write(ComplexField from, double[] field, int lane) {
    write(from, field, lane, 0, from.sites());
  }

  public void write(ComplexField from, double[] field, int lane, int first, int end) {
    double[] re = from.re();
    double[] im = from.im();
    for (int site = first; site < end; site++) {
      set(field, site, lane, re[site], im[site]);
    }
  }

  /** That of noise, and of random parameters. */
  public LaneLayout layout() {
    return new LaneLayout(width(), PAD);
  }
}
