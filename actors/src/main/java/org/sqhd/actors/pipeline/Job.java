package org.sqhd.actors.pipeline;

import akka.actor.ActorSystem;
import java.util.List;
import org.sqhd.actors.ConvergencePoint;
import org.sqhd.actors.RunStatus;
import org.sqhd.actors.ledger.Standing;
import org.sqhd.actors.ledger.Tally;

/** The work of a run. It stops when its {@link Sitting} ends, and ends it when it is done. */
public sealed interface Job permits BatchedJob, SequentialJob {
  void start(ActorSystem system);

  /** Cheap, and never waits. */
  Standing standing();

  /** The recent progress a second. */
  double pace();

  List<RunStatus.Worker> workers();

  List<ConvergencePoint> history();

  /** What results are made from. */
  Standing.WithSamples samples();

  /** What a checkpoint holds. It waits for the piece of work that is being counted. */
  Tally tally();

  /** After the sitting's end: waits for work that was being counted, and gives the last word. */
  Standing settle();

  /** Where a resumed run goes on, in words for the user. */
  String resumption();
}
