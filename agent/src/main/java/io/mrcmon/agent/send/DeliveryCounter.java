package io.mrcmon.agent.send;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** What became of one volume's requests. Any thread may use it. */
public final class DeliveryCounter {
  private long captured;
  private long delivered;
  private long droppedByKernel;
  private long droppedUnsent;
  private @Nullable Instant lastDrop;

  /**
   * The counts at one moment. A captured request is delivered, dropped unsent, or still on its way.
   *
   * @param lastDrop null if nothing was dropped
   */
  public record Counts(
      long captured,
      long delivered,
      long droppedByKernel,
      long droppedUnsent,
      @Nullable Instant lastDrop) {}

  public synchronized Counts counts() {
    return new Counts(captured, delivered, droppedByKernel, droppedUnsent, lastDrop);
  }

  /** Takes the kernel's count so far. */
  public synchronized void kernelHasDropped(long total) {
    if (total > droppedByKernel) {
      droppedByKernel = total;
      lastDrop = Instant.now();
    }
  }

  /** Counts those still on their way as dropped. Call it once nothing more can be delivered. */
  public synchronized void giveUp() {
    addDropped(captured - delivered - droppedUnsent);
  }

  synchronized void addCaptured(long requests) {
    captured += requests;
  }

  synchronized void addDelivered(long requests) {
    delivered += requests;
  }

  synchronized void addDropped(long requests) {
    if (requests > 0) {
      droppedUnsent += requests;
      lastDrop = Instant.now();
    }
  }
}
