package io.mrcmon.formats.trace.layout;

import io.mrcmon.core.requests.Op;
import io.mrcmon.core.requests.RequestBatch;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Fields;
import io.mrcmon.formats.trace.parse.Line;
import io.mrcmon.formats.trace.parse.LineFormat;
import io.mrcmon.formats.trace.parse.LineKind;
import io.mrcmon.formats.trace.parse.LineParser;
import io.mrcmon.formats.trace.parse.Numbers;
import io.mrcmon.formats.trace.parse.ParseOptions;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** One block id a line, as in the LIRS traces (Jiang and Zhang, SIGMETRICS 2002). */
final class IdsFormat implements LineFormat {
  @Override
  public String name() {
    return "ids";
  }

  @Override
  public String fields() {
    return "the id of one block, which is read";
  }

  @Override
  public LineParser open(ParseOptions options, RequestSink sink) {
    return new Parser(options.detecting(), sink);
  }

  private static final class Parser implements LineParser {
    private final Fields fields = new Fields();
    private final boolean detecting;
    private final RequestSink sink;
    private boolean takesText = true;
    private boolean first;

    Parser(boolean detecting, RequestSink sink) {
      this.detecting = detecting;
      this.sink = sink;
    }

    /**
     * Decides whether ids may be text. A few words among numbers are a header or damage. When
     * detecting, a file of words that never repeat is not taken for a trace.
     */
    @Override
    public void preview(List<Line> lines) {
      int numbers = 0;
      int words = 0;
      Set<Long> distinct = new HashSet<>();
      for (Line line : lines) {
        try {
          if (isOneField(line) && !isMarker()) {
            if (isNumeric()) {
              numbers++;
            } else {
              distinct.add(id());
              words++;
            }
          }
        } catch (BadInputException e) {
          // A bad line is ignored in the preview, and reported when it is parsed.

        }
      }
      takesText = words > numbers / 4 + 1 || numbers == 0;
      takesText &= !detecting || distinct.size() < words;
      first = true;
      if (takesText && words > 0) {
        sink.note("the ids are text, and are hashed");
      }
    }

    @Override
    public LineKind parse(Line line) {
      long id = Numbers.plain(line.bytes(), line.start(), line.end());
      if (id == Numbers.NOT_PLAIN) {

        if (!isOneField(line)) {
          throw new BadInputException(RejectReason.SYNTAX, "the line is not one id");
        }
        if (isMarker()) {
          return LineKind.NOISE;
        }
        if (first && Headers.column(fields.text(0)).role() == TableColumn.Role.ID) {
          return LineKind.HEADER;
        }
        id = id();
        if (!takesText && !isNumeric()) {
          throw BadInputException.value("id", fields.text(0), "is not a number, unlike the others");
        }
      }
      first = false;
      sink.add(null, RequestBatch.NO_TIME, Op.READ, id, RequestBatch.ONE_BLOCK);
      return LineKind.USED;
    }

    private boolean isOneField(Line line) {
      fields.splitAnyhow(line);
      return fields.filled() == 1 && !line.startsWith("{");
    }

    private boolean isNumeric() {
      return fields.isNumber(0);
    }

    private long id() {
      return Numbers.id(fields.bytes(), fields.start(0), fields.end(0));
    }

    private boolean isMarker() {
      return fields.is(0, "*");
    }
  }
}
