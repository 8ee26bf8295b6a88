package org.sqhd.config.table;

import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.object.datatype.FloatingPoint;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.sqhd.engine.lattice.Lattice;

/** Takes the last fields from a run's results.h5. Exceptions carry a message for the user. */
public final class ResultsFile {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'H', 'D', 'F'};

  /** jHDF narrates every dataset. A logger forgets its level unless something holds it. */
  private static final Logger JHDF = Logger.getLogger("io.jhdf");

  private ResultsFile() {}

  public static boolean isHdf5(Path file) throws IOException {
    try (InputStream in = Files.newInputStream(file)) {
      return Arrays.equals(in.readNBytes(SIGNATURE.length), SIGNATURE);
    }
  }

  /** As encoded {@link SavedField}s of at most that many bytes. */
  public static byte[] fields(Path file, long mostBytes) throws IOException {
    JHDF.setLevel(Level.OFF);
    List<SavedField> fields = new ArrayList<>();
    long bytes = 0;
    try (HdfFile root = new HdfFile(file)) {
      for (Node node : root) {
        if (node instanceof Group group
            && ("." + group.getName()).endsWith("." + SavedField.FIELD)) {
          Dataset value = group.getDatasetByPath("value");
          bytes += 2L * Double.BYTES * value.getSize() / value.getDimensions()[0];
          if (bytes > mostBytes) {
            throw new IOException(
                "its field is over the " + (mostBytes >> 20) + " MiB that a table may take here");
          }
          fields.add(field(root, group, value));
        }
      }
    } catch (RuntimeException e) {
      throw new IOException("it is damaged, or is not the results.h5 of a run", e);
    }
    if (fields.isEmpty()) {
      throw new IOException("it holds no field; add field to the observables of that run");
    }
    fields.sort(Comparator.comparing(SavedField::name));
    return SavedField.encode(fields);
  }

  private static SavedField field(HdfFile root, Group group, Dataset value) throws IOException {
    List<double[]> axes =
        Lattice.AXIS_NAMES.stream()
            .filter(group.getChildren()::containsKey)
            .map(name -> (double[]) group.getDatasetByPath(name).getDataFlat())
            .toList();
    if (value.getDimensions().length != axes.size() + 1) {
      throw new IOException("it holds a scan; give the results.h5 in the folder of one point");
    }
    return new SavedField(
        group.getName(), axes, last(root, value), last(root, group.getDatasetByPath("imag")));
  }

  /** The last time alone: jHDF maps a whole dataset at once, which fails at 2 GiB. */
  private static double[] last(HdfFile root, Dataset dataset) throws IOException {
    int size = Math.toIntExact(dataset.getSize() / dataset.getDimensions()[0]);
    if (dataset instanceof ContiguousDataset contiguous
        && dataset.getDataType() instanceof FloatingPoint type
        && type.getSize() == Double.BYTES) {
      long start = root.getUserBlockSize() + contiguous.getDataAddress();
      ByteBuffer bytes = ByteBuffer.allocate(size * Double.BYTES).order(type.getByteOrder());
      FileChannel channel = root.getHdfBackingStorage().getFileChannel();
      while (bytes.hasRemaining()) {
        if (channel.read(
                bytes, start + (dataset.getSize() - size) * Double.BYTES + bytes.position())
            < 0) {
          throw new IOException("it is cut short; copy it again");
        }
      }
      double[] values = new double[size];
      bytes.flip().asDoubleBuffer().get(values);
      return values;
    }
    double[] all = (double[]) dataset.getDataFlat();
    return Arrays.copyOfRange(all, all.length - size, all.length);
  }
}
