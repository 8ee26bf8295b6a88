package org.sqhd.actors.scan;

import com.google.protobuf.ByteString;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.sqhd.actors.Messages;
import org.sqhd.actors.RunException;
import org.sqhd.actors.checkpoint.Checkpoint;
import org.sqhd.actors.checkpoint.CheckpointBytes;
import org.sqhd.actors.checkpoint.CheckpointStore;
import org.sqhd.config.Scenario;
import org.sqhd.protocol.PointEnd;
import org.sqhd.protocol.PointStart;

/** A point that a worker evolves. The checkpoints that it sends go into the point's folder. */
final class RemoteEvolution implements WorkerLink.Channel {
  private final Point point;
  private final CheckpointStore store;
  private final Executor writer;
  private final Consumer<PointEnd> ended;

  /** Only the latest matters, so a slow disk holds up no more than one. */
  private final AtomicReference<@Nullable ByteString> unsaved = new AtomicReference<>();

  private Optional<String> fault = Optional.empty();

  /** Locks the folder. {@code writer} has one thread, on which {@code ended} is called. */
  RemoteEvolution(Point point, Path folder, Executor writer, Consumer<PointEnd> ended) {
    this.point = point;
    this.writer = writer;
    this.ended = ended;
    store = CheckpointStore.open(folder);
  }

  void start(
      WorkerLink link, Scenario scenario, int threads, Duration every, Consumer<String> warn) {
    Checkpoint start;
    try {
      start = store.holdsAny() ? store.load(warn) : Checkpoint.first(scenario);
      if (!store.holdsAny()) {
        store.replace(start);
      }
    } catch (RuntimeException | Error failure) {
      store.abandon();
      throw failure;
    }
    PointStart.Builder order =
        PointStart.newBuilder()
            .setEvolution(true)
            .setThreads(threads)
            .setCheckpointMillis(Math.max(1, every.toMillis()));
    link.open(point.index, start, order.build(), this);
  }

  @Override
  public void checkpoint(ByteString bytes) {
    unsaved.set(bytes);
    writer.execute(this::save);
  }

  private void save() {
    ByteString bytes = unsaved.getAndSet(null);
    if (bytes == null) {
      return;
    }
    try {
      Checkpoint checkpoint = CheckpointBytes.decode(bytes);
      if (!checkpoint.fingerprint().equals(point.facts.fingerprint())) {
        throw new RunException.Failure("A worker sent the checkpoint of another scenario.");
      }
      store.save(checkpoint);
      store.confirm();
      fault = Optional.empty();
    } catch (RuntimeException | Error thrown) {
      fault = Optional.of(Messages.cause(thrown));
    }
  }

  @Override
  public void progress(double share) {
    point.known = point.known.at(share);
  }

  @Override
  public void end(PointEnd end) {
    writer.execute(
        () -> {
          store.close();
          ended.accept(fault.map(cause -> end.toBuilder().setFailure(cause).build()).orElse(end));
        });
  }
}
