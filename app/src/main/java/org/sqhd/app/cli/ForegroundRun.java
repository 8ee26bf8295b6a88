package org.sqhd.app.cli;

import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.sqhd.actors.Endpoint;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunException;
import org.sqhd.actors.RunOptions;
import org.sqhd.actors.RunState;
import org.sqhd.actors.RunStatus;
import org.sqhd.app.results.RunView;
import org.sqhd.app.results.Summary;
import org.sqhd.app.web.Monitor;

/** One process's share of a run, from its start or resumption to the closing summary. */
final class ForegroundRun {
  private static final Duration TICK = Duration.ofMillis(200);

  private final Terminal terminal;
  private final ExecutionOptions options;
  private final Recorder recorder;

  ForegroundRun(Terminal terminal, ExecutionOptions options, Recorder recorder) {
    this.terminal = terminal;
    this.options = options;
    this.recorder = recorder;
  }

  /** Returns the exit status. */
  int conduct(Function<RunOptions, Run> starter) {
    RunOptions how = options.toRunOptions(this::onCheckpoint);
    // Before the run, so that a port that is taken costs nothing.
    Optional<Monitor> monitor = options.monitor.map(ForegroundRun::startMonitor);
    SignalGuard guard = new SignalGuard();
    try (Run run = starter.apply(how)) {
      guard.open();
      return attend(run, monitor, guard);
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      // Reported here, since after a signal the process ends as soon as the guard is closed.
      return Commands.report(e, terminal);
    } finally {
      monitor.ifPresent(Monitor::close);
      guard.close();
    }
  }

  private static Monitor startMonitor(Endpoint address) {
    try {
      return Monitor.start(address.host(), address.port());
    } catch (IOException e) {
      throw new RunException.BadInput(String.valueOf(e.getMessage()));
    }
  }

  private int attend(Run run, Optional<Monitor> monitor, SignalGuard guard) throws IOException {
    RunView view = recorder.open(run);
    if (monitor.isPresent()) {
      monitor.get().watch(run::status, view::record);
      terminal.note("Monitor: " + monitor.get().address());
    }
    follow(run, view, guard);
    Summary summary = finish(run, view);
    summary.failure().ifPresent(terminal::error);
    terminal.result(Synopsis.atRest(summary, recorder.folder().path()));
    return summary.status() == RunState.FAILED ? Commands.FAILURE : Commands.GOOD;
  }

  private void follow(Run run, RunView view, SignalGuard guard) {
    Progress progress = new Progress(terminal, recorder.folder(), System::nanoTime);
    CompletableFuture<RunStatus> end = run.completion().toCompletableFuture();
    boolean stopping = false;
    while (!ended(end)) {
      if (guard.signalled() && !stopping) {
        stopping = true;
        run.interrupt();
        terminal.note("Stopping: writing a checkpoint and the results so far.");
      }
      progress.show(view.summary(), run.status());
    }
    progress.showNotices(run.status());
  }

  /** Writes the final results, or failing that tries to say so in the summary. */
  private Summary finish(Run run, RunView view) {
    try {
      recorder.folder().removeLiveStatus();
      return recorder.write(run);
    } catch (IOException e) {
      String reason = run.status().failure().orElse(String.valueOf(e.getMessage()));
      Summary failed = view.summary().asFailed(reason);
      terminal.log().write(RunLog.trace(e));
      try {
        recorder.folder().write(failed);
      } catch (IOException again) {
        terminal.log().write(RunLog.trace(again));
      }
      return failed;
    }
  }

  private void onCheckpoint(Run run) {
    try {
      recorder.write(run);
    } catch (IOException e) {
      throw new RunException.Failure(String.valueOf(e.getMessage()), e);
    }
  }

  /** Waits for the end, for one tick at most. */
  private static boolean ended(CompletableFuture<RunStatus> end) {
    try {
      end.get(TICK.toMillis(), TimeUnit.MILLISECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunException.Failure("The run was interrupted.", e);
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    }
  }
}
