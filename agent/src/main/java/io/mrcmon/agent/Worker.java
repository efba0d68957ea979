package io.mrcmon.agent;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One of the agent's threads. Its end, by whatever cause, is the signal for the others to stop. */
final class Worker {
  interface Work {
    void run() throws IOException, InterruptedException;
  }

  private final Thread thread;
  private volatile @Nullable Throwable failure;
  private volatile boolean cutShort;

  Worker(String name, Work work, CountDownLatch ended) {
    thread = new Thread(() -> run(work, ended), name);
    thread.setDaemon(true);
    thread.setUncaughtExceptionHandler((dead, cause) -> failure = cause);
    thread.start();
  }

  /**
   * Waits for the work to end, and interrupts it if that takes too long. An interrupt of the caller
   * is dropped, since the stop that it asks for is under way.
   */
  void finish(Duration patience) {
    join(patience);
    if (thread.isAlive()) {
      cutShort = true;
      thread.interrupt();
      join(patience);
    }
  }

  /** Fails as the work did, unless that came of the interrupt. */
  void rethrow() throws IOException {
    Throwable cause = failure;
    if (cause != null && !cutShort) {
      throw cause instanceof IOException known
          ? known
          : new IOException(thread.getName() + " failed: " + cause, cause);
    }
  }

  private void join(Duration patience) {
    long startNanos = System.nanoTime();
    try {
      TimeUnit.NANOSECONDS.timedJoin(thread, patience.toNanos());
    } catch (InterruptedException e) {
      join(patience.minusNanos(System.nanoTime() - startNanos));
    }
  }

  private void run(Work work, CountDownLatch ended) {
    try {
      work.run();
    } catch (IOException | InterruptedException e) {
      failure = e;
    } finally {
      ended.countDown();
    }
  }
}
