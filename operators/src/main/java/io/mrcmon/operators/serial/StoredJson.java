package io.mrcmon.operators.serial;

import io.mrcmon.core.support.state.StateReader;
import io.mrcmon.core.support.state.StateWriter;

/** Puts a version number before JSON that is kept in Flink's state, and checks it on reading. */
public final class StoredJson {
  private static final int VERSION = 1;

  private StoredJson() {}

  public static byte[] wrap(byte[] json) {
    StateWriter out = new StateWriter();
    out.writeInt(VERSION);
    out.writeBytes(json);
    return out.toByteArray();
  }

  public static byte[] unwrap(byte[] stored) {
    StateReader in = new StateReader(stored);
    in.readVersion("a stored message", VERSION);
    return in.readBytes();
  }
}
