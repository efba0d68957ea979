package io.mrcmon.server.follow;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One topic to follow, and where its messages go.
 *
 * @param compacted whether the topic holds current state, which must be read before serving it
 * @param optional whether it may be missing without that being a problem
 */
public record FollowedTopic(String topic, boolean compacted, boolean optional, Sink sink) {

  /** A topic that must exist. */
  public FollowedTopic(String topic, boolean compacted, Sink sink) {
    this(topic, compacted, false, sink);
  }

  /** Takes a topic's messages, in order within each key. */
  public interface Sink {
    /**
     * Takes one message.
     *
     * @param value null for a tombstone
     * @throws IOException if the message is unreadable, which must then change nothing
     */
    void accept(@Nullable String key, byte @Nullable [] value, long publishedMillis)
        throws IOException;
  }
}
