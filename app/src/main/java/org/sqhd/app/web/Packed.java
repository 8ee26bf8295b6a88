package org.sqhd.app.web;

import com.google.gson.JsonObject;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Base64;

/**
 * Numbers for a page: value = offset + scale × (a little-endian float, in base64).
 *
 * <p>The offset keeps the digits of values such as 1 - 1e-9, and the scale keeps SI magnitudes
 * within a float's range. Where all values are equal there are no floats.
 */
final class Packed {
  private Packed() {}

  /**
   * Packs the entries of {@code source} at {@code indices}; what is not finite becomes NaN.
   *
   * @param baseline the value near which most digits are needed, if the values are widely spread
   */
  static JsonObject of(double[] source, int[] indices, double baseline) {
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    boolean gaps = false;
    for (int index : indices) {
      double value = source[index];
      if (Double.isFinite(value)) {
        low = value < low ? value : low;
        high = value > high ? value : high;
      } else {
        gaps = true;
      }
    }
    JsonObject packed = new JsonObject();
    if (low == high && !gaps) {
      packed.addProperty("offset", low);
      return packed;
    }
    double offset = low <= high && high - low < Math.abs(low) / 2 ? low : baseline;
    double reach = Math.max(Math.abs(high - offset), Math.abs(low - offset));
    double scale = reach > 0 && Double.isFinite(reach) ? reach : 1;
    float[] floats = new float[indices.length];
    for (int i = 0; i < floats.length; i++) {
      double value = source[indices[i]];
      floats[i] = Double.isFinite(value) ? (float) ((value - offset) / scale) : Float.NaN;
    }
    ByteBuffer bytes = ByteBuffer.allocate(Float.BYTES * floats.length);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asFloatBuffer().put(floats);
    packed.addProperty("offset", offset);
    packed.addProperty("scale", scale);
    packed.addProperty("floats", Base64.getEncoder().encodeToString(bytes.array()));
    return packed;
  }
}
