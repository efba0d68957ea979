package io.mrcmon.agent.trace;

import io.mrcmon.agent.device.Extent;
import io.mrcmon.agent.device.KernelFiles;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/**
 * A set of trace buffers for one device. The kernel counts lost events by buffer, so with a set for
 * each device the counts are exact, and a busy device cannot crowd out another.
 */
public final class TraceInstance implements Closeable {
  private static final long MIN_CPU_KIB = 8;

  /** Over 100,000 events, which is more than one CPU submits between two rounds. */
  private static final long MAX_CPU_KIB = 8 << 10;

  /**
   * An instance inherits these from the host's own settings, and each adds work to the kernel. So
   * does record-tgid, but a write to that one acts on the events of every instance.
   */
  private static final List<String> COSTLY_OPTIONS = List.of("stacktrace", "userstacktrace");

  private final Path folder;
  private final Deque<Closeable> opened = new ArrayDeque<>();
  private final List<CpuBuffer> buffers = new ArrayList<>();
  private long cpuKib;

  private TraceInstance(Path folder) {
    this.folder = folder;
  }

  static TraceInstance create(Path folder, long bufferBytes) throws IOException {
    TraceInstance instance = new TraceInstance(Files.createDirectories(folder));
    try {
      instance.claim();
      instance.prepare(bufferBytes);
      return instance;
    } catch (IOException e) {
      instance.close();
      throw e;
    }
  }

  public PageLayout layout() throws IOException {
    return new PageLayout(folder);
  }

  public List<CpuBuffer> buffers() {
    return buffers;
  }

  public long bytesPerCpu() {
    return cpuKib << 10;
  }

  /** Traces the requests of this extent, in place of any other. */
  public void follow(Extent extent) throws IOException {
    // A flush has no sectors, and is for the whole disk.
    set(
        PageLayout.EVENT + "/filter",
        "dev == %s && (nr_sector == 0 || (sector >= %s && sector < %s))"
            .formatted(extent.disk(), extent.firstSector(), extent.endSector()));
    set(PageLayout.EVENT + "/enable", "1");
    set("tracing_on", "1");
  }

  /** Stops tracing. What the buffers hold can still be read. */
  public void stop() throws IOException {
    set("tracing_on", "0");
  }

  /** Removes the instance, unless another process has one of its files open. */
  @Override
  public void close() throws IOException {
    while (!opened.isEmpty()) {
      opened.pop().close();
    }
    TraceFs.remove(folder);
  }

  /** The kernel drops the lock when its process ends, however that happens. */
  private void claim() throws IOException {
    if (open("trace_marker").tryLock() == null) {
      throw new IOException("another agent is sending this device's requests, through " + folder);
    }
  }

  private void prepare(long bufferBytes) throws IOException {
    set("tracing_on", "0");
    // With these two, the kernel stops tracing and frees the buffers even after a kill -9.
    set("options/disable_on_free", "1");
    open("free_buffer");
    // A full buffer then drops new events, so an event that was counted as waiting stays readable.
    set("options/overwrite", "0");
    for (String option : COSTLY_OPTIONS) {
      if (Files.exists(folder.resolve("options/" + option))) {
        set("options/" + option, "0");
      }
    }
    // The default clock may differ between CPUs.
    set("trace_clock", "mono");
    List<Path> cpus = KernelFiles.list(folder.resolve("per_cpu"), "cpu\\d+");
    if (cpus.isEmpty()) {
      throw new IOException(folder + " has no buffers");
    }
    cpuKib = Math.max(MIN_CPU_KIB, Math.min(MAX_CPU_KIB, (bufferBytes >> 10) / cpus.size()));
    set("buffer_size_kb", Long.toString(cpuKib));
    for (Path cpu : cpus) {
      CpuFiles files = new CpuFiles(cpu);
      opened.push(files);
      buffers.add(files);
    }
  }

  private FileChannel open(String file) throws IOException {
    FileChannel channel = FileChannel.open(folder.resolve(file), StandardOpenOption.WRITE);
    opened.push(channel);
    return channel;
  }

  private void set(String file, String value) throws IOException {
    KernelFiles.write(folder.resolve(file), value);
  }
}
