package io.mrcmon.agent;

import io.mrcmon.agent.cache.ReadBursts;
import io.mrcmon.agent.device.Extent;
import io.mrcmon.agent.send.Backlog;
import io.mrcmon.agent.send.DeliveryCounter;
import io.mrcmon.agent.trace.Capture;
import io.mrcmon.agent.trace.TraceInstance;
import java.io.IOException;
import java.time.Clock;

/** One device's capture. A single thread starts and drains it; others may read its counts. */
final class TracedVolume {
  final String name;
  final DeliveryCounter counter = new DeliveryCounter();
  final ReadBursts bursts = new ReadBursts();

  private final TraceInstance instance;
  private final Capture capture;
  private volatile Extent wanted;
  private Extent traced;

  TracedVolume(String name, Extent extent, TraceInstance instance, Backlog backlog)
      throws IOException {
    this.name = name;
    this.instance = instance;
    wanted = extent;
    traced = extent;
    capture =
        new Capture(
            name,
            instance.layout(),
            instance.buffers(),
            Clock.systemUTC(),
            batch -> {
              bursts.add(batch);
              backlog.offer(batch, counter);
            });
  }

  void start() throws IOException {
    instance.follow(traced);
  }

  /** Has the next round follow a device that has moved. Any thread may call it. */
  void moveTo(Extent extent) {
    wanted = extent;
  }

  /** Empties the kernel's buffers, and tells whether they fill fast enough to need haste. */
  boolean drain() throws IOException {
    Extent next = wanted;
    boolean moved = !next.equals(traced);
    capture.drain(traced, moved);
    counter.kernelHasDropped(capture.lost());
    if (moved) {
      instance.follow(next);
      traced = next;
    }
    return capture.fullestBytes() > instance.bytesPerCpu() / 64;
  }

  void stop() throws IOException {
    instance.stop();
    capture.drain(traced, true);
    counter.kernelHasDropped(capture.lost());
  }
}
