package io.mrcmon.formats.trace.parse;

import java.io.IOException;

/** Work that is done at intervals while a live input is read, even if it is silent. */
public interface Tick {
  void run() throws IOException;
}
