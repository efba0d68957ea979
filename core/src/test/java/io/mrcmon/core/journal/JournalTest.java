package io.mrcmon.core.journal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JournalTest {
  private static final long[] EDGES = {
    0, 1, -1, 511, 4096, 1L << 40, Long.MAX_VALUE, Long.MIN_VALUE
  };

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void everyEntryComesBackInOrderWithItsOwnLabels(long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Recorder written = new Recorder();
    List<byte[]> parts = new ArrayList<>();
    for (int part = 0; part < 20; part++) {
      JournalWriter writer = new JournalWriter();
      for (int entry = random.nextInt(10); entry > 0; entry--) {
        switch (random.nextInt(8)) {
          case 0 -> {
            writer.options("é" + entry);
            written.options("é" + entry);
          }
          case 1 -> {
            var settings = new VolumeSettings(1L << entry, "arc", 0.1, "p", 2, 3, "hdd", null);
            writer.settings(settings);
            written.settings(settings);
          }
          default -> {
            RequestBatch batch = anyBatch(random);
            writer.requests(batch);
            written.requests(batch);
          }
        }
      }
      parts.add(writer.toByteArray());
    }
    Recorder read = new Recorder();

    new JournalReader().read("v", parts, read);

    assertThat(read.entries).hasSizeGreaterThan(5000).isEqualTo(written.entries);
  }

  @Test
  void aScatteredRequestTakesUnderEightBytesAndASequentialOneUnderFive() {
    SplittableRandom random = new SplittableRandom(1);
    RequestBatch scattered = new RequestBatch("v", 0);
    RequestBatch sequential = new RequestBatch("v", 0);
    for (long i = 0; i < 1000; i++) {
      scattered.add(1_000_000 * i, Op.READ, random.nextLong(1 << 20) << 12, 4096);
      sequential.add(1000 * i, Op.WRITE, i << 16, 1 << 16);
    }

    assertThat(packed(scattered)).hasSizeLessThan(8000);
    assertThat(packed(sequential)).hasSizeLessThan(5000);
  }

  @Test
  void aNewerOrCutJournalIsRefused() {
    RequestBatch batch = new RequestBatch("v", 0);
    batch.add(1L << 50, Op.READ, 0, 4096);
    byte[] whole = packed(batch);
    byte[] newer = whole.clone();
    newer[0] += 2;

    assertThatThrownBy(() -> new JournalReader().read("v", List.of(newer), new Recorder()))
        .hasMessageContaining("the journal of a volume has format version 2");
    assertThatThrownBy(
            () -> new JournalReader().read("v", List.of(Arrays.copyOf(whole, 5)), new Recorder()))
        .hasMessageContaining("damaged");
  }

  private static byte[] packed(RequestBatch batch) {
    JournalWriter writer = new JournalWriter();
    writer.requests(batch);
    return writer.toByteArray();
  }

  private static RequestBatch anyBatch(SplittableRandom random) {
    RequestBatch batch = new RequestBatch("v", 0);
    boolean contexts = random.nextBoolean();
    for (int left = random.nextInt(20) == 0 ? 5000 : random.nextInt(50); left > 0; left--) {
      batch.add(
          any(random),
          Op.ofCode(random.nextInt(4)),
          any(random),
          any(random),
          contexts ? any(random) : 0,
          contexts ? any(random) : 0);
    }
    if (contexts && random.nextBoolean()) {
      batch.label(any(random), "label " + random.nextInt(2));
    }
    return batch;
  }

  private static long any(SplittableRandom random) {
    return random.nextBoolean()
        ? EDGES[random.nextInt(EDGES.length)]
        : random.nextLong() << random.nextInt(64);
  }

  private static final class Recorder implements JournalReader.Visitor {
    private final List<Object> entries = new ArrayList<>();

    @Override
    public void options(String text) {
      entries.add(text);
    }

    @Override
    public void settings(VolumeSettings settings) {
      entries.add(settings);
    }

    @Override
    public void requests(RequestBatch batch) {
      for (int i = 0; i < batch.size(); i++) {
        entries.add(
            List.of(
                batch.timesMicros()[i],
                batch.ops()[i],
                batch.offsets()[i],
                batch.lengths()[i],
                batch.hasContexts() ? batch.pcs()[i] : 0,
                batch.hasContexts() ? batch.files()[i] : 0,
                Map.copyOf(batch.labels())));
      }
    }
  }
}
