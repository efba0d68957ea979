package io.mrcmon.agent.testing;

import io.mrcmon.agent.device.Extent;
import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** The trace buffers of 200 requests to a partition, saved by the guest test's --save-buffers. */
public record Recorded(String kernel) {
  /** Where the partition lay: disk 8:0, and its sectors. */
  public static final Extent PARTITION = new Extent(8 << 20, 97_280, 194_560);

  public byte[] bytes(String file) throws IOException {
    try (InputStream in = Recorded.class.getResourceAsStream("linux-" + kernel + "/" + file)) {
      return in.readAllBytes();
    }
  }

  public String text(String file) throws IOException {
    return new String(bytes(file), StandardCharsets.UTF_8);
  }

  /** What the workload issued, each as {@code read OFFSET LENGTH}. */
  public List<String> requests() throws IOException {
    return text("requests").lines().toList();
  }

  /** A batch's requests in the same form. */
  public static List<String> linesOf(RequestBatch batch) {
    return IntStream.range(0, batch.size())
        .mapToObj(
            i -> Op.ofCode(batch.ops()[i]) + " " + batch.offsets()[i] + " " + batch.lengths()[i])
        .map(line -> line.toLowerCase(Locale.ROOT))
        .toList();
  }
}
