package org.sqhd.actors.cluster;

import akka.stream.javadsl.Source;
import org.sqhd.protocol.Report;
import org.sqhd.protocol.ScanOrder;

/** A worker's part in a scan, for as long as one link lasts. */
public interface ScanService {
  /** To be run once, before any order. */
  Source<Report, ?> reports();

  /** Never waits. */
  void obey(ScanOrder order);

  /** Abandons all work, and returns how many trajectories were delivered. */
  long stop();
}
