package io.mrcmon.agent.send;

import java.io.IOException;

/** Where captured requests go. */
public interface Outlet {
  /** Delivers batches until the backlog ends. A failure stops the agent. */
  void carry(Backlog backlog) throws IOException, InterruptedException;
}
