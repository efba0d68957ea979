package io.mrcmon.server.follow;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * One topic to follow, and where its messages go.
 *
 * @param compacted whether the topic holds current state, which must be read before serving it
 */
public record FollowedTopic(String topic, boolean compacted, Sink sink) {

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
