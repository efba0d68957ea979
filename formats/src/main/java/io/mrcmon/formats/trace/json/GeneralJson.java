package io.mrcmon.formats.trace.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import io.mrcmon.formats.trace.parse.BadInputException;
import io.mrcmon.formats.trace.parse.Limits;
import io.mrcmon.formats.trace.parse.RejectReason;
import io.mrcmon.formats.trace.parse.RequestSink;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;

/** Reads any JSON that holds events, with Jackson: objects, one after another or in an array. */
final class GeneralJson {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(Limits.JSON_DEPTH).build())
          .build();

  private GeneralJson() {}

  /** Adds the events in {@code [from, to)}. Those before a bad one have been added. */
  static void read(byte[] bytes, int from, int to, Event event, RequestSink sink) {
    try (JsonParser json = FACTORY.createParser(bytes, from, to - from)) {
      for (JsonToken token = json.nextToken(); token != null; token = json.nextToken()) {
        if (token == JsonToken.START_OBJECT) {
          event.addTo(sink, readObject(json, event));
        } else if (token != JsonToken.START_ARRAY && token != JsonToken.END_ARRAY) {
          throw new BadInputException(RejectReason.SYNTAX, "an event must be a JSON object");
        }
      }
    } catch (StreamConstraintsException e) {
      throw new BadInputException(RejectReason.LIMIT, "the JSON is over a limit: " + brief(e));
    } catch (JsonEOFException e) {
      throw new BadInputException(RejectReason.SYNTAX, "the JSON ends early");
    } catch (JsonProcessingException e) {
      throw new BadInputException(RejectReason.SYNTAX, "not valid JSON: " + brief(e));
    } catch (IOException e) {
      throw new BadInputException(RejectReason.SYNTAX, "not valid JSON: " + e.getMessage());
    }
  }

  /** Fills the event, and returns the array that holds its values. */
  private static byte[] readObject(JsonParser json, Event event) throws IOException {
    event.clear();
    ByteArrayOutputStream values = new ByteArrayOutputStream();
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      EventField field = EventField.named(key);
      JsonToken value = json.nextToken();
      if (field == null || value == JsonToken.VALUE_NULL) {
        json.skipChildren();
        continue;
      }
      if (value == null || (value != JsonToken.VALUE_STRING && !value.isNumeric())) {
        throw new BadInputException(
            RejectReason.VALUE, field.key() + " is neither a number nor text");
      }
      if (event.has(field)) {
        throw new BadInputException(RejectReason.VALUE, field.key() + " is given twice");
      }
      String text =
          field == EventField.VOLUME || field == EventField.FILE
              ? json.getText()
              : json.getText().strip();
      if (!StandardCharsets.UTF_8.newEncoder().canEncode(text)) {
        throw new BadInputException(RejectReason.VALUE, field.key() + " is not valid Unicode");
      }
      int start = values.size();
      values.writeBytes(text.getBytes(StandardCharsets.UTF_8));
      event.set(field, start, values.size());
    }
    return values.toByteArray();
  }

  /** Jackson's message without its advice to programmers. */
  private static String brief(JsonProcessingException e) {
    return String.valueOf(e.getOriginalMessage())
        .replaceFirst(
            "(?s)(, from `| \\(start marker| \\(for | \\(not recognized|: enable `).*", "")
        .replaceFirst("(allowed) \\((\\d+)$", "$1 ($2)");
  }
}
