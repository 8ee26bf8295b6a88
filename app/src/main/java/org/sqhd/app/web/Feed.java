package org.sqhd.app.web;

import akka.util.ByteString;
import com.google.gson.JsonObject;
import java.util.List;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.sqhd.actors.RunStatus;
import org.sqhd.app.results.RunRecord;
import org.sqhd.app.results.Summary;

/**
 * The monitor's view of a run. It asks for results only when a client wants them, shares them among
 * all clients, and asks seldom enough that the run does not notice. Not thread-safe.
 */
final class Feed implements Subject {
  private static final long SHORTEST_PAUSE = 900_000_000L;
  private static final long LONGEST_IDLE_PAUSE = 10_000_000_000L;

  /** A pause is at least this many times what a refresh takes: 2% of one core. */
  private static final int PAUSE_PER_COST = 50;

  /** Errors fall as 1/sqrt(n), so a run of age T changes little in T divided by this. */
  private static final int AGE_PER_PAUSE = 10;

  private final Supplier<RunStatus> status;
  private final Supplier<RunRecord> records;
  private final LongSupplier nanoTime;
  private final long started;

  private @Nullable RunRecord run;
  private @Nullable ByteString results;
  private long refreshed;
  private long cost;
  private long previousCost;
  private boolean ended;

  /**
   * Server-sent events that bring a page up to date.
   *
   * @param results the same object for as long as they have not changed
   * @param last whether the run has ended
   */
  record Update(ByteString results, ByteString status, boolean last) {}

  Feed(Supplier<RunStatus> status, Supplier<RunRecord> records, LongSupplier nanoTime) {
    this.status = status;
    this.records = records;
    this.nanoTime = nanoTime;
    started = nanoTime.getAsLong();
  }

  LiveStatus status() {
    Summary summary = latest().summary();
    return new LiveStatus(status.get(), summary);
  }

  @Override
  public JsonObject statusJson() {
    return status().toJson();
  }

  @Override
  public byte[] metrics() {
    return Metrics.of(status());
  }

  @Override
  public Update update() {
    RunRecord latest = latest();
    if (results == null) {
      long start = nanoTime.getAsLong();
      List<String> label = List.of(latest.name());
      results = event("results", PageData.of("monitor", List.of(latest), label, Detail.LIVE));
      cost += nanoTime.getAsLong() - start;
    }
    LiveStatus now = new LiveStatus(status.get(), latest.summary());
    return new Update(results, event("status", now.toJson()), ended);
  }

  @Override
  public void end() {
    ended = true;
    run = null;
  }

  private RunRecord latest() {
    long now = nanoTime.getAsLong();
    if (run == null || (!ended && now - refreshed >= pause(now))) {
      run = records.get();
      results = null;
      refreshed = now;
      previousCost = cost;
      cost = nanoTime.getAsLong() - now;
    }
    return run;
  }

  /** It goes by the cheaper of two refreshes, as one can be slow from class loading or the GC. */
  private long pause(long now) {
    long byAge = Math.min(LONGEST_IDLE_PAUSE, (now - started) / AGE_PER_PAUSE);
    long byCost = PAUSE_PER_COST * Math.min(cost, previousCost);
    return Math.max(SHORTEST_PAUSE, Math.max(byAge, byCost));
  }

  /** Compact JSON has no line break, so it is one data line. */
  static ByteString event(String type, JsonObject data) {
    return ByteString.fromString("event: " + type + "\ndata: " + data + "\n\n");
  }
}
