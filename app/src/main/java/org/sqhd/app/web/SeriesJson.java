package org.sqhd.app.web;

import com.google.gson.JsonArray;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.List;
import org.sqhd.engine.problem.Quantity;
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
      Detail own =
          section.shot().isPresent()
              ? detail.sharedBy(series.axes().get(0).values().length)
              : detail;
      sections.add(section(series, section, own, Math.max(1, times)));
    }
    JsonObject json = described(series, sections);
    if (Columns.suit(series)) {
      JsonArray planes = new JsonArray();
      for (int axis = 2; axis >= 0; axis--) {
        Series columns = Columns.along(series, axis);
        Section plane = new Section(columns.axes(), List.of(List.of(0), List.of(1)));
        JsonObject one = section(columns, plane, detail, Math.max(1, times));
        one.addProperty("integrated", series.axes().get(axis).name());
        planes.add(one);
      }
      json.add("columns", described(series, planes));
    }
    return json;
  }

  private static JsonObject described(Series series, JsonArray sections) {
    String key = series.observable();
    JsonObject json = new JsonObject();
    json.addProperty("name", series.name());
    json.addProperty("observable", key);
    json.addProperty("quantity", series.quantity().map(Quantity::key).orElse(""));
    json.addProperty("component", key.substring(0, Math.max(0, key.indexOf('.'))));
    json.addProperty(
        "complex", series.frames().stream().anyMatch(frame -> frame.imaginary().isPresent()));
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
        double at = axis.values()[section.rest(a)];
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
    frame.gridError().ifPresent(change -> json.add("gridError", Packed.of(change, indices, 0)));
    if (frame.stepError().isPresent()) {
      json.add("stepError", Packed.of(frame.stepError().get(), indices, 0));
    }
    return json;
  }
}
