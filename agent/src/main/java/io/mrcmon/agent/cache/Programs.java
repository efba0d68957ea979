package io.mrcmon.agent.cache;

import java.io.IOException;

/** Runs {@code dmsetup} and {@code casadm}, whose caches tell their state only through ioctls. */
public interface Programs {
  /** Returns what the program printed. No shell is involved. */
  String run(String program, String... arguments) throws IOException;
}
