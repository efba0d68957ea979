package io.mrcmon.agent.trace;

import java.io.IOException;
import java.nio.ByteBuffer;

/** The kernel's trace buffer for one CPU. */
public interface CpuBuffer {
  /**
   * The buffer at one moment.
   *
   * @param waiting the events that can be read
   * @param lost the events that have ever found it full
   * @param nowMicros on the clock of the events
   */
  record State(long waiting, long lost, long nowMicros) {}

  State state() throws IOException;

  /**
   * Takes the next page, and tells whether there was one. The kernel blocks this call if no event
   * is waiting, and Java cannot ask it not to.
   */
  boolean read(ByteBuffer page) throws IOException;
}
