package org.sqhd.actors.scan;

import java.nio.file.Path;
import org.sqhd.actors.Run;

/** Keeps a scan's results. It is called on threads that it may block; the work does not wait. */
public interface ScanListener {
  /** The point's results folder. */
  Path folder(int point);

  /** What an earlier process left of a point. One that is finished is not run again. */
  PointStatus earlier(int point);

  /**
   * After each checkpoint of a point that runs here, the last included, while its folder is locked.
   * If it throws, the point fails.
   */
  void saved(int point, Run run);
}
