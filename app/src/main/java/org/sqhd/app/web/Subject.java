package org.sqhd.app.web;

import com.google.gson.JsonObject;

/** What a monitor shows: a run or a scan. Only one thread may call it. */
interface Subject {
  /** The body of {@code /api/status}. */
  JsonObject statusJson();

  /** The body of {@code /metrics}. */
  byte[] metrics();

  Feed.Update update();

  /** The work is over: the next update has its final state, and is the last. */
  void end();
}
