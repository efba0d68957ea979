package io.mrcmon.core.requests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RequestBatchTest {
  @Test
  void aBatchThatWasTakenOverSharesNothingWithItsTaker() {
    RequestBatch giver = new RequestBatch("giver", 1);
    giver.add(5, Op.WRITE, 4096, 512, 7, 9);
    giver.label(9, "ibdata1");
    RequestBatch taker = new RequestBatch("taker", 1);
    taker.add(1, Op.READ, 1, 1, 1, 1);
    taker.label(1, "stale");

    taker.takeOver(giver);
    assertThat(giver.size()).isZero();
    giver.add(6, Op.READ, 0, 0, 8, 8);

    assertThat(taker.volume()).isEqualTo("giver");
    assertThat(taker.size()).isOne();
    assertThat(taker.labels()).isEqualTo(Map.of(9L, "ibdata1"));
    assertThat(taker.ops()[0]).isEqualTo(Op.WRITE.code());
    assertThat(
            Stream.of(
                    taker.timesMicros(),
                    taker.offsets(),
                    taker.lengths(),
                    taker.pcs(),
                    taker.files())
                .map(column -> column[0]))
        .containsExactly(5L, 4096L, 512L, 7L, 9L);
  }
}
