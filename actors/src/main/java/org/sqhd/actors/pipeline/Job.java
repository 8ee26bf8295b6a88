package org.sqhd.actors.pipeline;

import akka.actor.ActorSystem;
import java.util.List;
import org.sqhd.actors.ConvergencePoint;
import org.sqhd.actors.RunStatus;
import org.sqhd.actors.ledger.SavedWork;
import org.sqhd.actors.ledger.WorkDone;

/** The work of a run. It stops when its {@link RunControl} ends, and ends it when it is done. */
public sealed interface Job permits BatchedJob, SequentialJob {
  void start(ActorSystem system);

  /** Cheap, and never waits. */
  WorkDone workDone();

  /** The recent progress a second. */
  double pace();

  List<RunStatus.Worker> workers();

  List<ConvergencePoint> history();

  /** What results are made from. */
  WorkDone.WithSamples samples();

  /** What a checkpoint holds. It waits for the piece of work that is being counted. */
  SavedWork savedWork();

  /** After the run's end: waits for work that was being counted, and gives the last word. */
  WorkDone settle();

  /** Where a resumed run goes on, in words for the user. */
  String resumption();
}
