package org.sqhd.app.web;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import org.sqhd.engine.result.Coordinate;
import org.sqhd.engine.result.Estimate;
import org.sqhd.engine.result.Frame;
import org.sqhd.engine.result.Series;

/** A series as a page gets it: its cuts and maps, thinned to a {@link Detail}. */
final class SeriesJson {
  private SeriesJson() {}

  /**
   * Describes a series.
   *
   * @param times the most frames that this series has in any run of the page, so that all are
   *     thinned alike
   */
  static JsonObject of(Series series, Detail detail, int times) {
    JsonArray sections = new JsonArray();
    for (Section section : Section.of(series)) {
      sections.add(section(series, section, detail, Math.max(1, times)));
    }
    JsonObject json = new JsonObject();
    json.addProperty("name", series.name());
    json.addProperty("observable", series.observable());
    json.add("sections", sections);
    return json;
  }

  private static JsonObject section(Series series, Section section, Detail detail, int times) {
    int side = detail.side(section.directions().size(), times);
    int[] indices = section.indices(side);
    int timeStride = Detail.stride(times, detail.times(indices.length));
    JsonArray frames = new JsonArray();
    for (Frame frame : thinned(series.frames(), timeStride)) {
      frames.add(frame(frame, indices, series.correlation() ? 1 : 0));
    }
    JsonArray directions = new JsonArray();
    for (int d = 0; d < section.directions().size(); d++) {
      directions.add(direction(section.along(d), section.kept(d, side)));
    }
    JsonObject json = new JsonObject();
    json.add("directions", directions);
    json.add("arguments", arguments(section));
    json.addProperty("timeStride", timeStride);
    json.add("frames", frames);
    return json;
  }

  /** Every {@code stride}-th frame, and the last. */
  private static List<Frame> thinned(List<Frame> frames, int stride) {
    List<Frame> kept = new ArrayList<>();
    for (int i = 0; i < frames.size(); i++) {
      if (i % stride == 0 || i == frames.size() - 1) {
        kept.add(frames.get(i));
      }
    }
    return kept;
  }

  private static JsonObject direction(Coordinate axis, int[] kept) {
    JsonObject json = new JsonObject();
    json.addProperty("name", axis.name());
    json.addProperty("length", kept.length);
    json.addProperty("stride", kept.length > 1 ? kept[1] - kept[0] : 1);
    json.add("values", Packed.of(axis.values(), kept, 0));
    return json;
  }

  /** For each axis of the result, the direction that it follows or the place where it stays. */
  private static JsonArray arguments(Section section) {
    JsonArray arguments = new JsonArray();
    for (int a = 0; a < section.axes().size(); a++) {
      Coordinate axis = section.axes().get(a);
      int direction = section.directionOf(a);
      JsonObject argument = new JsonObject();
      argument.addProperty("axis", axis.name());
      if (direction < 0) {
        double at = axis.values()[Section.origin(axis)];
        argument.addProperty("at", Math.abs(at) < 1e-12 * Math.abs(axis.values()[0]) ? 0 : at);
      } else {
        argument.addProperty("follows", section.along(direction).name());
      }
      arguments.add(argument);
    }
    return arguments;
  }

  private static JsonObject frame(Frame frame, int[] indices, double baseline) {
    JsonObject json = new JsonObject();
    json.addProperty("time", frame.time());
    json.add("value", Packed.of(frame.real().value(), indices, baseline));
    json.add("error", Packed.of(frame.real().error(), indices, 0));
    if (frame.imaginary().isPresent()) {
      Estimate imaginary = frame.imaginary().get();
      json.add("imag", Packed.of(imaginary.value(), indices, 0));
      json.add("imagError", Packed.of(imaginary.error(), indices, 0));
    }
    if (frame.stepError().isPresent()) {
      json.add("stepError", Packed.of(frame.stepError().get(), indices, 0));
    }
    return json;
  }
}
