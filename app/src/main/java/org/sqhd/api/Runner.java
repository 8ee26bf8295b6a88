package org.sqhd.api;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.sqhd.actors.Run;
import org.sqhd.actors.RunException;
import org.sqhd.actors.RunOptions;
import org.sqhd.actors.RunStatus;
import org.sqhd.actors.launch.Runs;
import org.sqhd.app.results.RunView;
import org.sqhd.engine.catalog.Simulations;
import org.sqhd.engine.problem.Problem;

/** Runs a problem for a waiting caller, and lets no internal exception type out. */
final class Runner {
  private Runner() {}

  static Estimates run(
      Problem problem, int workers, Optional<Duration> interval, Consumer<Estimates> subscriber) {
    List<String> objections =
        Simulations.objections(problem, Runtime.getRuntime().maxMemory()).stream()
            .map(objection -> objection.key() + ": " + objection.message())
            .toList();
    Description.require(objections.isEmpty(), String.join("\n", objections));
    Estimates last;
    boolean interrupted = false;
    try (Run run = Runs.start(problem, RunOptions.defaults().withThreads(workers))) {
      RunView view = new RunView(run);
      CompletableFuture<RunStatus> end = run.completion().toCompletableFuture();
      long millis = interval.map(Duration::toMillis).orElse(Long.MAX_VALUE);
      while (!end.isDone() && !interrupted) {
        try {
          end.get(millis, TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
          Estimates now = new Estimates(view.record());
          if (now.status().equals("running") && now.validUntil().isPresent()) {
            subscriber.accept(now);
          }
        } catch (InterruptedException e) {
          interrupted = true;
          run.interrupt();
        } catch (ExecutionException refused) {
          break;
        }
      }
      run.awaitPreparation();
      Optional<String> failure = end.join().failure();
      if (failure.isPresent()) {
        throw new IllegalStateException(failure.get());
      }
      last = new Estimates(view.record());
    } catch (RunException.BadInput e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    } catch (RunException.Failure e) {
      throw new IllegalStateException(e.getMessage(), e);
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
    subscriber.accept(last);
    return last;
  }
}
