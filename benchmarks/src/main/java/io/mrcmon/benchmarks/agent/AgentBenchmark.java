package io.mrcmon.benchmarks.agent;

import io.mrcmon.agent.cache.ReadBursts;
import io.mrcmon.agent.device.Extent;
import io.mrcmon.agent.send.Backlog;
import io.mrcmon.agent.send.DeliveryCounter;
import io.mrcmon.agent.trace.Capture;
import io.mrcmon.agent.trace.CpuBuffer;
import io.mrcmon.agent.trace.PageLayout;
import io.mrcmon.benchmarks.common.Flags;
import io.mrcmon.benchmarks.common.MarkdownTable;
import io.mrcmon.core.support.units.Sizes;
import io.mrcmon.formats.config.AgentKeys;
import io.mrcmon.formats.config.Configuration;
import io.mrcmon.formats.text.Printable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.kafka.common.compress.Compression;
import org.apache.kafka.common.record.MemoryRecords;
import org.apache.kafka.common.record.SimpleRecord;

/**
 * Takes recorded trace pages through the agent's whole path, on one thread: decoding, merging,
 * packing, and compressing as Kafka's producer does. It leaves out the system calls.
 */
public final class AgentBenchmark {
  private static final String RECORDED =
      "agent/src/test/resources/io/mrcmon/agent/testing/linux-6.12";
  private static final Extent DISK = Extent.ofDisk(8 << 20);
  private static final int PAGE_BYTES = 4096;
  private static final int EVENTS_IN_ROUND = 200_000;

  /** Longer than the recording, so that each repeat comes after the last. */
  private static final long REPEAT_NANOS = 100_000_000_000L;

  /** One CPU's recorded pages, over and over. */
  private static final class Repeating implements CpuBuffer {
    private final ByteBuffer pages;
    private final long events;
    private final long repeatsInRound;
    private long shiftNanos;

    Repeating(Path folder, int cpu, int cpus) throws IOException {
      String name = "cpu" + cpu % 2;
      pages = ByteBuffer.wrap(Files.readAllBytes(folder.resolve(name + ".pages")));
      events =
          Long.parseLong(Files.readString(folder.resolve(name + ".stats")).split("\\s+", 3)[1]);
      repeatsInRound = EVENTS_IN_ROUND / 100 / cpus;
      shiftNanos = cpu * 1000L;
    }

    @Override
    public State state() {
      return new State(events * repeatsInRound, 0, 0);
    }

    @Override
    public boolean read(ByteBuffer page) {
      page.put(pages.array(), pages.position(), PAGE_BYTES);
      page.putLong(0, page.getLong(0) + shiftNanos);
      if (!pages.position(pages.position() + PAGE_BYTES).hasRemaining()) {
        pages.rewind();
        shiftNanos += REPEAT_NANOS;
      }
      return true;
    }
  }

  private AgentBenchmark() {}

  public static void main(String[] args) throws IOException, InterruptedException {
    Flags flags = new Flags(args, "cpus", "events");
    Path recorded = Path.of(System.getProperty("mrcmon.root", "."), RECORDED);
    PageLayout layout =
        new PageLayout(
            recorded.resolve("header_page"),
            recorded.resolve("header_event"),
            recorded.resolve("format"));
    long events = flags.number("events", 40_000_000);
    System.out.println("Heap: " + Sizes.format(Runtime.getRuntime().maxMemory()));
    measure(recorded, layout, 2, events / 4);
    MarkdownTable.header("CPUs merged", "Million events a second of CPU time");
    for (String cpus : flags.list("cpus", "2,16,128")) {
      double perSecond = measure(recorded, layout, Integer.parseInt(cpus), events);
      MarkdownTable.row(cpus, Printable.decimal(perSecond / 1e6, 1));
    }
  }

  private static double measure(Path recorded, PageLayout layout, int cpus, long events)
      throws IOException, InterruptedException {
    List<CpuBuffer> buffers = new ArrayList<>();
    for (int cpu = 0; cpu < cpus; cpu++) {
      buffers.add(new Repeating(recorded, cpu, cpus));
    }
    Backlog backlog = new Backlog(Configuration.DEFAULTS.get(AgentKeys.SEND_BUFFER));
    backlog.end();
    DeliveryCounter counter = new DeliveryCounter();
    ReadBursts bursts = new ReadBursts();
    Capture capture =
        new Capture(
            "host:volume",
            layout,
            buffers,
            Clock.systemUTC(),
            batch -> {
              bursts.add(batch);
              backlog.offer(batch, counter);
            });
    Duration start = cpuTime();
    while (counter.counts().delivered() < events) {
      capture.drain(DISK, true);
      for (Backlog.Parcel parcel = backlog.take(); parcel != null; parcel = backlog.take()) {
        MemoryRecords records =
            MemoryRecords.withRecords(Compression.lz4().build(), new SimpleRecord(parcel.packed()));
        parcel.settle(records.sizeInBytes() > 0);
      }
    }
    return counter.counts().delivered() * 1e9 / cpuTime().minus(start).toNanos();
  }

  /** Of the whole process, with its collector and compiler. */
  private static Duration cpuTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElseThrow();
  }
}
