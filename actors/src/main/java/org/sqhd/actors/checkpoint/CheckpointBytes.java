package org.sqhd.actors.checkpoint;

import com.google.protobuf.ByteString;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.sqhd.actors.Messages;
import org.sqhd.actors.RunException;

/** A checkpoint on its way to another process, in the format of its file. */
public final class CheckpointBytes {
  private CheckpointBytes() {}

  public static ByteString encode(Checkpoint checkpoint) {
    try (ByteString.Output out = ByteString.newOutput()) {
      CheckpointWriter.write(checkpoint, out);
      return out.toByteString();
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  /** Throws a {@link RunException} if the bytes are no checkpoint. */
  public static Checkpoint decode(ByteString bytes) {
    try {
      return CheckpointReader.read(bytes::newInput, bytes.size(), "A checkpoint that was sent");
    } catch (IOException damaged) {
      throw new RunException.Failure(
          "A checkpoint came damaged: " + Messages.cause(damaged) + ".", damaged);
    }
  }
}
