package io.mrcmon.benchmarks.serve;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.mrcmon.cli.kafka.Clients;
import io.mrcmon.cli.kafka.EmbeddedBroker;
import io.mrcmon.cli.output.Table;
import io.mrcmon.core.advice.epoch.EpochTracker;
import io.mrcmon.core.advice.epoch.Tuning;
import io.mrcmon.core.advice.pool.Allocation;
import io.mrcmon.core.models.EpochSample;
import io.mrcmon.core.models.VolumeListener;
import io.mrcmon.core.models.VolumeModel;
import io.mrcmon.core.models.VolumeSettings;
import io.mrcmon.core.models.counterstack.Column;
import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.References;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.KafkaKeys;
import io.mrcmon.formats.config.ModelKeys;
import io.mrcmon.formats.config.ServeKeys;
import io.mrcmon.formats.message.Json;
import io.mrcmon.formats.text.Printable;
import io.mrcmon.server.Monitor;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Fills a real broker with a tuning message for each of many volumes, and times the server's
 * answers. The one argument is the number of volumes, 10,000 by default.
 */
public final class FleetBenchmark {
  private static final int RUNS = 7;
  private static final int POOL_VOLUMES = 100;
  private static final int BLOCK_BYTES = 16 << 10;
  private static final Pattern LINK =
      Pattern.compile("(?:src=\"|href=\"|from \"\\./)([a-z-]+\\.\\w+)\"");
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private FleetBenchmark() {}

