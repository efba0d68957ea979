package io.mrcmon.formats.trace;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads each trace in a tar archive, in the archive's order. Nothing is written to disk. */
final class ArchiveReading {

  /** The files of blktrace's CPUs must be read side by side, so they are held in memory. */
  private static final int HELD_BYTES = 256 << 20;

  /** What each held file costs besides its content, once it is open. */
  private static final int WINDOW_BYTES = 256 << 10;

  private static final Pattern HIDDEN = Pattern.compile("(?:^|/)\\.[^./]");

  /** Reads one trace, or an archive, from files that are not yet unpacked. */
  interface Reader {
    void read(TraceFiles trace, List<OpenFile> files) throws IOException;
  }

  private final OpenFile archive;
  private final String name;
  private final Set<String> volumes;
  private final TraceListener listener;
  private final Reader reader;
  private final Map<String, List<OpenFile>> held = new LinkedHashMap<>();
  private long heldBytes;
  private boolean anyTrace;
  private @Nullable IOException firstUnknown;

  /**
   * @param volumes the names that other files have given their volumes; those of members are added
   */
  ArchiveReading(OpenFile archive, Set<String> volumes, TraceListener listener, Reader reader) {
    this.archive = archive;
    this.volumes = volumes;
    this.listener = listener;
    this.reader = reader;
    name = archive.source().name();
  }

  void read() throws IOException {
    TarArchive tar = new TarArchive(archive);
    for (String path = tar.next(); path != null; path = tar.next()) {
      readMember(path.startsWith("./") ? path.substring(2) : path, archive.unpacked(tar.content()));
    }
    for (List<OpenFile> files : held.values()) {
      String first = files.get(0).source().name();
      String more = files.size() > 1 ? " and " + (files.size() - 1) + " more" : "";
      reader.read(new TraceFiles(first + more, first, List.of()), files);
    }
    if (tar.isCutShort()) {
      listener.message(name + ": the tar archive is cut short; what came before was read");
    }
    if (firstUnknown != null && !anyTrace && held.isEmpty()) {
      throw new IOException(firstUnknown.getMessage(), firstUnknown);
    }
  }

  private void readMember(String path, InputStream content) throws IOException {
    String place = name + "/" + path;
    String fileName = path.substring(path.lastIndexOf('/') + 1);
    if (HIDDEN.matcher(path).find()) {
      return;
    }
    if (TraceFiles.isPaper(fileName)) {
      listener.message(place + ": passed over, by its name");
      return;
    }
    String group = TraceFiles.traceOf(path);
    if (group != null) {
      hold(group, place, content);
      return;
    }
    OpenFile file = new OpenFile(archive, place, content);
    try {
      reader.read(new TraceFiles(place, volumeOf(fileName, path, place), List.of()), List.of(file));
      anyTrace = true;
    } catch (Detector.UnknownLayoutException e) {
      firstUnknown = firstUnknown == null ? e : firstUnknown;
      listener.message(place + ": passed over, as it is of no known layout");
    }
  }

  private void hold(String group, String place, InputStream content) throws IOException {
    byte[] bytes = content.readNBytes((int) Math.max(0, HELD_BYTES - heldBytes));
    heldBytes += bytes.length + WINDOW_BYTES;
    if (heldBytes > HELD_BYTES) {
      throw new Expansion.LimitException(
          name
              + ": its blktrace files are over the limit of 256 MiB for an archive; unpack it first");
    }
    held.computeIfAbsent(group, key -> new ArrayList<>())
        .add(new OpenFile(archive, place, new ByteArrayInputStream(bytes)));
  }

  /** As for a file, but later members are not known yet, so the first keeps the shortest name. */
  private String volumeOf(String fileName, String path, String place) {
    for (String volume : List.of(TraceFiles.stem(fileName), path)) {
      if (volumes.add(volume)) {
        return volume;
      }
    }
    return place;
  }
}
