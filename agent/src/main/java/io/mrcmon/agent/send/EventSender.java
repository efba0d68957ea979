package io.mrcmon.agent.send;

import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;

/**
 * Sends batches to the input topic. A batch never times out, since nobody could then tell whether
 * Kafka had stored it. In an outage the backlog fills instead, and its count of drops is exact.
 */
public final class EventSender implements Outlet {
  private static final Duration PAUSE_AFTER_REFUSAL = Duration.ofSeconds(5);
  private static final Map<String, String> PROPERTIES =
      Map.of(
          "buffer.memory", Integer.toString(4 << 20),
          "batch.size", Integer.toString(64 << 10),
          "linger.ms", "100",
          "max.block.ms", Long.toString(Duration.ofDays(3650).toMillis()),
          "delivery.timeout.ms", Integer.toString(Integer.MAX_VALUE));

  private final Cluster cluster;
  private final String topic;
  private final Consumer<String> log;
  private final CountDownLatch ready = new CountDownLatch(1);
  private final AtomicReference<@Nullable Exception> refusal = new AtomicReference<>();

  public EventSender(Cluster cluster, String topic, Consumer<String> log) {
    this.cluster = cluster;
    this.topic = topic;
    this.log = log;
  }

  /** Lets batches go, which until now have waited for the topics and the volumes' settings. */
  public void open() {
    ready.countDown();
  }

  @Override
  public void carry(Backlog backlog) throws InterruptedException {
    ready.await();
    String said = "";
    // Some refusals leave a producer unusable, so each is followed by a new one.
    for (Exception failure = send(backlog); failure != null; failure = send(backlog)) {
      String problem = "cannot send to " + topic + ": " + cluster.explain(failure);
      if (!problem.equals(said)) {
        log.accept(problem + "; retrying");
        said = problem;
      }
      Thread.sleep(PAUSE_AFTER_REFUSAL.toMillis());
    }
  }

  /** Sends through one producer. Returns why it had to stop, or null at the backlog's end. */
  private @Nullable Exception send(Backlog backlog) throws InterruptedException {
    Producer<byte[], byte[]> producer = null;
    try {
      producer = cluster.producer(PROPERTIES);
      refusal.set(null);
      Backlog.Parcel parcel;
      while (refusal.get() == null && (parcel = backlog.take()) != null) {
        send(producer, parcel);
      }
      producer.flush();
      return refusal.get();
    } catch (InterruptException e) {
      throw new InterruptedException();
    } catch (KafkaException e) {
      return e;
    } finally {
      if (producer != null) {
        Thread.interrupted();
        // A timeout above zero makes it wait until every callback has run.
        producer.close(Duration.ofMillis(1));
      }
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
  private void send(Producer<byte[], byte[]> producer, Backlog.Parcel parcel) {
    byte[] key = parcel.volume.getBytes(StandardCharsets.UTF_8);
    try {
      producer.send(
          new ProducerRecord<>(topic, key, parcel.packed()),
          (stored, failure) -> {
            parcel.settle(failure == null);
            refusal.compareAndSet(null, failure);
          });
    } catch (KafkaException e) {
      parcel.settle(false);
      throw e;
    }
  }
}
