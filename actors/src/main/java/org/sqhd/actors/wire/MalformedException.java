package org.sqhd.actors.wire;

import java.io.IOException;

/** Data from a worker or a checkpoint that cannot be what it claims to be. */
public final class MalformedException extends IOException {
  public MalformedException(String message) {
    super(message);
  }
}
