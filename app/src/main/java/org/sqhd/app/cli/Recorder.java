package org.sqhd.app.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunState;
import org.sqhd.app.results.ResultsFolder;
import org.sqhd.app.results.RunRecord;
import org.sqhd.app.results.RunView;
import org.sqhd.app.results.Summary;
import org.sqhd.app.results.Version;
import org.sqhd.app.web.Report;
import org.sqhd.engine.result.Warning;

/** Keeps a run's folder up to date, and prints the warnings that it comes across. */
final class Recorder {
  private final Terminal terminal;
  private final ResultsFolder folder;
  private final boolean fresh;
  private final Map<String, String> warned = new HashMap<>();
  private @Nullable RunView view;

  /** A {@code fresh} run replaces the one in the folder; any other continues it. */
  Recorder(Terminal terminal, ResultsFolder folder, boolean fresh) {
    this.terminal = terminal;
    this.folder = folder;
    this.fresh = fresh;
  }

  ResultsFolder folder() {
    return folder;
  }

  /** Makes the folder the run's, on the first call: a checkpoint may come before its starter. */
  synchronized RunView open(Run run) throws IOException {
    if (view == null) {
      RunView opened = new RunView(run);
      Summary summary = fresh ? opened.summary() : opened.record().summary();
      if (fresh) {
        folder.clear();
      }
      // Until the results are written, the summary must not say that the run has ended.
      folder.begin(run.scenario().orElseThrow(), summary.asRunning());
      Path path = folder.path();
      terminal.log().open(path.resolve(ResultsFolder.LOG));
      terminal.log().write("sqhd " + Version.SQHD + " with " + summary.versions());
      terminal.note("Running " + Synopsis.task(summary) + " into " + path);
      warn(summary);
      view = opened;
    }
    return view;
  }

  /** Writes the results as they are now. */
  synchronized Summary write(Run run) throws IOException {
    RunRecord record = open(run).record();
    warn(record.summary());
    folder.write(record, Report.html(record));
    return record.summary();
  }

  /** Each topic once; and again at the end if its figures have changed since. */
  private void warn(Summary summary) {
    for (Warning warning : summary.warnings()) {
      String said = warned.get(warning.topic());
      if (said == null
          || (summary.status() != RunState.RUNNING && !said.equals(warning.message()))) {
        warned.put(warning.topic(), warning.message());
        terminal.warn(warning.message());
      }
    }
  }
}
