package io.mrcmon.job.sink;

import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.message.HealthMessage;
import io.mrcmon.formats.text.Printable;
import io.mrcmon.job.health.Failures;
import io.mrcmon.job.health.HealthTopic;
import io.mrcmon.operators.flow.OperatorMetrics;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.metrics.Counter;
import org.apache.flink.metrics.MetricGroup;
import org.apache.flink.metrics.ThreadSafeSimpleCounter;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.common.errors.InvalidPidMappingException;

/**
 * The connector's committer, and what follows when Kafka refuses a commit for good. That is usual
 * at a restore, since most restored transactions were committed before the stop.
 */
final class OutputCommitter implements Committer<PendingOutput> {
  private final Configuration config;
  private final String topic;
  private final Committer<KafkaCommittable> connector;
  private final Counter lostMessages;

  /** A check may wait for transactions that this very task has yet to abort. */
  private final ExecutorService checks =
      Executors.newSingleThreadExecutor(task -> new Thread(task, "mrcmon-delivery-check"));

  OutputCommitter(
      Configuration config,
      String topic,
      Committer<KafkaCommittable> connector,
      MetricGroup metrics) {
    this.config = config;
    this.topic = topic;
    this.connector = connector;
    lostMessages =
        OperatorMetrics.of(metrics).counter("lost_messages", new ThreadSafeSimpleCounter());
  }

  @Override
  public void commit(Collection<CommitRequest<PendingOutput>> requests)
      throws IOException, InterruptedException {
    for (CommitRequest<PendingOutput> request : requests) {
      Attempt attempt = new Attempt(request);
      connector.commit(List.of(attempt));
      if (attempt.refused) {
        try {
          followUp(request.getCommittable());
        } catch (ExecutionException e) {
          throw Failures.reported(config, e);
        }
      }
    }
  }

  private void followUp(PendingOutput pending) throws ExecutionException, InterruptedException {
    KafkaCommittable transaction = pending.transaction();
    String id = transaction.getTransactionalId();
    try (Transactions transactions = new Transactions(config, topic)) {
      Optional<TransactionDescription> known = transactions.describe(id);
      // A later checkpoint reused the id and never completed. The writer takes it for the restored
      // one, and at a lower parallelism nothing would use the id again (FLINK-40626).
      transactions.abortIfOurs(id, known);
      checks.execute(() -> report(pending, DeliveryCheck.of(config, pending, known.orElse(null))));
    }
  }

  private void report(PendingOutput pending, DeliveryCheck.Outcome outcome) {
    String id = pending.transaction().getTransactionalId();
    if (outcome == DeliveryCheck.Outcome.LOST) {
      lostMessages.inc(pending.messages());
      HealthTopic.report(
          config,
          HealthMessage.Kind.LOST_OUTPUT,
          id,
          "Output was lost: Kafka aborted %s messages for %s before the job could commit them."
              .formatted(Printable.count(pending.messages()), pending.topic()));
    } else if (outcome == DeliveryCheck.Outcome.UNKNOWN) {
      HealthTopic.report(
          config,
          HealthMessage.Kind.UNCONFIRMED_OUTPUT,
          id,
          "Kafka can no longer tell whether the last messages for %s before the restore were committed."
              .formatted(topic));
    }
  }

  @Override
  public void close() throws Exception {
    checks.shutdownNow();
    connector.close();
  }

  /** Hands a request to the connector, and notes whether Kafka refused it for good. */
  private final class Attempt implements CommitRequest<KafkaCommittable> {
    private final CommitRequest<PendingOutput> request;
    private boolean refused;

    Attempt(CommitRequest<PendingOutput> request) {
      this.request = request;
    }

    @Override
    public void signalFailedWithKnownReason(Throwable failure) {
      refused = true;
      request.signalFailedWithKnownReason(failure);
    }

    /** The connector would restart the job for ever over an id that has expired (FLINK-39072). */
    @Override
    public void signalFailedWithUnknownReason(Throwable failure) {
      if (ExceptionUtils.findThrowable(failure, InvalidPidMappingException.class).isPresent()) {
        signalFailedWithKnownReason(failure);
      } else {
        request.signalFailedWithUnknownReason(Failures.reported(config, new IOException(failure)));
      }
    }

    @Override
    public KafkaCommittable getCommittable() {
      return request.getCommittable().transaction();
    }

    @Override
    public int getNumberOfRetries() {
      return request.getNumberOfRetries();
    }

    @Override
    public void retryLater() {
      request.retryLater();
    }

    @Override
    public void updateAndRetryLater(KafkaCommittable next) {
      PendingOutput old = request.getCommittable();
      request.updateAndRetryLater(
          new PendingOutput(next, old.topic(), old.partition(), old.offset(), old.messages()));
    }

    @Override
    public void signalAlreadyCommitted() {
      request.signalAlreadyCommitted();
    }
  }
}
