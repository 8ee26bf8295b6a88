package org.sqhd.actors.checkpoint;

/** Where a run's checkpoints go. */
public interface CheckpointSink {
  void save(Checkpoint checkpoint);

  /** The run was not refused, and from now on takes the place of any earlier one. */
  default void confirm() {}

  /** In place of {@link #close}, for a run that was refused. */
  default void abandon() {}

  default void close() {}
}
