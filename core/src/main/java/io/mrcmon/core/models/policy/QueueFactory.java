package io.mrcmon.core.models.policy;

import io.mrcmon.core.support.table.Directory;
import io.mrcmon.core.support.table.Queues;
import io.mrcmon.core.support.table.SlideQueues;
import org.jspecify.annotations.Nullable;

/** Makes the queues that a policy is built on. */
final class QueueFactory {
  private final @Nullable Directory directory;
  private final boolean amongOthers;
  private final boolean sliding;

  private QueueFactory(@Nullable Directory directory, boolean amongOthers, boolean sliding) {
    this.directory = directory;
    this.amongOthers = amongOthers;
    this.sliding = sliding;
  }

  /** For a cache that looks up its own blocks. */
  static QueueFactory own(boolean sliding) {
    return new QueueFactory(null, false, sliding);
  }

  /** For a cache whose nodes come from a directory, which other caches may share. */
  static QueueFactory in(Directory directory, boolean amongOthers) {
    return new QueueFactory(directory, amongOthers, false);
  }

  Queues main(int queues) {
    if (directory != null) {
      return new Queues(queues, directory);
    }
    return sliding ? new SlideQueues(queues) : new Queues(queues);
  }

  /**
   * A second, short queue whose blocks may also be in the main ones. It shares the directory only
   * if other caches do: that saves lookups, but costs links for every node.
   */
  Queues side() {
    return amongOthers ? main(1) : own(sliding).main(1);
  }
}
