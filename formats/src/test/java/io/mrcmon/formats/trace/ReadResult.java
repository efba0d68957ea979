package io.mrcmon.formats.trace;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.config.ConfigFile;
import io.mrcmon.formats.config.TraceKeys;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** What reading gave, with each request as {@code volume time op offset length}. */
public record ReadResult(
    List<String> requests, List<String> messages, List<TraceSummary> summaries) {

  public static TraceOptions options(String yaml) {
    return TraceKeys.options(ConfigFile.parse(yaml, "options", TraceKeys.ALL));
  }

  public static ReadResult text(String text) throws IOException {
    return text(text, "");
  }

  public static ReadResult text(String text, String yaml) throws IOException {
    return bytes(text.getBytes(StandardCharsets.UTF_8), yaml);
  }

  public static ReadResult bytes(byte[] bytes, String yaml) throws IOException {
    return of(List.of("-"), new ByteArrayInputStream(bytes), options(yaml));
  }

  public static ReadResult file(Path file, String yaml) throws IOException {
    return of(List.of(file.toString()), InputStream.nullInputStream(), options(yaml));
  }

  public static ReadResult of(List<String> arguments, InputStream stdin, TraceOptions options)
      throws IOException {
    ReadResult read = new ReadResult(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    TraceListener listener =
        new TraceListener() {
          @Override
          public void message(String text) {
            read.messages.add(text);
          }

          @Override
          public void finished(TraceSummary summary) {
            read.summaries.add(summary);
          }
        };
    Traces.read(
        arguments, stdin, options, listener, batch -> read.requests.addAll(describe(batch)));
    return read;
  }

  /** A time that is absent is {@code -}, and so is the length of an id. Contexts follow, if any. */
  public static List<String> describe(RequestBatch batch) {
    List<String> requests = new ArrayList<>();
    for (int i = 0; i < batch.size(); i++) {
      long time = batch.timesMicros()[i];
      long length = batch.lengths()[i];
      requests.add(
          batch.volume()
              + " "
              + (time == RequestBatch.NO_TIME ? "-" : time)
              + " "
              + Op.ofCode(batch.ops()[i])
              + " "
              + batch.offsets()[i]
              + " "
              + (length == RequestBatch.ONE_BLOCK ? "-" : length)
              + (batch.hasContexts()
                  ? context(" pc=", batch.pcs()[i], batch)
                      + context(" file=", batch.files()[i], batch)
                  : ""));
    }
    return requests;
  }

  public TraceSummary summary() {
    return summaries.get(0);
  }

  private static String context(String key, long id, RequestBatch batch) {
    return id == 0 ? "" : key + batch.labels().getOrDefault(id, "0x" + Long.toHexString(id));
  }
}
