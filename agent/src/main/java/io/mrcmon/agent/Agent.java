package io.mrcmon.agent;

import io.mrcmon.agent.device.BlockDevice;
import io.mrcmon.agent.send.Backlog;
import io.mrcmon.agent.send.Cluster;
import io.mrcmon.agent.send.EventSender;
import io.mrcmon.agent.send.Outlet;
import io.mrcmon.agent.send.Recording;
import io.mrcmon.agent.trace.TraceFs;
import io.mrcmon.agent.trace.TraceInstance;
import io.mrcmon.formats.config.AgentKeys;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.config.HistoryKeys;
import io.mrcmon.formats.config.KafkaKeys;
import io.mrcmon.formats.message.AgentReport;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/**
 * Captures devices until its time is up or its thread is interrupted. One thread empties the
 * kernel's buffers, one delivers, and the caller's watches the caches. None waits for another.
 */
public final class Agent implements Closeable {
  private static final Duration ROUND = Duration.ofSeconds(10);
  private static final Duration CALM_PAUSE = Duration.ofMillis(100);
  private static final Duration HASTY_PAUSE = Duration.ofMillis(10);

  /** How long a stop waits for the kernel's buffers, and then for Kafka. */
  private static final Duration STOP_PATIENCE = Duration.ofSeconds(20);

  /** A file is always finished, unless a second signal ends the process. */
  private static final Duration FILE_PATIENCE = Duration.ofDays(1);

  private interface Round {
    void run(boolean last) throws InterruptedException;
  }

  private final Configuration config;
  private final Consumer<String> log;
  private final Backlog backlog;
  private final List<TraceInstance> instances = new ArrayList<>();
  private final List<TracedVolume> volumes = new ArrayList<>();
  private final List<VolumeWatch> watches = new ArrayList<>();
  private final CountDownLatch stopping = new CountDownLatch(1);

  private Agent(Configuration config, Consumer<String> log) {
    this.config = config;
    this.log = log;
    backlog = new Backlog(config.get(AgentKeys.SEND_BUFFER));
  }

  /** Checks the devices and the right to trace them, and sets up their buffers. */
  public static Agent open(Configuration config, List<String> paths, Consumer<String> log)
      throws IOException {
    Host host = Host.of(config);
    Map<String, BlockDevice> devices = new LinkedHashMap<>();
    for (String path : paths) {
      BlockDevice device = host.devices().at(path);
      BlockDevice twin = devices.put(host.volumeOf(device), device);
      if (twin != null && !twin.equals(device)) {
        throw new IOException(
            "%s and %s have the same id; if they are paths to one disk, capture its multipath device"
                .formatted(twin.path(), device.path()));
      }
    }
    TraceFs tracing = TraceFs.find(host.root());
    tracing.removeAbandoned().forEach(name -> log.accept("removed the abandoned instance " + name));
    Agent agent = new Agent(config, log);
    try {
      for (BlockDevice device : devices.values()) {
        agent.add(host, device, tracing, config.get(AgentKeys.KERNEL_BUFFER) / devices.size());
      }
      return agent;
    } catch (IOException e) {
      agent.close();
      throw e;
    }
  }

  /** Captures to a file. */
  public void record(Recording recording) throws IOException {
    run(
        recording,
        FILE_PATIENCE,
        last -> {
          watches.forEach(watch -> watch.inspect(last));
          watches.forEach(watch -> watch.report(List.of()));
        });
  }

  /** Captures to Kafka. It waits for a broker that is away, even at the start. */
  public void send(Cluster cluster) throws IOException {
    EventSender events = new EventSender(cluster, config.get(KafkaKeys.INPUT_TOPIC), log);
    try (KafkaReporter reporter = new KafkaReporter(config, cluster, events, watches, log)) {
      run(events, STOP_PATIENCE, reporter::round);
      reporter.requireConnected();
    }
  }

  /** Each volume's counts and cache, as last seen. */
  public List<AgentReport> reports() {
    return watches.stream().map(watch -> watch.report(List.of())).toList();
  }

  @Override
  public void close() throws IOException {
    for (TraceInstance instance : instances) {
      instance.close();
    }
  }

  private void add(Host host, BlockDevice device, TraceFs tracing, long bufferBytes)
      throws IOException {
    // Two agents must not send one device's requests, but any number may record them.
    String suffix =
        config.has(HistoryKeys.OUT) ? "-recording-" + ProcessHandle.current().pid() : "";
    TraceInstance instance = tracing.create(device.kernelName() + suffix, bufferBytes);
    instances.add(instance);
    TracedVolume volume =
        new TracedVolume(host.volumeOf(device), device.extent(), instance, backlog);
    volumes.add(volume);
    Duration applyInterval =
        config.get(AgentKeys.APPLY)
            ? Duration.of(config.get(AgentKeys.APPLY_INTERVAL), ChronoUnit.MICROS)
            : null;
    watches.add(new VolumeWatch(volume, device, host, applyInterval, log));
  }

  private void run(Outlet outlet, Duration patience, Round round) throws IOException {
    for (TracedVolume volume : volumes) {
      volume.start();
    }
    Worker capture = new Worker("mrcmon-capture", this::capture, stopping);
    Worker delivery = new Worker("mrcmon-delivery", () -> outlet.carry(backlog), stopping);
    watches.forEach(watch -> log.accept("capturing " + watch.path() + " as " + watch.volume()));
    try {
      do {
        round.run(false);
      } while (!stopping.await(ROUND.toMillis(), TimeUnit.MILLISECONDS));
    } catch (InterruptedException e) {
      log.accept("stopping");
    } finally {
      stopping.countDown();
      capture.finish(STOP_PATIENCE);
      backlog.end();
      delivery.finish(patience);
      volumes.forEach(volume -> volume.counter.giveUp());
      runLast(round);
    }
    capture.rethrow();
    delivery.rethrow();
  }

  /** The last round undoes an unjudged change, so it starts again if a signal cuts into it. */
  private static void runLast(Round round) {
    Thread.interrupted();
    try {
      round.run(true);
    } catch (InterruptedException e) {
      runLast(round);
    }
  }

  private void capture() throws IOException, InterruptedException {
    long startNanos = System.nanoTime();
    long limitMicros = config.find(AgentKeys.FOR).orElse(Long.MAX_VALUE);
    boolean hasty;
    do {
      hasty = false;
      for (TracedVolume volume : volumes) {
        hasty |= volume.drain();
      }
    } while ((System.nanoTime() - startNanos) / 1000 < limitMicros
        && !stopping.await((hasty ? HASTY_PAUSE : CALM_PAUSE).toMillis(), TimeUnit.MILLISECONDS));
    for (TracedVolume volume : volumes) {
      volume.stop();
    }
  }
}