  public static void main(String[] args) throws Exception {
    int volumes = args.length > 0 ? Integer.parseInt(args[0]) : 10_000;
    Path folder = Files.createTempDirectory("mrcmon-fleet");
    try (EmbeddedBroker broker = EmbeddedBroker.start(folder)) {
      Configuration config =
          broker.withTopics(Configuration.DEFAULTS).with(ServeKeys.HTTP_PORT, "0");
      publish(config, volumes);
      Table table = new Table("answer", "MB", "median ms", "slowest ms");
      try (Monitor monitor = recovered(config)) {
        URI url = monitor.url();
        time(table, "fleet page, with every file", () -> page(url));
        time(table, "search", () -> get(url.resolve("api/v1/fleet?search=77&sort=name")).length);
        time(table, "scrape, default cap", () -> get(url.resolve("metrics")).length);
      }
      try (Monitor monitor = recovered(config.with(ServeKeys.METRICS_VOLUMES, "" + volumes))) {
        time(table, "scrape, every volume", () -> get(monitor.url().resolve("metrics")).length);
      }
      table.print(System.out);
    } finally {
      try (Stream<Path> files = Files.walk(folder)) {
        for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(file);
        }
      }
    }
  }

  private static void publish(Configuration config, int volumes)
      throws ExecutionException, InterruptedException {
    ObjectNode message = Json.MAPPER.valueToTree(modelledMessage());
    System.out.printf("%d volumes, %d bytes a message%n", volumes, Json.write(message).length);
    SplittableRandom random = new SplittableRandom(1);
    List<Allocation.Share> shares = new ArrayList<>();
    List<Future<?>> sent = new ArrayList<>();
    try (KafkaProducer<byte[], byte[]> producer = Clients.producer(config)) {
      for (int i = 0; i < volumes; i++) {
        String volume = "volume-" + i;
        String pool = "pool-" + i / POOL_VOLUMES;
        message.put("volume", volume).put("references", random.nextLong(1L << 32));
        message.withObjectProperty("settings").put("pool", pool);
        message.withObjectProperty("advice").put("gain", random.nextDouble(0.2));
        sent.add(producer.send(record(config.get(KafkaKeys.TUNING_TOPIC), volume, message)));
        shares.add(new Allocation.Share(volume, 1L << 30, 0.3, 0.4, 0.5, false));
        if (shares.size() == POOL_VOLUMES) {
          Allocation allocation =
              new Allocation(1, pool, null, 100L << 30, 0.3, 0.4, 0.1, 0.5, 0.2, "", shares);
          sent.add(
              producer.send(record(config.get(KafkaKeys.ALLOCATIONS_TOPIC), pool, allocation)));
          shares.clear();
        }
      }
    }
    for (Future<?> send : sent) {
      send.get();
    }
  }

  /** What the default models make of a skewed volume of 100 GiB, so that its size is a real one. */
  private static Tuning modelledMessage() {
    VolumeModel model = new VolumeModel("volume", ModelKeys.options(Configuration.DEFAULTS));
    model.configure(new VolumeSettings(4L << 30, "lru", 0.5, null, 1, 0));
    EpochTracker tracker = new EpochTracker();
    List<Tuning> messages = new ArrayList<>();
    SplittableRandom random = new SplittableRandom(1);
    RequestBatch batch = new RequestBatch("volume", 1 << 18);
    for (int i = 0; i < 1 << 18; i++) {
      long extent = (long) (Math.pow(random.nextDouble(), 3) * (100 << 10));
      batch.add(i * 1000L, Op.READ, extent << 20, 64 * BLOCK_BYTES);
    }
    model.accept(
        batch,
        new References(),
        new VolumeListener() {
          @Override
          public void epoch(EpochSample sample) {
            messages.add(tracker.accept(sample));
          }

          @Override
          public void column(Column column) {}
        });
    return messages.get(messages.size() - 1);
  }

  private static ProducerRecord<byte[], byte[]> record(String topic, String key, Object message) {
    return new ProducerRecord<>(topic, key.getBytes(StandardCharsets.UTF_8), Json.write(message));
  }

  private static Monitor recovered(Configuration config) throws IOException, InterruptedException {
    long heapBefore = heapBytes();
    long start = System.nanoTime();
    Monitor monitor = Monitor.bind(config, System.err);
    monitor.follow(config);
    URI status = monitor.url().resolve("api/v1/status");
    while (!Json.MAPPER.readTree(get(status)).get("ready").asBoolean()) {
      Thread.sleep(20);
    }
    double seconds = (System.nanoTime() - start) / 1e9;
    System.out.printf(
        Locale.ROOT,
        "ready in %.1f s, holding %s volumes in %s%n",
        seconds,
        Json.MAPPER.readTree(get(status.resolve("fleet"))).get("matched"),
        Sizes.format(heapBytes() - heapBefore));
    return monitor;
  }

  private static long heapBytes() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed();
  }

  /** Fetches, one after another, all that a browser needs to show the fleet. */
  private static int page(URI url) throws IOException, InterruptedException {
    Deque<String> wanted =
        new ArrayDeque<>(List.of("", "api/v1/status", "api/v1/fleet", "api/v1/pools"));
    Set<String> seen = new HashSet<>();
    int bytes = 0;
    while (!wanted.isEmpty()) {
      byte[] body = get(url.resolve(wanted.remove()));
      bytes += body.length;
      LINK.matcher(new String(body, StandardCharsets.UTF_8))
          .results()
          .map(link -> link.group(1))
          .filter(seen::add)
          .forEach(wanted::add);
    }
    return bytes;
  }

  /** There is no warm-up: the slowest run is usually the first. */
  private static void time(Table table, String name, Callable<Integer> fetch) throws Exception {
    long[] millis = new long[RUNS];
    int bytes = 0;
    for (int run = 0; run < RUNS; run++) {
      long start = System.nanoTime();
      bytes = fetch.call();
      millis[run] = (System.nanoTime() - start) / 1_000_000;
    }
    Arrays.sort(millis);
    table.add(
        name, Printable.decimal(bytes / 1e6, 2), "" + millis[RUNS / 2], "" + millis[RUNS - 1]);
  }

  private static byte[] get(URI url) throws IOException, InterruptedException {
    HttpResponse<byte[]> response =
        CLIENT.send(HttpRequest.newBuilder(url).build(), HttpResponse.BodyHandlers.ofByteArray());
    if (response.statusCode() != 200) {
      throw new IOException(url + ": status " + response.statusCode());
    }
    return response.body();
  }
}
