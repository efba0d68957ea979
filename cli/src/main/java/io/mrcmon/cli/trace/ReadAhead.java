package io.mrcmon.cli.trace;

import io.mrcmon.core.requests.RequestBatch;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Runs a reader on a thread of its own, a bounded number of batches ahead of its consumer. */
final class ReadAhead {
  /** Something that hands batches to a consumer, which may empty them. */
  interface Reader {
    void read(Consumer<RequestBatch> consumer) throws IOException;
  }

  private static final int BATCHES = 32;
  private static final int IDLE_MILLIS = 50;

  /**
   * A batch of this size hands over its arrays. A smaller one is copied, so that its volume does
   * not get large arrays in exchange.
   */
  private static final int LARGE = 4096;

  /** Marks the end of the input in the queue. */
  private final RequestBatch end = new RequestBatch("", 0);

  private final BlockingQueue<RequestBatch> full = new ArrayBlockingQueue<>(BATCHES + 1);
  private final BlockingQueue<RequestBatch> free = new ArrayBlockingQueue<>(BATCHES);
  private final Deque<RequestBatch> spare = new ArrayDeque<>();
  private final List<RequestBatch> used = new ArrayList<>();

  private ReadAhead() {
    for (int i = 0; i < BATCHES; i++) {
      spare.add(new RequestBatch("", 0));
    }
  }

  /** Returns when the consumer has had every batch. A failure on either side stops both. */
  static void run(Reader reader, Consumer<RequestBatch> consumer, Runnable idle)
      throws IOException {
    new ReadAhead().transfer(reader, consumer, idle);
  }

  private void transfer(Reader reader, Consumer<RequestBatch> consumer, Runnable idle)
      throws IOException {
    FutureTask<Boolean> reading =
        new FutureTask<>(
            () -> {
              try {
                reader.read(this::put);
                return true;
              } finally {
                full.add(end);
              }
            });
    Thread thread = new Thread(reading, "trace-reader");
    thread.setDaemon(true);
    thread.start();
    try {
      for (RequestBatch batch = take(idle); !end.equals(batch); batch = take(idle)) {
        consumer.accept(batch);
        used.add(batch);
      }
      reading.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw (IOException) Objects.requireNonNull(e.getCause());
    } finally {
      thread.interrupt();
    }
  }

  /** Batches go back several at a time, since waking the reader costs as much as filling one. */
  private RequestBatch take(Runnable idle) throws InterruptedException {
    if (used.size() >= BATCHES / 2) {
      free.addAll(used);
      used.clear();
    }
    RequestBatch batch = full.poll(IDLE_MILLIS, TimeUnit.MILLISECONDS);
    if (batch != null) {
      return batch;
    }
    idle.run();
    return full.take();
  }

  private void put(RequestBatch batch) {
    try {
      RequestBatch copy = spare.isEmpty() ? free.take() : spare.remove();
      if (batch.size() >= LARGE) {
        copy.takeOver(batch);
      } else {
        copy.reset(batch.volume());
        copy.append(batch, 0, batch.size());
      }
      full.add(copy);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("the consumer has stopped");
    }
  }
}
