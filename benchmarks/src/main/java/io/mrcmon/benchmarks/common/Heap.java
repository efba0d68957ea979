package io.mrcmon.benchmarks.common;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.lang.ref.Reference;
import javax.management.JMException;
import javax.management.ObjectName;

/** Measures the heap. */
public final class Heap {
  private Heap() {}

  /** {@link #liveBytes}, while an object is certain to be among them. */
  public static long liveBytesWith(Object kept) {
    try {
      return liveBytes();
    } finally {
      Reference.reachabilityFence(kept);
    }
  }

  /** The heap in use after the latest collection. It may hold old garbage, but costs no pause. */
  public static long afterLastCollection() {
    return ManagementFactory.getMemoryPoolMXBeans().stream()
        .filter(pool -> pool.getType() == MemoryType.HEAP && !pool.getName().contains("Eden"))
        .mapToLong(pool -> pool.getUsage().getUsed())
        .sum();
  }

  /** The bytes of all live objects, which the heap's own figure rounds up to whole regions. */
  public static long liveBytes() {
    // The histogram skips its own collection while native code holds an array.
    System.gc();
    try {
      Object histogram =
          ManagementFactory.getPlatformMBeanServer()
              .invoke(
                  new ObjectName("com.sun.management:type=DiagnosticCommand"),
                  "gcClassHistogram",
                  new Object[] {new String[0]},
                  new String[] {String[].class.getName()});
      String text = histogram.toString().strip();
      return Long.parseLong(text.substring(text.lastIndexOf(' ') + 1));
    } catch (JMException e) {
      throw new IllegalStateException("this JVM has no class histogram", e);
    }
  }
}
