package io.mrcmon.cli.trace;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ReadAheadTest {
  private final RequestBatch batch = new RequestBatch("v", 1);

  @Test
  void everyBatchArrivesInOrderBeforeTheReadersFailure() {
    List<Long> seen = new ArrayList<>();
    ReadAhead.Reader reader =
        consumer -> {
          LongStream.range(0, 1000).forEach(i -> consumer.accept(holding(i)));
          throw new IOException("line 1001");
        };

    assertThatThrownBy(() -> ReadAhead.run(reader, copy -> seen.add(copy.offsets()[0]), () -> {}))
        .hasMessage("line 1001");
    assertThat(seen).isEqualTo(LongStream.range(0, 1000).boxed().toList());
  }

  @Test
  void aFailingConsumerStopsAnEndlessReader() throws InterruptedException {
    CountDownLatch stopped = new CountDownLatch(1);
    ReadAhead.Reader reader =
        consumer -> {
          try {
            LongStream.iterate(0, i -> i + 1).forEach(i -> consumer.accept(holding(i)));
          } finally {
            stopped.countDown();
          }
        };

    assertThatThrownBy(
            () ->
                ReadAhead.run(
                    reader,
                    copy -> {
                      throw new IllegalStateException("full");
                    },
                    () -> {}))
        .hasMessage("full");
    assertThat(stopped.await(50, TimeUnit.SECONDS)).isTrue();
  }

  private RequestBatch holding(long id) {
    batch.clear();
    batch.add(0, Op.READ, id, RequestBatch.ONE_BLOCK);
    return batch;
  }
}
