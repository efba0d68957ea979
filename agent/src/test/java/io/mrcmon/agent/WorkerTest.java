package io.mrcmon.agent;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;

class WorkerTest {
  @Test
  void anInterruptDoesNotEndTheWaitForTheWork() {
    Thread caller = Thread.currentThread();
    CountDownLatch ended = new CountDownLatch(1);
    Worker.Work interruptOnceAwaited =
        () -> {
          while (caller.getState() != Thread.State.TIMED_WAITING) {
            Thread.sleep(1);
          }
          caller.interrupt();
          while (caller.isInterrupted() || caller.getState() != Thread.State.TIMED_WAITING) {
            Thread.sleep(1);
          }
        };

    new Worker("work", interruptOnceAwaited, ended).finish(Duration.ofMinutes(1));

    assertThat(ended.getCount()).isZero();
    assertThat(Thread.interrupted()).isFalse();
  }
}
