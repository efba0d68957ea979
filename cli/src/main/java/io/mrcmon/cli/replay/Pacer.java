package io.mrcmon.cli.replay;

import io.mrcmon.core.requests.RequestBatch;
import java.io.InterruptedIOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Holds requests back until their time has come, and gathers those that are due by volume. */
final class Pacer implements Consumer<RequestBatch> {
  /** The wall clock. */
  interface Timer {
    long nanos();

    void sleep(long nanos) throws InterruptedException;
  }

  static final Timer SYSTEM =
      new Timer() {
        @Override
        public long nanos() {
          return System.nanoTime();
        }

        @Override
        public void sleep(long nanos) throws InterruptedException {
          TimeUnit.NANOSECONDS.sleep(nanos);
        }
      };

  /**
   * A jump in time longer than this, forward or back, is a wrong timestamp or a new trace, and is
   * not waited for.
   */
  private static final long JUMP_MICROS = TimeUnit.HOURS.toMicros(1);

  /** Requests that are due within this of each other travel together. */
  private static final long SLACK_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

  private static final int WAITING_REQUESTS = 16_384;
  private static final long WAITING_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private final double speed;
  private final Timer timer;
  private final Consumer<RequestBatch> next;
  private final Map<String, RequestBatch> waiting = new LinkedHashMap<>();
  private int waitingRequests;
  private long traceMicros = RequestBatch.NO_TIME;
  private double dueNanos;
  private long startNanos;
  private long flushedNanos;

  Pacer(double speed, Timer timer, Consumer<RequestBatch> next) {
    this.speed = speed;
    this.timer = timer;
    this.next = next;
    flushedNanos = timer.nanos();
  }

  @Override
  public void accept(RequestBatch batch) {
    int from = 0;
    long now = timer.nanos();
    for (int i = 0; i < batch.size(); i++) {
      advance(batch.timesMicros()[i], now);
      if (dueNanos - (double) (now - startNanos) > SLACK_NANOS && hasSeenTimes()) {
        hold(batch, from, i);
        from = i;
        flush();
        now = sleepUntilDue();
      }
    }
    hold(batch, from, batch.size());
    if (waitingRequests >= WAITING_REQUESTS || now - flushedNanos > WAITING_NANOS) {
      flush();
    }
  }

  /** Passes on the requests that are due. */
  void flush() {
    waiting.values().forEach(next);
    waiting.clear();
    waitingRequests = 0;
    flushedNanos = timer.nanos();
  }

  boolean hasSeenTimes() {
    return traceMicros != RequestBatch.NO_TIME;
  }

  private void advance(long timeMicros, long nowNanos) {
    if (timeMicros == RequestBatch.NO_TIME) {
      return;
    }
    double step = (double) timeMicros - (double) traceMicros;
    if (!hasSeenTimes()) {
      startNanos = nowNanos;
      traceMicros = timeMicros;
    } else if (Math.abs(step) > JUMP_MICROS) {
      traceMicros = timeMicros;
    } else if (timeMicros > traceMicros) {
      dueNanos += (double) (timeMicros - traceMicros) * 1000 / speed;
      traceMicros = timeMicros;
    }
  }

  private void hold(RequestBatch batch, int from, int to) {
    if (from < to) {
      waiting
          .computeIfAbsent(batch.volume(), volume -> new RequestBatch(volume, to - from))
          .append(batch, from, to);
      waitingRequests += to - from;
    }
  }

  private long sleepUntilDue() {
    try {
      timer.sleep((long) dueNanos - (timer.nanos() - startNanos));
      return timer.nanos();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UncheckedIOException(new InterruptedIOException("interrupted"));
    }
  }
}
