package org.sqhd.app.web;

import java.util.List;
import org.sqhd.app.results.RunRecord;

/**
 * {@code report.html}: a run's figures, warnings and scenario in one file that needs no network.
 */
public final class Report {
  private Report() {}

  public static String html(RunRecord run) {
    return Page.html(PageData.of("report", List.of(run), List.of(run.name()), Detail.FILE));
  }
}
