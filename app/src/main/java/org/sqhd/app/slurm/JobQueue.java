package org.sqhd.app.slurm;

import java.io.IOException;
import java.util.Map;

/** Where one run's worker jobs go. */
interface JobQueue {
  /** Submits one more, and returns its number. */
  String submit() throws IOException;

  /** The states of the jobs that Slurm remembers, such as {@code PENDING}, by their numbers. */
  Map<String, String> states() throws IOException;

  /** The last line of a job's log; empty if there is none. */
  String lastWords(String job);
}
