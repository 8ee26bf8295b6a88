package org.sqhd.actors;

import java.nio.file.Path;
import java.util.Optional;

/**
 * Where a coordinator takes workers.
 *
 * @param bind the address to open ({@code --listen})
 * @param advertise the address that workers join, if it differs ({@code --advertise})
 * @param key the cluster key ({@code --key}), which any address but loopback needs
 */
public record Listen(Endpoint bind, Optional<Endpoint> advertise, Optional<Path> key) {}
