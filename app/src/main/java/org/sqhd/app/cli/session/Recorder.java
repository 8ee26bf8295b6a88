package org.sqhd.app.cli.session;

import java.io.IOException;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunException;
import org.sqhd.actors.RunOptions;
import org.sqhd.actors.RunState;
import org.sqhd.app.cli.display.RunLog;
import org.sqhd.app.equations.EquationSheet;
import org.sqhd.app.results.ResultsFolder;
import org.sqhd.app.results.RunRecord;
import org.sqhd.app.results.RunView;
import org.sqhd.app.results.ScanFolder;
import org.sqhd.app.results.Summary;
import org.sqhd.app.web.Report;

/**
 * Keeps a run's folder up to date. Results that are already there stay untouched until a new run
 * has results of its own, and while a resumed run has less than they hold.
 */
final class Recorder {
  /** As {@link Recording.Listener}. */
  @FunctionalInterface
  interface Listener {
    void recorded(Summary summary, boolean own);
  }

  @FunctionalInterface
  interface FileWork {
    void run() throws IOException;
  }

  /** Results up to this size are written at every checkpoint. */
  private static final long SMALL_RESULTS = 64L << 20;

  private final WritePacer pacer = new WritePacer(System::nanoTime);
  private final ResultsFolder folder;
  private final boolean fresh;
  private final boolean vacant;
  private final Listener listener;
  private Optional<Summary> earlier = Optional.empty();
  private @Nullable RunView view;
  private @Nullable CompletableFuture<EquationSheet> equations;
  private Optional<String> point = Optional.empty();
  private boolean announced;
  private boolean opened;

  /** A {@code fresh} run replaces the one in the folder; any other continues it. */
  Recorder(ResultsFolder folder, boolean fresh, Listener listener) {
    this.folder = folder;
    this.fresh = fresh;
    this.listener = listener;
    vacant = !folder.holdsRun();
  }

  /** Makes the report say which point of a scan it shows. */
  synchronized Recorder ofPoint(String label) {
    point = Optional.of(label);
    return this;
  }

  /** The options of a run whose folder this keeps. */
  RunOptions watching(RunOptions options) {
    RunOptions how = options.withOnCheckpoint(run -> attempt(() -> atCheckpoint(() -> write(run))));
    return fresh && folder.holdsWork() ? how.withReplacement(() -> attempt(this::clear)) : how;
  }

  /**
   * Does the writing that follows a periodic checkpoint, unless large results were just written.
   */
  void atCheckpoint(FileWork write) throws IOException {
    if (folder.resultBytes() > SMALL_RESULTS) {
      pacer.writeIfDue(0, write);
    } else {
      write.run();
    }
  }

  /** Whether the folder held no run. */
  boolean vacant() {
    return vacant;
  }

  synchronized RunView view(Run run) {
    if (view == null) {
      view = new RunView(run);
    }
    return view;
  }

  /** Shows a run that is still being prepared, if that costs no earlier results. */
  synchronized void preview(Run run) throws IOException {
    if (vacant && !opened) {
      folder.begin(run.scenario().orElseThrow(), view(run).summary().asRunning());
    }
  }

  /** Takes back all that was written for a run that was refused. */
  synchronized void withdraw() throws IOException {
    folder.removeLiveStatus();
    if (vacant) {
      folder.vacate();
    }
  }

  /** Makes the folder the run's, on the first call once that is prepared and not pending. */
  synchronized boolean open(Run run) throws IOException {
    boolean settled = run.simulation().isPresent() || run.status().state() != RunState.RUNNING;
    if (settled && run.pending() && !announced && run.simulation().isPresent()) {
      announced = true;
      listener.recorded(view(run).summary(), /* own= */ false);
    }
    if (settled && !run.pending() && !opened) {
      // While the folder waits for the disk.
      equations = CompletableFuture.supplyAsync(() -> EquationSheet.of(run.problem()));
      Summary summary = fresh ? view(run).summary() : view(run).record().summary();
      if (!fresh) {
        earlier = folder.summaryIfSound().filter(old -> old.method() == summary.method());
      } else if (!vacant) {
        clear();
      }
      // Until the results are written, the summary must not say that the run has ended.
      folder.begin(run.scenario().orElseThrow(), ahead(summary).orElse(summary).asRunning());
      opened = true;
      listener.recorded(summary, /* own= */ true);
    }
    return opened;
  }

  /** Writes the results as they are now, and returns the summary of those in the folder. */
  synchronized Summary write(Run run) throws IOException {
    Optional<RunRecord> written = writeRecord(run);
    if (written.isPresent()) {
      return written.get().summary();
    }
    Summary now = view(run).summary();
    return ahead(now).orElse(now);
  }

  /** Writes the results as they are now, and returns them; empty if the folder keeps its own. */
  synchronized Optional<RunRecord> writeRecord(Run run) throws IOException {
    if (!open(run)) {
      return Optional.empty();
    }
    RunRecord record = view(run).record();
    Optional<Summary> ahead = ahead(record.summary());
    if (ahead.isPresent()) {
      folder.write(ahead.get());
      return Optional.empty();
    }
    listener.recorded(record.summary(), /* own= */ true);
    folder.write(record, Report.html(record, Objects.requireNonNull(equations).join(), point));
    return Optional.of(record);
  }

  /** Writes the final results, or failing that tries to say so in the summary. */
  Summary finish(Run run, RunLog log) {
    try {
      folder.removeLiveStatus();
      return write(run);
    } catch (IOException e) {
      String reason = run.status().failure().orElse(String.valueOf(e.getMessage()));
      Summary failed = view(run).summary().asFailed(reason);
      log.write(RunLog.trace(e));
      try {
        if (!run.pending()) {
          folder.write(failed);
        }
      } catch (IOException again) {
        log.write(RunLog.trace(again));
      }
      return failed;
    }
  }

  private synchronized void clear() throws IOException {
    new ScanFolder(folder.path()).removePoints(0);
    folder.clear();
  }

  /** For the callbacks of a run, which fails if they throw. */
  static void attempt(FileWork work) {
    try {
      work.run();
    } catch (IOException e) {
      throw new RunException.Failure(String.valueOf(e.getMessage()), e);
    }
  }

  /** The earlier summary with the present status, while it tells of more work. */
  private Optional<Summary> ahead(Summary now) {
    return earlier
        .filter(old -> !now.status().finished() && old.trajectories() >= now.trajectories())
        .filter(
            old ->
                old.trajectories() > now.trajectories()
                    || old.validUntil().orElse(-1) > now.validUntil().orElse(-1))
        .map(old -> old.withStatusOf(now));
  }
}
