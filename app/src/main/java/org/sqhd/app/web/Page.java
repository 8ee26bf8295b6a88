package org.sqhd.app.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** Joins the styles, the scripts and the data into the one HTML file that every page is. */
final class Page {
  private static final String OWN = "/org/sqhd/app/web/";
  private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/";

  /** They share one scope, in this order. */
  private static final List<String> SCRIPTS =
      List.of(
          "dom.js",
          "format.js",
          "symbols.js",
          "data.js",
          "estimates.js",
          "scales.js",
          "colours.js",
          "typeset.js",
          "plot.js",
          "line-plot.js",
          "map-plot.js",
          "noise.js",
          "line-figures.js",
          "map-figures.js",
          "convergence.js",
          "export.js",
          "view.js",
          "card.js",
          "gallery.js",
          "time-slider.js",
          "panels.js",
          "equations.js",
          "scan-figures.js",
          "scan.js",
          "main.js");

  private static final Map<String, String> RESOURCES = new ConcurrentHashMap<>();

  private Page() {}

  static String html(JsonObject data) {
    String json = data.toString().replace("<", "\\u003c"); // so that no text can end the element
    StringBuilder page = new StringBuilder(json.length() + 200_000);
    page.append(resource(OWN + "page.html"));
    page.append("<style>\n").append(resource(UPLOT + "dist/uPlot.min.css"));
    page.append(resource(OWN + "page.css")).append("</style>\n");
    page.append("<script id=\"data\" type=\"application/json\">").append(json);
    page.append("</script>\n<script>\n/* uPlot: ").append(resource(UPLOT + "LICENSE"));
    page.append("*/\n").append(resource(UPLOT + "dist/uPlot.iife.min.js"));
    page.append("</script>\n<script>\n'use strict';\n");
    for (String script : SCRIPTS) {
      page.append(resource(OWN + script));
    }
    return page.append("</script>\n").toString();
  }

  private static String resource(String name) {
    return RESOURCES.computeIfAbsent(name, Page::read);
  }

  /** Asks the module, which unlike the class does not search the whole JDK first. */
  private static String read(String name) {
    try (InputStream in = Page.class.getModule().getResourceAsStream(name)) {
      if (in == null) {
        throw new IllegalStateException("this build lacks the resource " + name);
      }
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
