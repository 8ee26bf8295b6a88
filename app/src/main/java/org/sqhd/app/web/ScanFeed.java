package org.sqhd.app.web;

import akka.util.ByteString;
import com.google.gson.JsonObject;
import java.util.function.Supplier;
import org.sqhd.app.results.ScanRecord;

/** The monitor's view of a scan. It refreshes the results for at most 2% of the time. */
final class ScanFeed implements Subject {
  private static final long SHORTEST_PAUSE = 900_000_000L;
  private static final int PAUSE_PER_COST = 50;

  private final Supplier<ScanRecord> status;
  private final Supplier<ScanPage.View> views;
  private ByteString results = ByteString.emptyByteString();
  private long due = System.nanoTime();
  private long previousCost;
  private boolean ended;

  ScanFeed(Supplier<ScanRecord> status, Supplier<ScanPage.View> views) {
    this.status = status;
    this.views = views;
  }

  @Override
  public JsonObject statusJson() {
    ScanRecord now = status.get();
    JsonObject json = now.toJson();
    LiveStatus.addActivity(json, now.status());
    return json;
  }

  @Override
  public byte[] metrics() {
    return Metrics.of(status.get());
  }

  @Override
  public Feed.Update update() {
    long start = System.nanoTime();
    if (start - due >= 0) {
      results = Feed.event("results", ScanPage.data("monitor", views.get()));
      long cost = System.nanoTime() - start;
      // The cheaper of two, as one can be slow from class loading or the GC.
      due = start + Math.max(SHORTEST_PAUSE, PAUSE_PER_COST * Math.min(cost, previousCost));
      previousCost = cost;
    }
    return new Feed.Update(results, Feed.event("status", statusJson()), ended);
  }

  @Override
  public void end() {
    ended = true;
    due = System.nanoTime();
  }
}
