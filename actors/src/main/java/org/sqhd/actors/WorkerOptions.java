package org.sqhd.actors;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;

/**
 * How to lend this machine to a run.
 *
 * @param coordinator the address that the run advertises ({@code --join})
 * @param key the cluster key ({@code --key}), which any address but loopback needs
 * @param threads at least 1; lowered, with a notice, if they do not fit in the heap
 * @param giveUpAfter how long to go on trying without a coordinator ({@code --give-up-after})
 * @param bind where the coordinator reaches this worker ({@code --listen}); by default a free port
 *     on the interface that leads to the coordinator
 * @param advertise that address as the coordinator sees it, if it differs ({@code --advertise})
 */
public record WorkerOptions(
    Endpoint coordinator,
    Optional<Path> key,
    int threads,
    Duration giveUpAfter,
    Optional<Endpoint> bind,
    Optional<Endpoint> advertise) {

  /** The default of {@code giveUpAfter}. */
  public static final Duration PATIENCE = Duration.ofMinutes(10);
}
